/** Finds misspelt, malformed and misplaced annotations anywhere in a project. A build never loads this. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { pointerStep } from "../../base/pointer.ts";
import { nearest } from "../../base/spelling.ts";
import type { Project } from "../../spec/project.ts";
import { annotationKey, type AnnotationName, ANNOTATIONS, OWN_PREFIX, PREFIX } from "../annotation_schemas.ts";
import type { Context, Holder } from "../context.ts";
import type { Origin } from "../graph.ts";

/** Names that documents carry for other tools. */
const INERT = (
  "alias component computed-source deprecation-replacement docs enum-descriptions enum-format enums errors example " +
  "group include jsonpath max-method-params mcp model-namespace pattern-error-message react-hook server-id " +
  "usage-example webhooks"
).split(" ");
const INERT_FAMILY = /^(test|sse-|cli-)/;
const NAMES = Object.keys(ANNOTATIONS);

/** Keywords whose values are data, in which a key is never an annotation. */
const DATA_KEYWORDS = ["example", "examples", "default", "enum", "const"];

/** Keywords whose values are keyed by the author's own names, which may look like anything. */
const NAME_MAPS = ["properties", "headers", "schemas", "parameters", "responses", "securitySchemes", "mapping"];

/** The words in the prefixes of annotations. */
const VENDORS = [PREFIX, OWN_PREFIX].map((prefix) => prefix.slice("x-".length, -"-".length));

type Position = "the root" | "a path" | "an operation" | "a parameter" | "a schema" | "a body" | "a media type";

/** What stands at a pointer into the main document. */
const POSITIONS: [RegExp, Position][] = [
  [/^$/, "the root"],
  [/^\/paths\/[^/]+$/, "a path"],
  [/^\/paths\/[^/]+\/[^/]+$/, "an operation"],
  [/^\/paths\/[^/]+\/[^/]+\/(requestBody|responses\/[^/]+)$/, "a body"],
  [/^\/paths\/.*\/content\/[^/]+$/, "a media type"],
];

/** Where annotations are read. The first pattern that fits counts, and a name that fits none may stand anywhere. */
const ALLOWED_POSITIONS: [RegExp, Position[]][] = [
  [/^(entity-operation|entity-missing-codes|pagination|polling|lookup|job|conflicts|keeps-undeclared)$/, [
    "an operation",
  ]],
  [/^(retries|timeout|accept)$/, ["the root", "an operation"]],
  [/^(globals|extension-rewrite|edition)$/, ["the root"]],
  [/^(entity-description|entity-version|terraform-import-strategy|if-exists|merges)$/, ["a schema", "an operation"]],
  [/^(parameter|issued)$/, ["a parameter"]],
  [/^(entity|read-from|gone|reference|wrapped-attribute|transform-.*|type-override|discriminator|unknown-values)$/, [
    "a schema",
  ]],
  [/^(param-.*|plan-.*|terraform-.*|.*-with|match|version|soft-delete-property|response-filter)$/, [
    "a schema",
    "a parameter",
  ]],
];

/** A question that names the annotation which `name` is a slip for, or `""`. */
function spellingAdvice(name: string): string {
  const exact = [name, `param-${name}`, `terraform-${name}`].find((known) => NAMES.includes(known));
  // Names are compared without the prefix, whose length would make any two of them seem near.
  const meant = exact ?? nearest(name, [...NAMES, ...INERT], { typosOnly: true }) ?? nearest(name, NAMES);
  return meant === undefined ? "" : `Did you mean ${annotationKey(meant)}?`;
}

function reportUnknown(context: Context, at: Origin, key: string, name: string): void {
  const isInert = INERT.includes(name) || INERT_FAMILY.test(name);
  if (key.startsWith(PREFIX) && isInert) return;
  const message = `${key} is not an annotation, so it has no effect.`;
  const advice = spellingAdvice(name);
  if (advice) context.warn(at, message, advice);
  else context.notice(at, message, "Remove it, unless another tool reads it.");
}

