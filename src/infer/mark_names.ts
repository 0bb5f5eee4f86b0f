/** Marks the parameters that hold resource names. */
import { pointerKeys } from "../base/pointer.ts";
import { objectOr } from "../compile/context.ts";
import { bareName, spansSegments } from "../compile/spanning_placeholder.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Annotator, Guess } from "./annotator.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { requestFields } from "./envelope.ts";
import { isOnName, type OperationWithRole } from "./operation.ts";
import { isRecord } from "./properties.ts";
import { NAME } from "./resource_names.ts";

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

/** A custom method such as `{name}:destroy` declares a body even when that has no field. The name says it all. */
function markEmptyDeleteBody(annotator: Annotator, candidate: Candidate): void {
  const remove = candidate.delete;
  if (!remove?.request || !goesByName(annotator, candidate)) return;
  const isRequired = objectOr(remove.declared.keywords.requestBody).required === true;
  if (isRequired || isRecord(annotator.context, remove.request)) return;
  const description = "The body is optional and has no fields, so it is not sent.";
  const keys = [...pointerKeys(remove.declared.at[1]), "requestBody"];
  annotator.annotate(keys, { name: "ignore", value: true, description });
}

/** Marks the resource names in the paths of `candidate`. */
export function markNames(annotator: Annotator, candidate: Candidate): void {
  for (const operation of operationsIn(candidate)) {
    const { resourceName } = operation;
    if (!resourceName) continue;
    for (const guess of parameterGuesses(annotator, candidate, operation)) {
      annotator.annotateParameter(operation, resourceName, guess);
    }
  }
  markEmptyDeleteBody(annotator, candidate);
}
