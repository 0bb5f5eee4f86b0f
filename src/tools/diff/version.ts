/** The version number that a set of changes calls for. */
import { type Increment, incremented } from "../../package/semver.ts";
import { parseVersion, type Version } from "../../package/version.ts";
import type { Change } from "./change.ts";

type Changes = readonly Pick<Change, "breaking">[];

function incrementFor({ numbers: [major] }: Version, changes: Changes): Increment {
  // Below 1.0.0 nothing is promised yet, so each change counts one place less.
  const isStable = major > 0n;
  if (changes.some(({ breaking }) => breaking)) return isStable ? "major" : "minor";
  if (changes.length > 0) return isStable ? "minor" : "patch";
  return "patch";
}

/** The release after `text`, such as `v2.0.0` after `v1.2.3` and a breaking change. `undefined` if it is no version. */
export function nextVersion(text: string, changes: Changes): string | undefined {
  const version = parseVersion(text);
  if (!version) return undefined;
  return version.prefix + incremented(version, incrementFor(version, changes));
}
