/** The values that a request is made from. */
import { memberAt, type Value } from "../../model/value.ts";

/** The values that a request is made from, at the root of the entity or at one place in it. */
export interface Source {
  /** What the server should have after the request. */
  value: Value;
  /** What the server has. Null when it has nothing, or when this part is sent whole. */
  prior: Value;
  /** The configured parts of `value`, with elements in the same order. */
  config: Value;
}

/** The part of `source` that the attribute names or map keys in `names` lead to. */
export function sourceAt({ value, prior, config }: Source, names: string[]): Source {
  return { value: memberAt(value, names), prior: memberAt(prior, names), config: memberAt(config, names) };
}

/** A source from which all of `value` is sent: every part counts as configured, and as new to the server. */
export function wholeSource(value: Value): Source {
  return { value, prior: null, config: value };
}
