/** Gives each inferred entity a name of its own. `names/` has the names that each edition proposes. */
import type { Context } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { type Candidate, firstOperation, operationsIn, type UnnamedCandidate } from "./candidate.ts";
import { DocumentNames } from "./names/from_document.ts";
import { pathNames } from "./names/from_path.ts";
import { pluralOf } from "./names/vocabulary.ts";

/** Something by which one candidate chooses its name before another. The lower number chooses first. */
type Criterion = (candidate: UnnamedCandidate) => number;

/** The names that have been chosen, by their candidates. */
type Chosen = Map<UnnamedCandidate, string>;

/** How an edition names its entities. */
interface Naming {
  precedence: Criterion[];
  /** The names that suit `candidate`, the best first, in snake case. */
  propose(candidate: UnnamedCandidate, chosen: Chosen): string[];
}

const resourcesFirst: Criterion = ({ create }) => create ? 0 : 1;
const deprecatedLast: Criterion = (candidate) => firstOperation(candidate).declared.keywords.deprecated ? 1 : 0;
const shorterPathFirst: Criterion = (candidate) => firstOperation(candidate).segments.length;
const moreStepsFirst: Criterion = (candidate) => -operationsIn(candidate).length;

const PATH_NAMING: Naming = { precedence: [resourcesFirst, shorterPathFirst], propose: pathNames };

function versionsOf(candidate: UnnamedCandidate): string {
  return firstOperation(candidate).segments.filter((segment) => /^v\d/.test(segment)).join("/");
}

function documentNaming(context: Context, candidates: UnnamedCandidate[]): Naming {
  const names = new DocumentNames(context, candidates);
  const byTrail = Map.groupBy(candidates, (candidate) => names.trailOf(candidate));
  const namedAlikeFirst: Criterion = (candidate) => names.isNamedAlike(candidate) ? 0 : 1;

  function propose(candidate: UnnamedCandidate, chosen: Chosen): string[] {
    const kin = byTrail.get(names.trailOf(candidate))!.filter((other) => chosen.has(other));
    const isVersion = kin.some((other) => versionsOf(other) !== versionsOf(candidate));
    const own = names.namesOf(candidate, { isVersion });
    if (!candidate.plural) return own;
    // A list is the plural of the resource that it lists, whatever that came to be called.
    const resource = kin.find((other) => other.create && versionsOf(other) === versionsOf(candidate));
    const hasQualifier = own[0].includes("_by_") || firstOperation(candidate).fragment !== "";
    if (!resource || hasQualifier || firstOperation(resource).fragment !== "") return own;
    const [, noun, version = ""] = /^(.*?)(_v\d[a-z\d]*)?$/.exec(chosen.get(resource)!)!;
    const plural = pluralOf(noun);
    return [plural === noun ? `${noun}${version}_list` : plural + version, ...own];
  }
  return { precedence: [resourcesFirst, deprecatedLast, shorterPathFirst, moreStepsFirst, namedAlikeFirst], propose };
}

/** The first of `names` that is not `taken`. A number is the last resort. */
function freeName(names: string[], taken: ReadonlySet<string>): string {
  const free = names.find((name) => !taken.has(name));
  if (free !== undefined) return free;
  let number = 2;
  while (taken.has(`${names[0]}_${number}`)) number++;
  return `${names[0]}_${number}`;
}

/** `name` in Pascal case, as entities are written, unless the compiler would not get `name` back from that. */
function entityName(name: string): string {
  const pascal = name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  return snakeCase(pascal) === name ? pascal : name;
}

function compareBy(precedence: Criterion[], a: UnnamedCandidate, b: UnnamedCandidate): number {
  const deciding = precedence.find((criterion) => criterion(a) !== criterion(b));
  return deciding ? deciding(a) - deciding(b) : 0;
}

/** `candidates` in the same order, with names that differ from each other and from `reserved`. */
export function withNames(context: Context, candidates: UnnamedCandidate[], reserved: string[]): Candidate[] {
  const naming = context.compatibility.namesBeyondPaths ? documentNaming(context, candidates) : PATH_NAMING;
  const taken = new Set(reserved.map(snakeCase));
  const chosen: Chosen = new Map();
  for (const candidate of candidates.toSorted((a, b) => compareBy(naming.precedence, a, b))) {
    const name = freeName(naming.propose(candidate, chosen), taken);
    taken.add(name);
    chosen.set(candidate, name);
  }
  return candidates.map((candidate) => ({ ...candidate, name: entityName(chosen.get(candidate)!) }));
}
