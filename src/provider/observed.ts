/** What one response says of an entity, in the entity's own terms. */
import type { Numeric } from "../base/number.ts";

/** Under this key, an object lists the variants that fit the response equally well, best first. */
export const TIES: unique symbol = Symbol("ties");

/**
 * Like a value, but with scalars as the API typed them. Null says that the server has no value. `undefined` says
 * nothing, as when the operation's response has no such field.
 */
export type Observed = undefined | null | boolean | string | Numeric | Observed[] | ObservedObject;

/** An object or a map. */
export interface ObservedObject {
  [name: string]: Observed;
  [TIES]?: string[];
}
