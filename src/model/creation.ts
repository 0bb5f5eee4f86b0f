/** What a create knows beforehand: whether it could overwrite an object, and where its response names the new one. */

/**
 * What a create does when a read finds its object there already. `warn` and `adopt` take the object over, and keep the
 * values that are not configured.
 */
export type IfExists = "fail" | "warn" | "adopt";

/** A place outside the declared body where the document says that a response holds a key. */
export interface KeyHint {
  /** The name of the key that a link fills from here. A header that is only declared may hold any key. */
  key?: string;
  in: "header" | "body";
  /** The name of a header, or a JSON pointer into the body. */
  name: string;
}
