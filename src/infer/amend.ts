/** What an overlay must add to the document itself before its candidates can be annotated. */
import type { Json, JsonObject } from "../base/json.ts";
import { pointerKeys, valueAt } from "../base/pointer.ts";
import { annotationKey } from "../compile/annotation_schemas.ts";
import { chooseContent } from "../compile/content.ts";
import { Context, holderOf, objectOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Project } from "../spec/project.ts";
import { explanationOf } from "./annotator.ts";
import { type BorrowedRead, type Candidate, PHASES } from "./candidate.ts";
import { possibleFields, sharedFields, writtenFields } from "./coverage.ts";
import { type Edit, editableKeys, referenceTo, withEdits } from "./edits.ts";
import { responseList } from "./envelope.ts";
import { lentEdits } from "./lent_operations.ts";
import { operationsWithRoles, type OperationWithRole } from "./operation.ts";
import { withCorrections } from "./corrections.ts";
import { contentLike } from "./xml.ts";

/** A project with its candidates, whose operations belong to `context`. */
export interface Draft {
  project: Project;
  context: Context;
  candidates: Candidate[];
}

/** What an operation takes from its path item. */
const INHERITED_KEYWORDS = ["parameters", "servers"];

/** Gives the create of `candidate` the schema that the document leaves open. */
function createBodyEdits({ graph }: Context, { name, create, createBody, read }: Candidate): Edit[] {
  if (!create || !createBody) return [];
  const keys = pointerKeys(create.declared.at[1]);
  const { mediaType } = chooseContent(objectOr(create.declared.keywords.requestBody))!;
  const requestBody = { required: true, content: { [mediaType]: { schema: referenceTo(graph, createBody.at) } } };
  const description = explanationOf({
    description: `It takes the schema that the PUT and the GET of ${read?.declared.path} share.`,
    doubt: "The document does not say so. If it takes something else, give its schema here.",
  });
  return [
    { keys: [...keys, "requestBody"], description: `The create of ${snakeCase(name)} declares no fields.` },
    { keys, description, update: { requestBody } },
  ];
}

/** `parameter` written out again, since a reference would share the annotations that the original gets. */
function parameterCopy({ project, context }: Draft, parameter: JsonObject): JsonObject {
  const { at } = holderOf(parameter);
  const keys = editableKeys(project, at);
  if (!keys) return referenceTo(context.graph, at);
  const written = objectOr(valueAt(project.documents[project.root], keys));
  // Some documents name a parameter in the path and declare it nowhere.
  const isDeclared = written.name === parameter.name || "$ref" in written;
  return isDeclared ? written : { name: parameter.name, in: "path", required: true, schema: { type: "string" } };
}

/** The parameters that the copy needs. A filter would be an attribute, and could hide the object. */
function parametersOf(
  draft: Draft,
  { create }: Candidate,
  { original, queryKey, pagination }: BorrowedRead,
): JsonObject[] {
  const ofPaging = pagination?.inputs?.map(({ name }) => name) ?? [];
  return original.parameters.flatMap((parameter): JsonObject[] => {
    const copy = parameterCopy(draft, parameter);
    if (parameter.in === "path") return [copy];
    if (parameter.name === queryKey) return [{ ...copy, required: true }];
    // What the create takes too, such as a tenant, says where the object is.
    const isScope = create?.parameters.some((own) => own.in === parameter.in && own.name === parameter.name);
    if (parameter.required || isScope) return [copy];
    const isPaging = ofPaging.includes(String(parameter.name));
    return isPaging ? [{ ...copy, [annotationKey("terraform-ignore")]: "schema" }] : [];
  });
}

/** An item of the list as the resource sees it. A link has only its key, and the fields that its create writes. */
function itemSchema(context: Context, { name, create, borrowedRead }: Candidate, items: SchemaNode): JsonObject {
  const mark = { [annotationKey("entity")]: name };
  const link = borrowedRead?.link;
  if (!link) return { ...referenceTo(context.graph, items.at), ...mark };
  // The schemas are those of the request, so that no attribute changes its type.
  // In edition 1 they are left out, since an optional attribute that a read returns becomes computed too.
  const taken = context.compatibility.revisesInferredEntities ? writtenFields(context, create!) : [];
  const written = sharedFields(taken, possibleFields(context, items))
    .filter((field) => field.name !== link.attribute)
    .map(({ wire, node }) => [wire, referenceTo(context.graph, node.at)]);
  const key = { type: link.type, [annotationKey("name-override")]: link.attribute };
  const objectOf = (properties: JsonObject): JsonObject => ({ type: "object", properties });
  const [outer, inner] = link.wires;
  if (inner === undefined) return { ...objectOf({ ...Object.fromEntries(written), [outer]: key }), ...mark };
  // What stands beside the mark joins the attributes too.
  return objectOf({ ...Object.fromEntries(written), [outer]: { ...objectOf({ [inner]: key }), ...mark } });
}