/** The name that `key` gives, if it starts with a prefix or a slip for it, such as `x-speakesy-`. */
function nameIn(key: string): string | undefined {
  if (key.startsWith(PREFIX)) return key.slice(PREFIX.length);
  if (key.startsWith(OWN_PREFIX)) return key.slice(OWN_PREFIX.length);
  const parts = /^x?[-_]?(s[a-z]{6,10})[-_](.+)$/i.exec(key);
  if (!parts) return undefined;
  const [, vendor, name] = parts;
  return nearest(vendor, VENDORS) ? name : undefined;
}

function holdsReference(value: Json): boolean {
  if (Array.isArray(value)) return value.some(holdsReference);
  if (!isJsonObject(value)) return false;
  return Object.hasOwn(value, "$ref") || Object.values(value).some(holdsReference);
}

/** One walk over the documents of a project. */
class Audit {
  readonly #schemaOrigins: Set<string>;
  /** YAML aliases share objects, and each is audited once. */
  readonly #visited = new Set<Json>();

  constructor(readonly context: Context) {
    this.#schemaOrigins = new Set(context.graph.nodes.map(({ at }) => String(at)));
  }

  /** Audits `value` and all that it holds. `keys` says whether its keys are OpenAPI's keywords or the author's names. */
  visit(value: Json, at: Origin, keys: "keywords" | "names"): void {
    if (!Array.isArray(value) && !isJsonObject(value)) return;
    if (this.#visited.has(value)) return;
    this.#visited.add(value);
    for (const [key, member] of Object.entries(value)) {
      const inner: Origin = [at[0], at[1] + pointerStep(key)];
      if (keys === "names" || Array.isArray(value)) {
        this.visit(member, inner, "keywords");
        continue;
      }
      if (DATA_KEYWORDS.includes(key)) continue;
      this.#auditKey(value, at, key);
      // What an extension holds is its own business, but for the parameter objects among the globals.
      if (key.startsWith("x-") && key !== `${PREFIX}globals`) continue;
      this.visit(member, inner, NAME_MAPS.includes(key) ? "names" : "keywords");
    }
  }

  #positionOf(object: JsonObject, at: Origin): Position | undefined {
    if (this.#schemaOrigins.has(String(at))) return "a schema";
    // A security scheme has `in` too, but with a `type`.
    if (typeof object.in === "string" && object.type === undefined) return "a parameter";
    const [file, pointer] = at;
    if (file !== this.context.root.at[0]) return undefined;
    return POSITIONS.find(([pattern]) => pattern.test(pointer))?.[1];
  }

  #auditKey(object: JsonObject, at: Origin, key: string): void {
    const name = nameIn(key);
    if (name === undefined) return;
    const { context } = this;
    const holder: Holder = { at, keywords: object };
    const keyAt = context.keywordOrigin(holder, key);
    if (key !== annotationKey(name) || !NAMES.includes(name)) {
      reportUnknown(context, keyAt, key, name);
      return;
    }
    const position = this.#positionOf(object, at);
    const allowed = ALLOWED_POSITIONS.find(([pattern]) => pattern.test(name))?.[1];
    if (position && allowed && !allowed.includes(position)) {
      context.warn(keyAt, `${key} has no effect on ${position}.`, `Move it to ${allowed.join(" or ")}.`);
      return;
    }
    // Reading an annotation reports it if it is malformed. One that holds a reference is judged once that is resolved.
    if (!holdsReference(object[key])) context.get(holder, name as AnnotationName);
  }
}

/** Reports to `context` each annotation of `project` that cannot have the effect that its author meant. */
export function auditAnnotations(context: Context, project: Project): void {
  const audit = new Audit(context);
  for (const [file, url] of context.graph.files.entries()) {
    audit.visit(project.documents[url] ?? null, [file, ""], "keywords");
  }
}
