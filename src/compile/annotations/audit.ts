/** Finds misspelt, malformed and misplaced annotations anywhere in a project. A build never loads this. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { pointerStep } from "../../base/pointer.ts";
import { suggestion } from "../../base/spelling.ts";
import type { Project } from "../../spec/project.ts";
import { type AnnotationName, ANNOTATIONS, PREFIX } from "../annotation_schemas.ts";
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

/** Keywords whose values are data, and those whose keys are the author's own names. */
const DATA = ["example", "examples", "default", "enum", "const"];
const NAMED = ["properties", "headers", "schemas", "parameters", "responses", "securitySchemes", "mapping"];

type Position = "the root" | "a path" | "an operation" | "a parameter" | "a schema" | "a body" | "a media type";

const POSITIONS: [RegExp, Position][] = [
  [/^$/, "the root"],
  [/^\/paths\/[^/]+$/, "a path"],
  [/^\/paths\/[^/]+\/[^/]+$/, "an operation"],
  [/^\/paths\/[^/]+\/[^/]+\/(requestBody|responses\/[^/]+)$/, "a body"],
  [/^\/paths\/.*\/content\/[^/]+$/, "a media type"],
];

/** Where annotations are read. The first pattern that fits counts, and a name that fits none may stand anywhere. */
const HOMES: [RegExp, Position[]][] = [
  [/^(entity-operation|entity-missing-codes|pagination|polling)$/, ["an operation"]],
  [/^(retries|timeout)$/, ["the root", "an operation"]],
  [/^(globals|extension-rewrite)$/, ["the root"]],
  [/^(entity-description|entity-version|terraform-import-strategy)$/, ["a schema", "an operation"]],
  [/^(entity|wrapped-attribute|transform-.*|type-override|discriminator|unknown-values)$/, ["a schema"]],
  [/^(param-.*|plan-.*|terraform-.*|.*-with|match|soft-delete-property|response-filter)$/, ["a schema", "a parameter"]],
];

function reportUnknown(context: Context, at: Origin, key: string, name: string): void {
  if (key.startsWith(PREFIX) && (INERT.includes(name) || INERT_FAMILY.test(name))) return;
  const meant = [name, `param-${name}`, `terraform-${name}`].find((known) => NAMES.includes(known));
  const near = meant
    ? ` Did you mean ${meant}?`
    : suggestion(name, [...NAMES, ...INERT], true) || suggestion(name, NAMES);
  const message = `${key} is not an annotation, so it has no effect.`;
  if (near) context.warn(at, message, near.trim().replace("mean ", `mean ${PREFIX}`));
  else context.notice(at, message, "Remove it, unless another tool reads it.");
}

/** The name that `key` gives, if it starts with the prefix or a slip for it. */
function nameIn(key: string): string | undefined {
  if (key.startsWith(PREFIX)) return key.slice(PREFIX.length);
  const [, vendor, name] = /^x?[-_]?(s[a-z]{6,10})[-_](.+)$/i.exec(key) ?? [];
  return vendor && suggestion(vendor, [PREFIX.slice(2, -1)]) ? name : undefined;
}

function auditKey(
  context: Context,
  holder: Required<Pick<Holder, "at" | "keywords">>,
  key: string,
  on?: Position,
): void {
  const name = nameIn(key);
  if (name === undefined) return;
  const at = context.keywordOrigin(holder, key);
  if (!key.startsWith(PREFIX) || !NAMES.includes(name)) return reportUnknown(context, at, key, name);
  const homes = HOMES.find(([pattern]) => pattern.test(name))?.[1];
  if (on && homes && !homes.includes(on)) {
    return context.warn(at, `${key} has no effect on ${on}.`, `Move it to ${homes.join(" or ")}.`);
  }
  // Reading an annotation reports it if it is malformed. One that holds a reference is judged once that is resolved.
  if (!JSON.stringify(holder.keywords[key]).includes('"$ref"')) context.get(holder, name as AnnotationName);
}

/** Reports to `context` each annotation of `project` that cannot have the effect that its author meant. */
export function auditAnnotations(context: Context, project: Project): void {
  const schemas = new Set(context.graph.nodes.map(({ at }) => String(at)));
  const positionOf = (at: Origin, object: JsonObject): Position | undefined => {
    if (schemas.has(String(at))) return "a schema";
    if (typeof object.in === "string" && object.type === undefined) return "a parameter";
    return at[0] === context.root.at[0] ? POSITIONS.find(([pattern]) => pattern.test(at[1]))?.[1] : undefined;
  };
  // YAML aliases share objects.
  const seen = new Set<Json>();
  const visit = (value: Json, at: Origin, named: boolean): void => {
    if (!Array.isArray(value) && !isJsonObject(value) || seen.has(value)) return;
    seen.add(value);
    for (const [key, member] of Object.entries(value)) {
      if (!named && isJsonObject(value)) {
        if (DATA.includes(key)) continue;
        if (nameIn(key)) auditKey(context, { at, keywords: value }, key, positionOf(at, value));
        if (key.startsWith("x-") && key !== `${PREFIX}globals`) continue;
      }
      visit(member, [at[0], at[1] + pointerStep(key)], !named && NAMED.includes(key));
    }
  };
  context.graph.files.forEach((url, file) => visit(project.documents[url] ?? null, [file, ""], false));
}
