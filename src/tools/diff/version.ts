/** The version number that a set of changes calls for. */
import type { Change } from "./change.ts";

/**
 * The release after `version`; `undefined` unless that is a semantic version. Below 1.0.0 each change counts one place
 * less. A pre-release is followed by its own release where that is a large enough step.
 */
export function nextVersion(version: string, changes: readonly Pick<Change, "breaking">[]): string | undefined {
  const match = /^(v?)(\d+)\.(\d+)\.(\d+)(-[\w.-]+)?(?:\+[\w.-]+)?$/.exec(version);
  if (!match) return undefined;
  const parts = match.slice(2, 5).map(BigInt);
  const weight = changes.some(({ breaking }) => breaking) ? 0 : changes.length ? 1 : 2;
  const place = Math.min(2, weight + Number(parts[0] === 0n));
  const isCovered = match[5] && parts.slice(place + 1).every((part) => part === 0n);
  const next = isCovered ? parts : parts.map((part, index) => index < place ? part : index === place ? part + 1n : 0n);
  return match[1] + next.join(".");
}
