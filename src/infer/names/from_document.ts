/** The names of edition 2, which come from the schemas, the operation ids and the other paths too. */
import pluralize from "pluralize";
import { type Context, textOr } from "../../compile/context.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { firstOperation, type UnnamedCandidate } from "../candidate.ts";
import { isSingleton, suffixes } from "./from_path.ts";
import { type Term, termsOf } from "./terms.ts";
import { objectNoun, pluralOf, Vocabulary } from "./vocabulary.ts";

/** Any parent is a scope when nearly all kinds of object lie under it. */
const NEARLY_ALL = { share: 0.75, kinds: 4 };
/** An outermost parent is one already with a large part of very many. */
const LARGE_PART = { share: 0.33, kinds: 15 };

const READING_VERB = /^(get|list|read|describe|create|put|update)_/;

/** One text for the paths that lead to the same kind of object, whatever their versions. */
function trailOf(terms: Term[]): string {
  return terms.map(({ noun }) => noun).join("/");
}

/** The parents that say nothing of an object because so much lies under them, as a realm, a tenant or a namespace. */
function scopesAmong(paths: Term[][]): Set<string> {
  const distinct = [...new Map(paths.map((terms) => [trailOf(terms), terms])).values()];
  const parents = distinct.map((terms) => terms.slice(0, -1).filter(({ isPicked }) => isPicked));

  function frequent(terms: Term[], { share, kinds }: typeof NEARLY_ALL): string[] {
    const groups = [...Map.groupBy(terms, ({ noun }) => noun)];
    return groups.filter(([, { length }]) => length >= Math.max(kinds, share * distinct.length)).map(([noun]) => noun);
  }
  const outermost = parents.flatMap((terms) => terms.slice(0, 1));
  return new Set([...frequent(parents.flat(), NEARLY_ALL), ...frequent(outermost, LARGE_PART)]);
}

/** The index of the nearest parent of the term at `index`; -1 if it has none. */
function parentIndex(terms: Term[], index: number): number {
  return terms.slice(0, index).findLastIndex(({ isPicked }) => isPicked);
}

/** `name` under `parent`, which it may already begin with: `client` and `client_secret` give `client_secret`. */
function under(parent: string, name: string): string {
  if (name.startsWith(`${parent}_`) || pluralize.singular(name) === `sub${parent}`) return name;
  if (name === "child") return `child_${parent}`;
  if (name === "children") return `child_${pluralOf(parent)}`;
  return `${parent}_${name}`;
}

/** Proposes names for the candidates of one document. */
export class DocumentNames {
  readonly #vocabulary: Vocabulary;
  readonly #terms: Map<UnnamedCandidate, Term[]>;
  readonly #scopes: Set<string>;
  /** The trails at which the API has many objects. */
  readonly #collections: Set<string>;

  constructor(readonly context: Context, candidates: UnnamedCandidate[]) {
    this.#vocabulary = new Vocabulary(context, candidates);
    this.#terms = new Map(candidates.map((one) => [one, termsOf(firstOperation(one), this.#vocabulary)]));
    this.#scopes = scopesAmong([...this.#terms.values()]);
    const many = candidates.filter((one) => one.plural || !isSingleton(one));
    this.#collections = new Set(many.map((one) => this.trailOf(one)));
  }

