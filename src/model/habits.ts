/**
 * Habits: conventions of an API that change how a step is called. The compiler finds them in the document or its
 * annotations, and the runtime only follows this data. A `Pointer` is a list of property names in the JSON on the wire.
 */
import type { Json } from "../base/json.ts";
import type { Operation } from "./http.ts";
import type { Parameter } from "./serialisation.ts";

/** Property names from the top of a body. */
export type Pointer = string[];

/** A place in a request: a parameter, or a property of the body. */
export type RequestPlace = { in: Parameter["in"]; name: string } | { in: "body"; pointer: Pointer };

/** How a job tells whether it has ended. Texts are compared without regard to case. */
export interface JobState {
  pointer: Pointer;
  succeeded: Json[];
  failed: Json[];
  /** With these, any other state has succeeded. Without them, any other is pending. */
  pending?: Json[];
}

/** A parameter of the call that reads a job. */
export interface JobInput extends Pick<Parameter, "name" | "in"> {
  /** Its value is at this place in the write's response, or is that of the write's parameter `sameAs`, or is `value`. */
  pointer?: Pointer;
  sameAs?: string;
  value?: Json;
}

/** Work that a write only starts. Pointers are into the job as a read returns it, unless they say otherwise. */
export interface Job {
  /** The statuses with which the write answers with a job, or with nothing. With any other, its body is the object. */
  statuses: number[];
  /** The statuses other than 202 with which it answers with the object, and with a job beside that. */
  besideObject?: number[];
  /** The GET of a job. A job at a URL is read with its credentials and time limits too. */
  operation: Operation;
  /** The parameters of `operation`. Absent when a job is only found by its URL. */
  inputs?: JobInput[];
  /** Where the write's response has the job, if its body is one. */
  answer?: Pointer;
  /** The envelope around the job in a read's response. */
  envelope?: Pointer;
  /** Where the body of the write's response has the job's URL. Headers are looked at first. */
  url?: Pointer;
  /** Without it, a job is pending for as long as its URL answers 202. */
  state?: JobState;
  /** Where a job says why it failed. */
  errors?: Pointer[];
  /** A job that has ended and has one of `errors` has failed, whatever its state. */
  failsByError?: boolean;
  /** Where a job has the object's own key, its URL, and the object itself. Of each, the first that is there counts. */
  keys?: Pointer[];
  links?: Pointer[];
  results?: Pointer[];
  /** The root attributes that only a job gives. Nothing else of a job is taken for a value of the object. */
  attributes?: string[];
  /** Nothing ties `operation` to the write, so a job whose URL has another path is read by this shape instead. */
  otherwise?: JobShape;
}

/** All of a {@link Job} that its schema can tell. */
export type JobShape = Pick<Job, "envelope" | "state" | "errors" | "failsByError" | "keys" | "links" | "results">;

/** The write takes `If-Match`, with the entity tag that the last read or write gave. */
export interface Precondition {
  /** The header's name, as the document spells it. */
  header: string;
  required?: boolean;
  /** The attribute that holds the tag where no `ETag` header does. */
  attribute?: string[];
}

/** The write carries the version that the API last returned, so that it fails if the object has changed since. */
export interface VersionCheck {
  /** The attribute that holds it, as names from the root. */
  attribute: string[];
  place: RequestPlace;
  kind: "string" | "integer" | "number";
  /** The document calls it read-only, so it is sent only once the API has refused the write for a conflict. */
  onlyIfRefused?: boolean;
}

/** The update names the fields that it changes, as Google's AIP-134 has it. */
export interface UpdateMask {
  place: RequestPlace;
  /** Where the object is in the body. */
  object: Pointer;
  /** Where a list of the names goes, in `place`. Without this they are one text, with commas. */
  list?: Pointer;
}

/** The update is a JSON Patch (RFC 6902). The step's `body` maps the document that is patched. */
export interface JsonPatch {
  /** Where the object is in that body. The paths of the patch start there. */
  object: Pointer;
  /** The operations and the paths that the API takes, where the document lists them. */
  operations?: string[];
  paths?: string[];
}

/** The update replaces the whole object, so it first reads the object, and sends back what the document lacks. */
export interface ReadMergeWrite {
  /** Where the object is in the response of the first read, and in the body of the update. */
  read: Pointer;
  written: Pointer;
  /** The properties of the object that are never sent back, such as read-only ones. `*` stands for any element. */
  omitted: Pointer[];
}

/** What one step does beyond sending its request. */
export interface StepHabits {
  job?: Job;
  /** The owner waits for the write by steps of their own, or has said that there is nothing to wait for. */
  isWaitOwn?: boolean;
  /** Of a write that names no job: the object, as the first read returns it, tells whether the work has ended. */
  provisioning?: JobState;
  precondition?: Precondition;
  version?: VersionCheck;
  mask?: UpdateMask;
  jsonPatch?: JsonPatch;
  readMergeWrite?: ReadMergeWrite;
  /** Of the last step of a delete: after a 202 without a job, the object is read until it is gone. */
  waitsUntilGone?: boolean;
  /** What ends that wait too. Only after a delete do these mean "gone", so a refresh does not go by them. */
  endMarks?: GoneMark[];
  /** Of a read: the object is gone when the response has null here. */
  nullWhenGone?: Pointer;
}

/** A value by which a read says that its object is deleted. */
export interface GoneMark {
  /** A root attribute. */
  attribute: string;
  /** Without these, any value but the zero of its type is the mark. */
  values?: Json[];
}

/** What a resource does about writes that get in each other's way. */
export interface Conflicts {
  /** The attributes that name the object's parents, outermost first. Writes beneath one parent may conflict. */
  parents?: string[][];
  /** Writes with the same value in one of these attributes go one at a time, whatever their resource type. */
  serializeOn?: string[][];
  /** A write that is refused with a body which matches one of these regular expressions is tried again. */
  retryOn?: string[];
}
