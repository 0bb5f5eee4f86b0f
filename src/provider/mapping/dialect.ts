/**
 * How a server takes each part of an update, and what a request assumes of that. Pure.
 *
 * A server merges an object into the one that it has, or replaces it, and may do each for different fields. Documents
 * do not say which, so a request lists its assumptions, and `lifecycle/update_writer.ts` checks them against the answer.
 */
import { own } from "../../base/json.ts";
import type { Writing } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import type { Path, Value } from "../../model/value.ts";
import type { Dialects, Form } from "../state/private_state.ts";

/** Something that a request achieves only if the server has the dialect in which it was written. */
export interface Assumption {
  /**
   * - `field`: a removed attribute will be gone.
   * - `emptied`: likewise, but it is cleared part by part, and each part has an assumption of its own.
   * - `key`: a key that was removed from a map or from free-form JSON will be gone.
   * - `stale`: a property of the variant that was given up will be gone.
   * - `unsent`: an unchanged attribute that is left out will stay.
   */
  kind: "field" | "emptied" | "key" | "stale" | "unsent";
  /** The attribute or map entry. */
  path: Path;
  /** The keys that lead on from there, in free-form JSON or in the JSON of a union. */
  keys: string[];
  prior: Value;
  sent: Form;
  /** The site whose dialect decides: a field's own, else that of the object which holds the key or the attribute. */
  site: Site;
  /** How the object that holds it is taken to be written. */
  holder: Policy["mode"];
  /** The document says that the object which holds it is replaced. */
  isHolderReplaced?: boolean;
  /** Nothing but an empty string could clear the field. */
  needsEmptyText?: boolean;
  /** The new variant has a property of this name too. */
  isDeclared?: boolean;
  /** What is unsent is or holds a list. See `unchanged_lists.ts`. */
  isList?: boolean;
}

/** A part of the body of an update. Nothing inside an array is one, since every server replaces an array. */
export interface Site {
  /** Its key in {@link Dialects}. */
  id: string;
  /** The ids of the attributes and entries around it, outermost first. */
  around: string[];
  path: Path;
  /** `body` and `envelope` have no attribute of their own. */
  role: "body" | "envelope" | "value";
  /** Whether the server merges here, by the document. */
  stated?: boolean;
  /** Whether it merges here, by what was learnt or else by the document. */
  merges?: boolean;
}

/** How one part of a request is written. */
export interface Policy {
  /**
   * What the server does with a field that is left out:
   * - `merge`, as in a PATCH: it keeps its value, so a removed one has to be cleared.
   * - `replace`, as in a PUT: it drops its value.
   * - `post`: it may do either, so a removed value is cleared where the document allows null.
   */
  mode: "merge" | "replace" | "post";
  /** Which of the optional fields that did not change are left out. `unconfigured` holds only in a merge. */
  omitUnchanged: "all" | "unconfigured" | "none";
  /** The body is a JSON Merge Patch (RFC 7396), in which any field may be null. */
  isMergePatch?: boolean;
  site?: Site;
  dialects: Dialects;
  /** Gathered from the whole request. */
  assumptions: Assumption[];
}

function isMerge(writing: Writing | undefined): boolean | undefined {
  return writing === undefined ? undefined : writing === "merge";
}

/** How the body of `step` is written, at its root. */
export function bodyPolicy(step: Step, dialects: Dialects): Policy {
  const { method, path, mediaType } = step.operation;
  const isMergePatch = Boolean(mediaType?.includes("merge-patch"));
  const stated = isMerge(step.writing) ?? (isMergePatch || undefined);
  const site: Site = { id: `${method} ${path}#`, around: [], path: [], role: "body", stated, merges: stated };
  const common = { isMergePatch, site, dialects, assumptions: [] };
  // The body is compared with its earlier self, so each is written whole. A field that has gone is then cleared.
  if (step.mask || step.jsonPatch) return { ...common, mode: "replace", omitUnchanged: "none" };
  // A server that is sent only the changes must be one that keeps the rest.
  if (step.onlyChanged) return { ...common, mode: "merge", omitUnchanged: "all" };
  if (method === "PATCH" || isMergePatch) return { ...common, mode: "merge", omitUnchanged: "unconfigured" };
  return { ...common, mode: method === "POST" ? "post" : "replace", omitUnchanged: "none" };
}

/** The way from an object to one of its parts. */
export interface Entrance {
  /** A property's name on the wire, or one of {@link PARTS}. */
  name: string;
  /** The attribute or entry that the part holds. Absent for a flattened part. */
  path?: Path;
  /** What the document says of the part itself. */
  writing?: Writing;
}

/**
 * The names in the id of a site for parts that are no declared property. Keys are the user's data, so all share one.
 * `unchanged` follows the name of a property, and `merges` there says whether the server keeps it when it is left out.
 */
export const PARTS = { entry: "*", additional: "+", otherVariant: "|", unchanged: "=" } as const;

/** The policy inside a part of the object that `outer` holds for. A part is taken as the value around it is. */
export function inside<P extends Policy>(outer: P, { name, path, writing }: Entrance): P {
  const { site: holder } = outer;
  if (!holder) return outer;
  const id = `${holder.id}/${name}`;
  const stated = isMerge(writing);
  const learnt = own(outer.dialects, id)?.merges;
  const site: Site = {
    id,
    around: holder.role === "value" ? [...holder.around, holder.id] : holder.around,
    path: path ?? holder.path,
    role: path ? "value" : "envelope",
    stated: stated ?? holder.stated,
    merges: learnt ?? stated ?? holder.merges,
  };
  // What the operation says of all its fields is not said of an envelope around them.
  const merges = path ? site.merges : learnt ?? stated;
  if (merges === undefined) return { ...outer, site };
  if (merges) return { ...outer, site, mode: "merge" };
  return { ...outer, site, mode: "replace", omitUnchanged: "none" };
}

/** The policy for a value that is written in full, whatever the server is known to do. */
export function whole<P extends Policy>(outer: P): P {
  return { ...outer, mode: "replace", site: undefined };
}

/** Lists an assumption that the dialect at the site of `policy` decides. Its path defaults to that of the site. */
export function assume(
  { site, mode, assumptions }: Policy,
  assumption: Pick<Assumption, "kind" | "prior" | "sent"> & Partial<Assumption>,
): void {
  if (site) assumptions.push({ site, path: site.path, keys: [], holder: mode, ...assumption });
}
