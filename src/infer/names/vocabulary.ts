/** The nouns that the schemas and operation ids of a document use, which spell things better than a path can. */
import pluralize from "pluralize";
import type { Context } from "../../compile/context.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { firstOperation, type UnnamedCandidate } from "../candidate.ts";
import { requestObject, responseList, responseObject } from "../envelope.ts";

/** What the name of a schema says of its use, and not of its object: `UserRepresentation`, `CreateUserRequest`. */
const USE_BEFORE = /^(create|update|get|list|new|writable|patched)_/;
const USE_AFTER = /(_(representation|response|request|dto|model|schema|read|create|update|input|output|body))+$/;

/** Endings that a singular can have, although they look like a plural's: `chassis`, `campus`, `canvas`. */
const SINGULAR_ENDING = /[aiou]s$/;

/** A word of its own, unlike the `o` of `OAuth` and the `l2` of `L2VPN`. */
const WHOLE_WORD = /^[a-z]{2,}$/;

/** `config_map` for `io.example.v1.ConfigMap`, and `user` for `UserRepresentation`. */
function nounOfSchema(name: string): string {
  const unqualified = name.split(".").at(-1)!;
  return snakeCase(unqualified).replace(USE_BEFORE, "").replace(USE_AFTER, "");
}

/** Words that APIs use for one and for many, which the rules of English would turn into `chassi` or `datum`. */
function isInvariant(word: string): boolean {
  return /(ssis|data|media|(^|_)(dns|sms|tls|gps|kms))$/.test(word);
}

export function pluralOf(noun: string): string {
  if (isInvariant(noun)) return noun;
  // The rule gives the Greek `schemata`.
  return noun.endsWith("schema") ? `${noun}s` : pluralize.plural(noun);
}

function runTogether(name: string): string {
  return name.replaceAll("_", "");
}

/** Every run of two to four neighbouring words of `name`. */
function phrasesIn(name: string): string[] {
  const words = name.split("_");
  return words.flatMap((_, start) => [2, 3, 4].map((length) => words.slice(start, start + length).join("_")));
}

/** The noun in the name of the schema of the object that `candidate` manages or lists, if that schema has a name. */
export function objectNoun(context: Context, { create, read, plural }: UnnamedCandidate): string | undefined {
  const listed = read && (plural || create) ? responseList(context, read)?.items : undefined;
  const objects = [listed, read && responseObject(context, read), create && requestObject(context, create)];
  const name = objects.find((object) => object?.name)?.name;
  return name === undefined ? undefined : nounOfSchema(name);
}

/** How a document spells its nouns. Every name is in snake case. */
export class Vocabulary {
  readonly #schemas: Set<string>;
  /** Phrases by their letters alone: `config_map` under `configmap`. */
  readonly #phrases = new Map<string, string>();

  constructor(context: Context, candidates: UnnamedCandidate[]) {
    this.#schemas = new Set(Object.keys(context.graph.schemas).map(nounOfSchema));
    const operationIds = candidates.map((candidate) => firstOperation(candidate).declared.keywords.operationId ?? "");
    const inOperationIds = operationIds.flatMap((id) => phrasesIn(snakeCase(String(id))));
    for (const phrase of [...this.#schemas, ...inOperationIds]) {
      const isKnown = this.#phrases.has(runTogether(phrase));
      if (!isKnown && phrase.split("_").every((word) => WHOLE_WORD.test(word))) {
        this.#phrases.set(runTogether(phrase), phrase);
      }
    }
  }

  /** Whether a schema is named for `noun`. */
  hasSchema(noun: string): boolean {
    return this.#schemas.has(noun);
  }

  /** `word` with the breaks that a path in lower case has lost: `config_maps` for `configmaps`. */
  spelled(word: string): string {
    if (word.includes("_")) return word;
    const singular = this.#phrases.get(pluralize.singular(word));
    if (pluralize.isPlural(word)) return singular ? pluralize.plural(singular) : this.#phrases.get(word) ?? word;
    // A singular may be a product's name, whose capitals are no breaks: `MySQL`.
    return singular && this.hasSchema(singular) ? singular : word;
  }

  singular(word: string): string {
    const byRule = pluralize.singular(word);
    if (this.hasSchema(byRule)) return byRule;
    if (word.endsWith("s") && this.hasSchema(word.slice(0, -1))) return word.slice(0, -1);
    // The rules of English cannot tell `chassis` from `apis`, but a schema is named in the singular.
    if (SINGULAR_ENDING.test(word) && this.hasSchema(word)) return word;
    if (isInvariant(word)) return word;
    // The rules for `batches` and `policies` are wrong for these.
    return /(cache|niche|cookie)s$/.test(word) ? word.slice(0, -1) : byRule;
  }
}
