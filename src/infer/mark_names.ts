/** Marks the parameters that hold resource names, and adds the operations that a kind borrows from another. */
import type { JsonObject } from "../base/json.ts";
import { pointerKeys } from "../base/pointer.ts";
import { annotationKey } from "../compile/annotation_schemas.ts";
import { objectOr, objectsIn } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { bareName, spansSegments } from "../compile/spanning_placeholder.ts";
import { snakeCase } from "../compile/wasm.ts";
import { type Annotator, explanationOf, type Guess } from "./annotator.ts";
import { type Candidate, operationsIn, PHASES } from "./candidate.ts";
import { requestFields } from "./envelope.ts";
import { isOnName, type OperationWithRole } from "./operation.ts";
import { NAME } from "./resource_names.ts";

/** What a borrowed operation keeps of its lender, and of the lender's path. */
const LENT_KEYWORDS = ["security", "servers"];

/** Whether the object of `candidate` is found by its resource name, so that no other key has to be guessed. */
export function goesByName({ context }: Annotator, { read, delete: remove }: Candidate): boolean {
  const addressing = read ?? remove;
  return context.compatibility.revisesInferredEntities && addressing !== undefined && isOnName(addressing);
}

/** The attribute of the resource name in the path of `operation`: that of the object, or of its parent. */
function attributeOf(candidate: Candidate, operation: OperationWithRole, wire: string): string {
  const isParent = operation === candidate.create && operation.declared.method === "POST";
  const written = snakeCase(bareName(wire));
  if (isParent) return written === NAME ? "parent" : written;
  // The only step of a data source need not be about the object that it names.
  return candidate.create ? NAME : written;
}

function parameterGuesses(annotator: Annotator, candidate: Candidate, operation: OperationWithRole): Guess[] {
  const { context } = annotator;
  const wire = String(operation.resourceName?.name);
  const guesses: Guess[] = [];
  if (!spansSegments(wire) && operation.resourceName?.allowReserved !== true) {
    const description = `The parameter ${wire} is a resource name, by its format or the paths around it, so its ` +
      "slashes are sent as they are.";
    guesses.push({ name: "param-encoding-override", value: "allowReserved", description });
  }
  if (!goesByName(annotator, candidate)) return guesses;

  const attribute = attributeOf(candidate, operation, wire);
  if (attribute !== snakeCase(wire)) {
    const description = `The parameter ${wire} is the attribute ${attribute}, which holds that resource name.`;
    guesses.push({ name: "name-override", value: attribute, description });
  }
  const takesName = requestFields(context, operation).some(({ name, node }) =>
    name === NAME && !node.keywords?.readOnly
  );
  if (operation === candidate.update && takesName) {
    guesses.push({ name: "param-force-new", value: true, description: "Another name is that of another object." });
  }
  return guesses;
}

function contentOf({ at: [, pointer] }: SchemaNode): JsonObject {
  return { "application/json": { schema: { $ref: `#${encodeURI(pointer).replaceAll("#", "%23")}` } } };
}

/** The borrowed `operation` as the overlay writes it, with all its annotations. */
function writtenOperation(annotator: Annotator, candidate: Candidate, operation: OperationWithRole): JsonObject {
  const { request, response, resourceName } = operation;
  const lenderKeys = pointerKeys(operation.lender!.declared.at[1]);
  const owners = [lenderKeys.slice(0, -1), lenderKeys].map((keys) => objectOr(annotator.written(keys)));
  const lent = owners.flatMap(Object.entries).filter(([key]) => LENT_KEYWORDS.includes(key));
  const required = owners.flatMap(({ parameters }) => objectsIn(parameters))
    .filter((parameter) => parameter.in !== "path" && parameter.required === true);
  const annotations = parameterGuesses(annotator, candidate, operation)
    .map(({ name, value }) => [annotationKey(name), value]);
  const name = { name: resourceName!.name, in: "path", required: true, schema: { type: "string" } };
  const phases = PHASES.filter((phase) => candidate[phase] === operation);
  return {
    [annotationKey("entity-operation")]: [`${candidate.name}#${phases.join(",")}`],
    ...Object.fromEntries(lent),
    parameters: [{ ...name, ...Object.fromEntries(annotations) }, ...required],
    ...request && { requestBody: { required: true, content: contentOf(request) } },
    responses: { "2XX": { description: "Success.", ...response && { content: contentOf(response) } } },
  };
}

function addBorrowed(annotator: Annotator, candidate: Candidate): void {
  const borrowed = operationsIn(candidate).filter(({ lender }) => lender);
  for (const [path, operations] of Map.groupBy(borrowed, ({ declared }) => declared.path)) {
    const written = operations.map((
      one,
    ) => [one.declared.method.toLowerCase(), writtenOperation(annotator, candidate, one)]);
    const lenders = operations.map(({ lender }) => lender!.label).join(" and ");
    const explanation = explanationOf({
      description: `${candidate.name} is given its own ${lenders}, since one path serves the names of every kind.`,
      doubt: "The document describes that for another kind. Check that the API has it for this one too.",
    });
    annotator.list.add(["paths"], path, Object.fromEntries(written), explanation);
  }
}

/** Marks the resource names in the paths of `candidate`. */
export function markNames(annotator: Annotator, candidate: Candidate): void {
  for (const operation of operationsIn(candidate)) {
    const { resourceName, lender } = operation;
    if (!resourceName || lender) continue;
    for (const guess of parameterGuesses(annotator, candidate, operation)) {
      annotator.annotateParameter(operation, resourceName, guess);
    }
  }
  addBorrowed(annotator, candidate);
}
