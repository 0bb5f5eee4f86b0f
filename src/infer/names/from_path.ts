/** The names of edition 1, which come from the path alone. They are released, and so never change. */
import pluralize from "pluralize";
import { snakeCase } from "../../compile/wasm.ts";
import { firstOperation, type UnnamedCandidate } from "../candidate.ts";
import { type OperationWithRole, pathParameters } from "../operation.ts";
import { isItemRoute, PARAMETER } from "../route.ts";

/** Segments, in snake case, that say nothing of the object: `api`, `v1`, `v2beta1`, `2024_01_01`. */
export const NOISE = /^(api|rest|v\d+([a-z]+\d*)?(_\d+)*|\d[\d_]*|)$/;

function fixedSegments({ segments }: OperationWithRole): string[] {
  return segments.filter((segment) => segment !== PARAMETER).map(snakeCase);
}

/** Whether there is only one such object, so that the path already has its name in the right number: `/settings`. */
export function isSingleton(candidate: UnnamedCandidate): boolean {
  const { create, read } = candidate;
  const first = firstOperation(candidate);
  // `/things/get` has no parameter, but its body picks one of many.
  if (read?.hasVerbInPath) return false;
  if (first.segments.length === 0) return true;
  if (create?.role === "create") return false;
  return !isItemRoute(read ?? first);
}

/** `word` in the number that suits `candidate`. */
function inflected(candidate: UnnamedCandidate, word: string): string {
  if (candidate.plural) return pluralize.plural(word);
  return isSingleton(candidate) ? word : pluralize.singular(word);
}

/** The name without any parent's: `word`, the last of the path, with the fragment if there is one. */
function ownName(candidate: UnnamedCandidate, word: string): string {
  const noun = inflected(candidate, word);
  const fragment = snakeCase(firstOperation(candidate).fragment);
  if (fragment === "") return noun;
  // `/sources#GithubSource` is a `github_source`, not a `source_github_source`.
  if (!candidate.plural && fragment.includes(pluralize.singular(word))) return fragment;
  return `${noun}_${fragment}`;
}

/** Whether `own` would mislead without its parent's name: at `/teams/{team}/users` is a `team_user`, not a `user`. */
function needsParent({ segments }: OperationWithRole, own: string, parent: string | undefined): boolean {
  if (parent === undefined || own.startsWith(parent)) return false;
  return segments.slice(0, -1).includes(PARAMETER);
}

/** The own name with ever more of the path before it: `team_user`, then `org_team_user`. There is at least one. */
function namesFromPath(candidate: UnnamedCandidate): string[] {
  const first = firstOperation(candidate);
  const words = fixedSegments(first).filter((word) => !NOISE.test(word));
  const own = ownName(candidate, words.at(-1) ?? "root");
  const parents = words.slice(0, -1).map((word) => pluralize.singular(word));

  const names = needsParent(first, own, parents.at(-1)) ? [] : [own];
  let name = own;
  for (const parent of parents.toReversed()) {
    name = `${parent}_${name}`;
    names.push(name);
  }
  return names;
}

/** What can tell `candidate` from another whose path has the same words. */
export function suffixes(candidate: UnnamedCandidate): string[] {
  const first = firstOperation(candidate);
  const found: string[] = [];
  // Some nouns, such as `series`, are their own plural.
  if (candidate.plural) found.push("list");
  const key = pathParameters(first).at(-1)?.name;
  if (key && isItemRoute(first)) found.push(`by_${snakeCase(String(key))}`);
  const version = fixedSegments(first).find((word) => /^v\d/.test(word));
  if (version) found.push(version);
  return found;
}

/** The names that suit `candidate`, the best first. */
export function pathNames(candidate: UnnamedCandidate): string[] {
  const names = namesFromPath(candidate);
  return [...names, ...suffixes(candidate).map((suffix) => `${names.at(-1)}_${suffix}`)];
}
