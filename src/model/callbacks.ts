/** Custom code that the planner and the reconciler call. Each is pure: Terraform plans twice and compares. */
import type { JsonObject } from "../base/json.ts";
import type { Place } from "./diagnostic.ts";
import type { Value, ValueObject } from "./value.ts";

/** Where a callback is called. */
export interface AttributeContext {
  /** The attribute, as in `rules[0].port`. */
  path: string;
  /** The whole configuration of the resource. Parts of it may be `UNKNOWN`. */
  config: ValueObject;
}

/** Checks a configured, wholly known value. Gives what is wrong with it, if anything. */
export type Validator = (context: AttributeContext & { value: Value }) => string | string[] | undefined | void;

/** What a modifier sees. */
export interface ModifierContext extends AttributeContext {
  /** What would be planned. */
  planned: Value;
  /** The attribute's own configuration; null when it is unset. */
  configured: Value;
  /** The attribute's value in state. */
  prior: Value;
  /** The whole prior state; null for a new resource. */
  state: ValueObject | null;
}

/**
 * Adjusts a plan. A configured attribute can be planned only as its configured or its prior value, and an unset one
 * only if it is computed. `replace` demands replacement if the value changes; `false` calls it off.
 */
export type Modifier = (context: ModifierContext) => { value?: Value; replace?: boolean } | undefined | void;

/** Gives the value of an attribute that is not configured. */
export type Default = (context: AttributeContext) => Value;

/** The meaning of an attribute's values. Both members see only known values that are not null. */
export interface CustomType {
  /** Whether two values mean the same, so that neither a plan nor a refresh tells them apart. */
  equal?(a: Value, b: Value): boolean;
  /** Gives what is wrong with a configured value, if anything. */
  validate?(value: Value): string | undefined | void;
}

/** Turns state of the version before into state of the version that it is listed under. */
export type Upgrader = (state: JsonObject) => JsonObject | Promise<JsonObject>;

/** Callbacks, by the names that the document uses. */
export interface Callbacks {
  validators?: Record<string, Validator>;
  modifiers?: Record<string, Modifier>;
  defaults?: Record<string, Default>;
  types?: Record<string, CustomType>;
  /** By resource type, then by the version that each one upgrades to. */
  upgraders?: Record<string, Record<number, Upgrader>>;
}

/** A place where the document or `gen.yaml` names custom code. */
export interface Reference {
  /** The member of the extension that should have it. */
  kind: keyof Callbacks | "auth" | "resources" | "dataSources" | "functions";
  name: string;
  /** For an upgrader, whose `name` is a resource type. */
  version?: number;
  place: Place;
}

/** What each kind of reference is called in a message. */
export const REFERENCE_NOUNS: Record<Reference["kind"], string> = {
  validators: "validator",
  modifiers: "plan modifier",
  defaults: "custom default",
  types: "custom type",
  upgraders: "state upgrader",
  auth: "security scheme",
  resources: "resource",
  dataSources: "data source",
  functions: "function",
};
