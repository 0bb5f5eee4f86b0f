/** Reads a `WWW-Authenticate` header (RFC 9110, 11.6.1). */

/** One way to authenticate that a server offers. */
export interface Challenge {
  /** In lower case. */
  scheme: string;
  /** By lower-case name, without quotes. */
  parameters: Map<string, string>;
}

/** A word by itself, or with `=` and a quoted or bare value. */
const PART = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

/**
 * The challenges in `header`, in the server's order. Commas separate both challenges and their parameters, so a word
 * without a value starts the next challenge.
 *
 * @example
 * parseChallenges('Basic realm="a, b", Digest nonce=c').map(({ scheme }) => scheme) // ["basic", "digest"]
 */
export function parseChallenges(header: string): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, name, quoted, bare] of header.matchAll(PART)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare;
    if (value === undefined) challenges.push({ scheme: name.toLowerCase(), parameters: new Map() });
    else challenges.at(-1)?.parameters.set(name.toLowerCase(), value);
  }
  return challenges;
}
