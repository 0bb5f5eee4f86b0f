/** The rules of Semantic Versioning 2.0.0. The only user of npm's `semver`. */
import library from "semver";
import type { Version } from "./version.ts";

/** The number that a release raises. */
export type Increment = "major" | "minor" | "patch";

/** What is used of the library, which has no types of its own. */
interface Library {
  re: RegExp[];
  tokens: { FULL: number };
  SemVer: new (text: string) => { inc(increment: Increment): Record<Increment, number> };
}

const semver: Library = library;

/** Whether `text` keeps the specification's grammar, after an optional `v`: `1.2.3-rc.1`, but not `01.2.3`. */
export function isSemantic(text: string): boolean {
  // The library's `valid` would trim whitespace, and refuse a number above 2^53 that Terraform accepts.
  return semver.re[semver.tokens.FULL].test(text);
}

/**
 * The numbers of the release after `version`. A minor increment takes `1.2.3` to 1.3.0, and `1.3.0-rc.1` there too,
 * since that pre-release already announces it.
 */
export function incremented({ numbers, prerelease }: Version, increment: Increment): bigint[] {
  // The library refuses very large numbers and labels such as `rc_1`. All that matters to its rule is which numbers are
  // zero and whether there is a label, so it gets a small version that is the same in those respects.
  const small = numbers.map((number) => number === 0n ? 0 : 1);
  const label = prerelease === undefined ? "" : "-0";
  const { major, minor, patch } = new semver.SemVer(small.join(".") + label).inc(increment);
  return [major, minor, patch].map((next, place) => {
    if (next === 0) return 0n;
    return next > small[place] ? numbers[place] + 1n : numbers[place];
  });
}