  /** One text for the candidates whose paths lead to the same kind of object, whatever their versions. */
  trailOf(candidate: UnnamedCandidate): string {
    return trailOf(this.#terms.get(candidate)!);
  }

  /** Whether the schema of the object of `candidate` has the name that its path gives it. */
  isNamedAlike(candidate: UnnamedCandidate): boolean {
    return objectNoun(this.context, candidate) === this.#terms.get(candidate)!.at(-1)?.noun;
  }

  /** The names that suit `candidate`, the best first. `isVersion` says that another version of it has the best. */
  namesOf(candidate: UnnamedCandidate, { isVersion }: { isVersion: boolean }): string[] {
    const terms = this.#terms.get(candidate)!;
    const last = terms.at(-1);
    const own = last ? this.#ownName(candidate, last) : this.#nameWithoutPath(candidate);
    const parents = terms.slice(0, -1);
    const needed = parents.slice(this.#firstNeeded(candidate, terms)).filter(({ isModule }) => !isModule);
    const best = needed.reduceRight((name, { noun }) => under(noun, name), own);

    const endings = suffixes(candidate);
    const versions = isVersion ? endings.filter((ending) => /^v\d/.test(ending)) : [];
    const longer = parents.map((_, index) => [...parents.slice(index).map(({ noun }) => noun), own].join("_"));
    return [
      best,
      ...this.#namesFromSchema(candidate, best),
      ...versions.map((version) => `${best}_${version}`),
      ...candidate.plural && this.#vocabulary.singular(best) === best ? [`${best}_list`] : [],
      ...longer.toReversed().filter((name) => name.length > best.length),
      ...endings.map((ending) => `${best}_${ending}`),
    ];
  }

  /** The name without any parent's, with the fragment and the picking field if there are any. */
  #ownName(candidate: UnnamedCandidate, term: Term): string {
    const fragment = snakeCase(firstOperation(candidate).fragment);
    // `/sources#GithubSource` is a `github_source`, not a `source_github_source`.
    if (!candidate.plural && fragment.includes(term.noun)) return fragment;
    const parts = [this.#inflected(candidate, term), term.pickedBy && `by_${term.pickedBy}`, fragment];
    return parts.filter((part) => part).join("_");
  }

  #inflected(candidate: UnnamedCandidate, { word, noun, isModule }: Term): string {
    if (isModule) return word;
    if (!candidate.plural) return isSingleton(candidate) ? word : noun;
    // A list's last word need not be a noun: `/roles/available` holds no "availables".
    const isNoun = this.#vocabulary.hasSchema(noun) || this.#terms.get(candidate)!.length === 1;
    return isNoun && word === noun ? pluralOf(noun) : word;
  }

  /** For a path such as `/v1/{name}` or `/#DescribeThings`. */
  #nameWithoutPath(candidate: UnnamedCandidate): string {
    const { declared, fragment } = firstOperation(candidate);
    const operationId = textOr(declared.keywords.operationId) ?? fragment;
    const fromId = snakeCase(operationId).replace(READING_VERB, "");
    // An id such as `storage.projects.buckets.get` repeats the path that the parameter hides.
    const noun = operationId.includes(".") ? objectNoun(this.context, candidate) ?? fromId : fromId;
    const name = noun || objectNoun(this.context, candidate) || "root";
    return candidate.plural ? pluralOf(name) : name;
  }

  /** The index of the first of `terms` without which the name would mislead. */
  #firstNeeded(candidate: UnnamedCandidate, terms: Term[]): number {
    const own = terms.length - 1;
    if (own <= 0) return 0;
    const parent = parentIndex(terms, own);
    // At `/teams/{team}/users` is a `team_user`, not a `user`.
    if (this.#isOwner(terms[parent])) {
      // In `/teams/{team}/grants/apps/{app}/roles`, the app only narrows the grants of the team.
      const outer = parentIndex(terms, parent);
      const between = terms.slice(outer + 1, parent);
      const onlyNarrows = between.length > 0 && !between.some(({ isModule }) => isModule);
      return onlyNarrows && this.#isOwner(terms[outer]) ? outer : parent;
    }
    // What a scope has just one of is about the scope itself: `namespace_status`.
    if (parent === own - 1) return !candidate.plural && isSingleton(candidate) ? parent : own;
    // Within a scope, a word between it and the object says more than the scope could: `authentication_flow`.
    if (parent >= 0) return own - 1;
    // `/users/profile` and `/users/sessions` are about the users, unlike `/inventory/devices`, which only groups paths.
    if (this.#collections.has(trailOf(terms.slice(0, own)))) return own - 1;
    // The document itself calls what is at `/uptime/checks` an `UptimeCheck`.
    if (objectNoun(this.context, candidate) === `${terms[own - 1].noun}_${terms[own].noun}`) return own - 1;
    // A lone `settings`, `count` or `available` does not say of what.
    const { word, noun } = terms[own];
    const isVague = candidate.plural ? word === noun : isSingleton(candidate);
    return isVague && pluralize.isPlural(terms[own - 1].word) ? own - 1 : own;
  }

  #isOwner(parent: Term | undefined): boolean {
    return parent !== undefined && !this.#scopes.has(parent.noun);
  }

  /** The name of the object's schema, when it tells one kind of `name` from another: `vm_interface`. */
  #namesFromSchema(candidate: UnnamedCandidate, name: string): string[] {
    const noun = objectNoun(this.context, candidate);
    if (noun === undefined) return [];
    const fromSchema = candidate.plural ? pluralOf(noun) : noun;
    return fromSchema.endsWith(`_${name}`) ? [fromSchema] : [];
  }
}
