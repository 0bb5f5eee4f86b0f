/** Compiles the pagination of an operation. */
import type { JsonPath } from "../../base/pointer.ts";
import type { PageInput, Paging } from "../../model/waiting.ts";
import type { Annotation } from "../annotation_schemas.ts";
import type { OperationObject } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import type { Member } from "../schema/tree.ts";

const SEGMENT =
  /\.([^\s.[\]*?()'"]+)|\.?\[\s*(?:'([^'\\]*)'|"([^"\\]*)"|(-?\d+)|(-1):|\(\s*@\.?length\s*-\s*([1-9]\d*)\s*\))\s*\]/gy;

/** The steps of a JSONPath that names one place; `undefined` for any other. */
export function plainSteps(path: string): JsonPath | undefined {
  const segments = [...path.slice(1).matchAll(SEGMENT)];
  if (`$${segments.map(([text]) => text).join("")}` !== path) return undefined;
  return segments.map(([, name, single, double, index, slice, fromEnd]) =>
    name ?? single ?? double ?? Number(index ?? slice ?? `-${fromEnd}`)
  );
}

/** What each kind needs one of. */
const NEEDED_OUTPUTS = {
  page: ["results", "numPages"],
  offset: ["results"],
  cursor: ["nextCursor"],
  url: ["nextUrl"],
} as const;

type OutputName = typeof NEEDED_OUTPUTS[Paging["kind"]][number];

function kindOf({ type, inputs = [] }: Annotation<"pagination">): Paging["kind"] {
  if (type !== "offsetLimit") return type;
  return inputs.some(({ type }) => type === "page") ? "page" : "offset";
}

/**
 * The paging of `operation`, whose request has `parameters` and the top-level `properties`. The input that the provider
 * counts is no longer required of users. A faulty annotation is reported and counts as absent.
 */
export function pagingOf(
  context: Context,
  operation: OperationObject,
  parameters: ParameterMember[],
  properties: Member[],
): Paging | undefined {
  const annotation = context.get(operation, "pagination");
  if (!annotation) return undefined;
  const refuse = (pointer: string, fault: string, fix?: string): undefined =>
    void context.warn(context.origin(operation, "pagination", pointer), `${fault}, so the pagination is ignored.`, fix);

  const inputs = new Map<string, { input: PageInput; member: Member }>();
  for (const [index, { name, in: place, type }] of (annotation.inputs ?? []).entries()) {
    const parameter = place === "requestBody" ? undefined : parameters.find(({ wire }) => wire === name);
    const member = parameter ?? (place === "parameters" ? undefined : properties.find(({ wire }) => wire === name));
    if (!member) {
      const noun = place === "requestBody" ? "top-level body property" : "parameter";
      return refuse(`/inputs/${index}/name`, `The operation has no ${noun} "${name}"`);
    }
    inputs.set(type, { member, input: { name, in: parameter?.in ?? "body", text: member.tree.kind === "string" } });
  }

  const outputs: Partial<Record<OutputName, JsonPath>> = {};
  for (const name of ["results", "numPages", "nextCursor", "nextUrl"] as const) {
    const path = annotation.outputs?.[name]?.trim();
    if (path === undefined) continue;
    outputs[name] = plainSteps(name === "results" ? path.replace(/\[\*\]$/, "") : path);
    if (outputs[name]) continue;
    const fix = "Use only property names and indexes, as in $.items[-1].id.";
    return refuse(`/outputs/${name}`, `The JSONPath "${path}" is not supported`, fix);
  }

  const kind = kindOf(annotation);
  const position = inputs.get(kind);
  if (kind !== "url" && !position) {
    return refuse("", `An input of type ${kind === "cursor" ? kind : "page or offset"} is missing`);
  }
  if (!NEEDED_OUTPUTS[kind].some((name) => outputs[name])) {
    return refuse("", `The output ${NEEDED_OUTPUTS[kind].join(" or ")} is missing`);
  }
  if (position && position.input.in !== "path") position.member.required = false;
  return {
    kind,
    position: position?.input,
    limit: inputs.get("limit")?.input,
    results: outputs.results,
    numPages: outputs.numPages,
    next: kind === "url" ? outputs.nextUrl : kind === "cursor" ? outputs.nextCursor : undefined,
  };
}
