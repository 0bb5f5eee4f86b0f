/** What one resource is tested with, whether that is generated or the owner's. */
import type { Value } from "../../../model/value.ts";
import type { Block, Label, Terms } from "./blocks.ts";

/** The instances that a configuration has. */
export type Instances = Partial<Record<Label, Terms>>;

/** A value for one root attribute, which a server may refuse. */
export interface Edit {
  name: string;
  /** With the values of any attributes that it requires. Null takes a value out. */
  terms: Terms;
  /** What to try if `terms` is refused: the same without the optional parts. */
  plainer?: Terms;
  /** It gives the object another key. */
  renames?: boolean;
}

/** By attribute, why it is not proved. Each reason is a sentence. */
export type Gaps = Map<string, string>;

/** What a stage can try, and what it cannot. */
export interface Edits {
  edits: Edit[];
  gaps: Gaps;
}

/** Which form of an instance to make. */
export interface Form {
  /** Each has names of its own. */
  generation?: number;
  /** For a server that allows only one: under parents that the other instance does not have, or in its place. */
  place?: "apart" | "alone";
}

/** The tested instance as it is. */
export interface Present {
  terms: Terms;
  /** Its configuration, as Terraform has worked that out. */
  values: Value;
  /** The state of an instance that sets only what it must, which shows what the server chooses. */
  defaults: Value;
}

/** The configurations of one test. */
export interface Scenario {
  /** The resource's type, and those of the parents that it needs. */
  types: string[];
  /** Those, and the types of the parents that optional attributes name. */
  allTypes: string[];
  /** The configuration is the owner's, and has all its instances from the start. */
  isOwn: boolean;
  /** Why there is no second instance, if there is none. */
  whyAlone?: string;
  /** The values that an instance needs. */
  plain(label: Label, form?: Form): Terms;
  /** Values for the attributes that a plain instance leaves unset. */
  fills(defaults: Value): Edits;
  /** Another value for each attribute that claims to change in place. */
  changes(present: Present): Edits;
  /** The removal of each optional attribute that claims to change in place. */
  removals(present: Present): Edits;
  /** By name, the files of a configuration with `instances`. It also has the parents in `kept`. */
  files(instances: Instances, kept: Block[]): Record<string, string>;
}

/** The file that has the resources. */
export const CONFIG_FILE = "main.tf";

/** `terms`, with each of `edits` made. */
export function withEdits(terms: Terms, edits: Edit[]): Terms {
  return Object.assign({}, terms, ...edits.map((edit) => edit.terms));
}
