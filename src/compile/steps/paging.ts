/** Compiles the pagination of an operation. */
import type { JsonPath } from "../../base/pointer.ts";
import type { PageInput, Paging } from "../../model/waiting.ts";
import type { Annotation } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import type { Member } from "../schema/tree.ts";
import type { ExpandedStep } from "./expand.ts";

type Pagination = Annotation<"pagination">;
type DeclaredInput = NonNullable<Pagination["inputs"]>[number];

/** One segment of a JSONPath: `.name`, `['name']`, `["name"]`, `[0]`, `[-1:]` or `[(@.length-1)]`. */
const SEGMENT =
  /\.([^\s.[\]*?()'"]+)|\.?\[\s*(?:'([^'\\]*)'|"([^"\\]*)"|(-?\d+)|(-1):|\(\s*@\.?length\s*-\s*([1-9]\d*)\s*\))\s*\]/gy;

const OUTPUT_NAMES = ["results", "numPages", "nextCursor", "nextUrl"] as const;

type OutputName = typeof OUTPUT_NAMES[number];
type Outputs = Partial<Record<OutputName, JsonPath>>;

/** Each kind needs one of these to know when to stop. */
const NEEDED_OUTPUTS: Record<Paging["kind"], OutputName[]> = {
  page: ["results", "numPages"],
  offset: ["results"],
  cursor: ["nextCursor"],
  url: ["nextUrl"],
};

/** What is wrong with the annotation, at `pointer` within it. */
class PagingFault extends Error {
  constructor(message: string, readonly pointer = "", readonly fix?: string) {
    super(message);
  }
}

/** The keys of a JSONPath that names one place, such as `["items", -1]` for `$.items[-1]`; else `undefined`. */
export function jsonPathKeys(path: string): JsonPath | undefined {
  const segments = [...path.slice(1).matchAll(SEGMENT)];
  const understood = `$${segments.map(([text]) => text).join("")}`;
  if (understood !== path) return undefined;
  return segments.map(([, dotted, singleQuoted, doubleQuoted, index, slice, fromEnd]) => {
    const name = dotted ?? singleQuoted ?? doubleQuoted;
    return name ?? Number(index ?? slice ?? `-${fromEnd}`);
  });
}

function kindOf({ type, inputs = [] }: Pagination): Paging["kind"] {
  if (type !== "offsetLimit") return type;
  return inputs.some(({ type }) => type === "page") ? "page" : "offset";
}

function findParameter(step: ExpandedStep, name: string): ParameterMember | undefined {
  return step.parameters.find(({ wire }) => wire === name);
}

function findBodyProperty(step: ExpandedStep, name: string): Member | undefined {
  return step.request?.member.tree.members.find(({ wire }) => wire === name);
}

/** The parameter or top-level body property that `declared` names. Without an `in`, it may be either. */
function findInput(step: ExpandedStep, declared: DeclaredInput): PageInput | undefined {
  const { name } = declared;
  const parameter = declared.in === "requestBody" ? undefined : findParameter(step, name);
  if (parameter) return { name, in: parameter.in, text: parameter.tree.kind === "string" };
  const property = declared.in === "parameters" ? undefined : findBodyProperty(step, name);
  return property && { name, in: "body", text: property.tree.kind === "string" };
}

/** The inputs by their `type`. */
function inputsOf(step: ExpandedStep, pagination: Pagination): Map<string, PageInput> {
  const inputs = new Map<string, PageInput>();
  for (const [index, declared] of (pagination.inputs ?? []).entries()) {
    const input = findInput(step, declared);
    if (!input) {
      const noun = declared.in === "requestBody" ? "top-level body property" : "parameter";
      throw new PagingFault(`The operation has no ${noun} "${declared.name}"`, `/inputs/${index}/name`);
    }
    inputs.set(declared.type, input);
  }
  return inputs;
}

function outputsOf(pagination: Pagination): Outputs {
  const outputs: Outputs = {};
  for (const name of OUTPUT_NAMES) {
    const path = pagination.outputs?.[name]?.trim();
    if (path === undefined) continue;
    // `$.items[*]` is another way to name the array `$.items`.
    const keys = jsonPathKeys(name === "results" ? path.replace(/\[\*\]$/, "") : path);
    if (!keys) {
      const fix = "Use only property names and indexes, as in $.items[-1].id.";
      throw new PagingFault(`The JSONPath "${path}" is not supported`, `/outputs/${name}`, fix);
    }
    outputs[name] = keys;
  }
  return outputs;
}

/** Where a response says which page is next. The provider counts pages and offsets itself. */
function nextOf(kind: Paging["kind"], outputs: Outputs): JsonPath | undefined {
  if (kind === "url") return outputs.nextUrl;
  if (kind === "cursor") return outputs.nextCursor;
  return undefined;
}

function compilePaging(step: ExpandedStep, pagination: Pagination): Paging {
  const inputs = inputsOf(step, pagination);
  const outputs = outputsOf(pagination);
  const kind = kindOf(pagination);
  const position = inputs.get(kind);
  if (kind !== "url" && !position) {
    throw new PagingFault(`An input of type ${kind === "cursor" ? kind : "page or offset"} is missing`);
  }
  if (!NEEDED_OUTPUTS[kind].some((name) => outputs[name])) {
    throw new PagingFault(`The output ${NEEDED_OUTPUTS[kind].join(" or ")} is missing`);
  }
  const { results, numPages } = outputs;
  return { kind, position, limit: inputs.get("limit"), results, numPages, next: nextOf(kind, outputs) };
}

/** The paging of `step`, whose request is expanded. A faulty annotation is reported and counts as absent. */
export function pagingOf(context: Context, step: ExpandedStep): Paging | undefined {
  const pagination = context.get(step.operation, "pagination");
  if (!pagination) return undefined;
  try {
    return compilePaging(step, pagination);
  } catch (fault) {
    if (!(fault instanceof PagingFault)) throw fault;
    const at = context.origin(step.operation, "pagination", fault.pointer);
    context.warn(at, `${fault.message}, so the pagination is ignored.`, fault.fix);
    return undefined;
  }
}

/** Stops asking users for the page, offset or cursor, which the provider sets. A path cannot start without it. */
export function makePagePositionOptional(step: ExpandedStep): void {
  const position = step.paging?.position;
  if (!position || position.in === "path") return;
  const member = position.in === "body" ? findBodyProperty(step, position.name) : findParameter(step, position.name);
  if (member) member.required = false;
}
