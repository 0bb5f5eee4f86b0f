/** The rules of Semantic Versioning 2.0.0. The only user of npm's `semver`. */
import library from "semver";
import type { Version } from "./version.ts";

/** The numbers of a version, in order. */
const INCREMENTS = ["major", "minor", "patch"] as const;

/** The number that a release raises. */
export type Increment = (typeof INCREMENTS)[number];

/** What is used of the library, which has no types of its own. Each gives null for what is no semantic version. */
interface Library {
  valid(text: string): string | null;
  inc(text: string, increment: Increment): string | null;
}

const semver: Library = library;

/** The library refuses a number above 2^53, such as a timestamp in nanoseconds. Terraform accepts one. */
const LONG_NUMBER = /\b[1-9]\d{15,}\b/g;

/** Whether `text` keeps the specification's grammar, after an optional `v`: `1.2.3-rc.1`, but not `01.2.3`. */
export function isSemantic(text: string): boolean {
  // The library would pass over whitespace.
  if (text !== text.trim()) return false;
  return semver.valid(text.replace(LONG_NUMBER, "1")) !== null;
}

/** {@link incremented} for numbers that are too long for the library. */
function incrementedLong({ numbers, prerelease }: Version, increment: Increment): string {
  const raised = INCREMENTS.indexOf(increment);
  const isAnnounced = prerelease !== undefined && numbers.slice(raised + 1).every((number) => number === 0n);
  if (isAnnounced) return numbers.join(".");
  const zeros = numbers.slice(raised + 1).fill(0n);
  return [...numbers.slice(0, raised), numbers[raised] + 1n, ...zeros].join(".");
}

/**
 * The release after `version`, without a `v`. A minor increment takes `1.2.3` to `1.3.0`, and `1.3.0-rc.1` there too,
 * since that pre-release already announces it.
 */
export function incremented(version: Version, increment: Increment): string {
  // Only that there is a label matters, and the library refuses some, such as `rc_1`.
  const label = version.prerelease === undefined ? "" : "-0";
  return semver.inc(version.numbers.join(".") + label, increment) ?? incrementedLong(version, increment);
}
