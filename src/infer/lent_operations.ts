/** The operations on resource names that a document describes for one kind, and that an overlay copies for another. */
import type { JsonObject } from "../base/json.ts";
import { pointerKeys, valueAt } from "../base/pointer.ts";
import { objectOr, objectsIn } from "../compile/context.ts";
import type { Graph, SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Project } from "../spec/project.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { type Edit, referenceTo } from "./edits.ts";
import type { Kind } from "./name_kinds.ts";
import type { OperationWithRole } from "./operation.ts";
import { xmlTypeOf } from "./xml.ts";

/** What a copy keeps of its lender, and of the lender's path. */
const KEPT_KEYWORDS = ["security", "servers"];

/** `lender` as it would be for `kind`. Its path has a fragment, which is not sent. */
export function lentTo(kind: Kind, lender: OperationWithRole | undefined): OperationWithRole | undefined {
  const { object, nouns: [noun] } = kind;
  if (!lender || noun === undefined) return undefined;
  const path = `${lender.declared.path.split("#")[0]}#${noun}`;
  const hasObject = lender.role !== "delete";
  return {
    ...lender,
    fragment: noun,
    label: `${lender.declared.method} ${path}`,
    declared: { ...lender.declared, path, keywords: { operationId: noun } },
    request: hasObject && lender.request ? object : undefined,
    response: hasObject ? object : undefined,
    lender,
  };
}

function writtenCopy(project: Project, graph: Graph, copy: OperationWithRole): JsonObject {
  const { request, response, resourceName, lender } = copy;
  const keys = pointerKeys(lender!.declared.at[1]);
  const owners = [keys.slice(0, -1), keys].map((path) => objectOr(valueAt(project.documents[project.root], path)));
  const kept = owners.flatMap(Object.entries).filter(([key]) => KEPT_KEYWORDS.includes(key));
  const required = owners.flatMap(({ parameters }) => objectsIn(parameters))
    .filter((parameter) => parameter.in !== "path" && parameter.required === true);
  const mediaType = xmlTypeOf(lender!) ?? "application/json";
  const contentOf = ({ at }: SchemaNode): JsonObject => ({ [mediaType]: { schema: referenceTo(graph, at) } });
  return {
    ...Object.fromEntries(kept),
    parameters: [{ name: resourceName!.name, in: "path", required: true, schema: { type: "string" } }, ...required],
    ...request && { requestBody: { required: true, content: contentOf(request) } },
    responses: { 200: { description: "OK", ...response && { content: contentOf(response) } } },
  };
}

/** Adds the copies that `candidate` has among its steps to the document. */
export function lentEdits(project: Project, graph: Graph, candidate: Candidate): Edit[] {
  return operationsIn(candidate).filter(({ lender }) => lender).map((copy) => {
    const { path, method } = copy.declared;
    return {
      keys: ["paths"],
      description: `A copy of ${copy.lender!.label}, for ${snakeCase(candidate.name)}.`,
      update: { [path]: { [method.toLowerCase()]: writtenCopy(project, graph, copy) } },
    };
  });
}