/** The response of the copy. Of an envelope around a list it keeps only the way to the items. */
function responseSchema(context: Context, candidate: Candidate, { original }: BorrowedRead): JsonObject {
  const list = responseList(context, original);
  if (!list) return referenceTo(context.graph, original.response!.at);
  let schema: JsonObject = { type: "array", items: itemSchema(context, candidate, list.items) };
  for (const wire of list.path.toReversed()) schema = { type: "object", properties: { [wire]: schema } };
  return schema;
}

/** The path of the copy. A fragment is not sent. */
function pathOfCopy({ name }: Candidate, original: OperationWithRole): string {
  return `${original.declared.path.split("#")[0]}#${name}`;
}

/** Copies the read that `candidate` borrows. */
function readEdits(draft: Draft, candidate: Candidate): Edit[] {
  const { borrowedRead, name } = candidate;
  if (!borrowedRead) return [];
  const { label, declared: { keywords, pathItem } } = borrowedRead.original;
  const inherited = Object.entries({ security: keywords.security, servers: keywords.servers ?? pathItem.servers });
  const schema = responseSchema(draft.context, candidate, borrowedRead);
  const get: JsonObject = {
    ...Object.fromEntries(inherited.filter((entry): entry is [string, Json] => entry[1] !== undefined)),
    parameters: parametersOf(draft, candidate, borrowedRead),
    responses: { 200: { description: "OK", content: contentLike(draft.context, borrowedRead.original, schema) } },
  };
  const description = `A copy of ${label}, with only what ${snakeCase(name)} needs of it.`;
  return [{ keys: ["paths"], description, update: { [pathOfCopy(candidate, borrowedRead.original)]: { get } } }];
}

/** Copies the read of `candidate` as it is written, where another entity has the original. */
function sharedReadEdits({ project }: Draft, candidate: Candidate): Edit[] {
  const { read, copiesRead, name } = candidate;
  if (!read || !copiesRead) return [];
  const keys = pointerKeys(read.declared.at[1]);
  const written = (path: string[]): JsonObject => objectOr(valueAt(project.documents[project.root], path));
  // An operation id must be unique in its document.
  const { operationId: _id, ...operation } = written(keys);
  const inherited = Object.entries(written(keys.slice(0, -1))).filter(([key]) => INHERITED_KEYWORDS.includes(key));
  const pathItem = { ...Object.fromEntries(inherited), [read.declared.method.toLowerCase()]: operation };
  const description = `A copy of ${read.label} for ${snakeCase(name)}, so that its data source stays as it is.`;
  return [{ keys: ["paths"], description, update: { [pathOfCopy(candidate, read)]: pathItem } }];
}

/** `draft` with what its candidates need of the document, and the edits that add that. */
export function amend(draft: Draft): { amended: Draft; edits: Edit[] } {
  const edits = draft.candidates.flatMap((
    one,
  ) => [
    ...lentEdits(draft.project, draft.context.graph, one),
    ...createBodyEdits(draft.context, one),
    ...readEdits(draft, one),
    ...sharedReadEdits(draft, one),
  ]);
  if (edits.length === 0) return { amended: draft, edits };

  const project = withEdits(draft.project, edits);
  const context = new Context(project);
  const operations = withCorrections(context, operationsWithRoles(context));
  const byLabel = new Map(operations.map((operation) => [operation.label, operation]));
  const candidates = draft.candidates.map((candidate) => {
    const moved = { ...candidate };
    for (const phase of PHASES) moved[phase] &&= byLabel.get(candidate[phase]!.label);
    const copied = candidate.copiesRead ? candidate.read : candidate.borrowedRead?.original;
    if (copied) moved.read = byLabel.get(`${copied.declared.method} ${pathOfCopy(candidate, copied)}`);
    return moved;
  });
  return { amended: { project, context, candidates }, edits };
}
