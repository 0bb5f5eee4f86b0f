/**
 * All that is read from the wording of `deno bundle`, which has no structured form of its errors.
 * The unit test provokes each real error, so it fails when a new Deno words one differently.
 */

/** What the bundler found wrong. */
export interface BundleError {
  /** One line, without the place. It may hold file URLs. */
  reason: string;
  place?: { url: string; line: number; column: number };
}

/** What `runDeno`, and then Deno, put before the reason. */
const PREFIX = /^deno bundle failed: (error: )?/;

const PLACE = /\s*(?:at )?(file:\/\/\S+?):(\d+):(\d+)/;

/**
 * The first error in the message of a failed `deno bundle`.
 *
 * @example
 * parseBundleError("deno bundle failed: error: Expression expected at file:///a.ts:2:11")
 * // { reason: "Expression expected", place: { url: "file:///a.ts", line: 2, column: 11 } }
 */
export function parseBundleError(message: string): BundleError {
  const text = message.replace(PREFIX, "");
  // The later lines quote the source.
  const [reason] = text.replace(PLACE, "").split("\n");
  const match = PLACE.exec(text);
  if (!match) return { reason };
  const [, url, line, column] = match;
  return { reason, place: { url, line: Number(line), column: Number(column) } };
}
