/** Writes out the annotations that make candidates entities. */
import type { Json, JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { type AnnotationName, PREFIX } from "../compile/annotation_schemas.ts";
import { type Context, objectOr, objectsIn } from "../compile/context.ts";
import type { Origin, SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Project } from "../spec/project.ts";
import { type Candidate, operationsIn, PHASES } from "./candidate.ts";
import { type Edit, editableKeys, EditList } from "./edits.ts";
import { requestObject, responseList, responseObject, unwrap } from "./envelope.ts";
import { bodyKeys, type ParameterTie, parameterTies } from "./keys.ts";
import { nestedTies } from "./nested.ts";
import type { OperationWithRole } from "./operation.ts";
import { paginationOf } from "./paging.ts";
import { secretsIn } from "./secrets.ts";

/**
 * Who chose the candidates. After `discovery`, a resource that can be read is a data source too. The author of a
 * `generator-config` gets just the entities that it lists, with the document's names wherever those work.
 */
export type ChosenBy = "discovery" | "generator-config";

/** An annotation to write, and the sentence that explains it in the overlay. */
interface Guess {
  name: AnnotationName;
  value: Json;
  description: string;
}

/** A body, and the schema of the entity's object in it. The two are the same when there is no envelope. */
interface Body {
  body: SchemaNode;
  object: SchemaNode;
}

/** Says that `operation` is a step of `candidate`, as in `Thing#create,update`. */
function stepFinding(candidate: Candidate, operation: OperationWithRole, chosenBy: ChosenBy): Guess {
  const { name, create, plural } = candidate;
  const phases = PHASES.filter((phase) => candidate[phase] === operation);
  const steps = [`${name}#${phases.join(",")}`];
  const kind = create ? "terraform-resource" : "terraform-datasource";
  const value = chosenBy === "generator-config" ? { [kind]: steps } : steps;

  const verbs = plural ? "lists" : phases.map((phase) => `${phase}s`).join(" and ");
  const subject = `the ${create ? "resource" : "data source"} ${snakeCase(name)}`;
  return { name: "entity-operation", value, description: `${verbs[0].toUpperCase()}${verbs.slice(1)} ${subject}.` };
}

function parameterFinding(tie: ParameterTie): Guess {
  const subject = `The parameter ${tie.parameter.name}`;
  if ("rename" in tie) {
    return { name: "name-override", value: tie.rename, description: `${subject} is the attribute ${tie.rename}.` };
  }
  const source = typeof tie.match === "object" ? tie.match.path : tie.match;
  return { name: "match", value: tie.match as Json, description: `${subject} is filled from ${source}.` };
}

/** The items of the list that `read` returns, when the resource is read as one of them. */
function listedObject(
  context: Context,
  { create, nested }: Candidate,
  read: OperationWithRole,
): SchemaNode | undefined {
  if (!create || read.segments.length !== create.segments.length) return undefined;
  const items = responseList(context, read)?.items;
  const made = responseObject(context, create) ?? (nested ? requestObject(context, create) : undefined);
  return items === made ? items : undefined;
}

function bodiesOf(context: Context, candidate: Candidate): Body[] {
  const bodies: Body[] = [];
  for (const operation of operationsIn(candidate)) {
    for (const body of [operation.request, operation.response]) {
      if (!body) continue;
      const isReadResponse = operation === candidate.read && body === operation.response;
      const listed = isReadResponse ? listedObject(context, candidate, operation) : undefined;
      bodies.push({ body, object: listed ?? unwrap(context, operation, body) });
    }
  }
  return bodies;
}

/** Where `owner`, an operation or a path item, lists `parameter`; -1 if it does not. */
function indexOfParameter({ parameters }: JsonObject, parameter: JsonObject): number {
  return Array.isArray(parameters) ? parameters.indexOf(parameter) : -1;
}

class Annotator {
  readonly list = new EditList();
  readonly #searchedForSecrets = new Set<SchemaNode>();

  constructor(readonly project: Project, readonly context: Context, readonly chosenBy: ChosenBy) {}

  add(candidate: Candidate): void {
    this.#markSteps(candidate);
    this.#markPagination(candidate);
    this.#markKeys(candidate);
    this.#markObjects(candidate);
    this.#markSecrets(candidate);
  }

  #markSteps(candidate: Candidate): void {
    for (const operation of operationsIn(candidate)) {
      this.#annotateAt(operation.declared.at, stepFinding(candidate, operation, this.chosenBy));
    }
  }

  #markPagination({ read }: Candidate): void {
    if (!read) return;
    const value = paginationOf(this.context, read) as Json | undefined;
    if (value) this.#annotateAt(read.declared.at, { name: "pagination", value, description: "Every page is read." });
  }

  #markKeys(candidate: Candidate): void {
    const renaming = this.chosenBy === "generator-config" ? "on-clash" : "always";
    const ties = candidate.nested ? nestedTies : parameterTies;
    for (const tie of ties(this.context, candidate, renaming)) {
      this.#annotateParameter(tie.operation, tie.parameter, parameterFinding(tie));
    }
    for (const { operation, wire, match } of bodyKeys(this.context, candidate)) {
      const description = `${wire} is filled from ${match}.`;
      this.#annotate(this.#propertyKeys(operation.request!, wire), { name: "match", value: match, description });
    }
  }

  /** Marks the object in every body when any has an envelope, so that no nested use of its schema is taken for it. */
  #markObjects(candidate: Candidate): void {
    // The data source of a list is the whole response.
    if (candidate.plural) return;
    const bodies = bodiesOf(this.context, candidate);
    if (bodies.every(({ body, object }) => body === object)) return;
    const description = `This is the ${candidate.name} itself, without an envelope.`;
    for (const { object } of bodies) {
      this.#annotateAt(object.at, { name: "entity", value: [candidate.name], description });
    }
  }

  #markSecrets(candidate: Candidate): void {
    const bodies = operationsIn(candidate).flatMap(({ request, response }) => [request, response]);
    for (const body of bodies) {
      for (const { owner, wire } of secretsIn(this.context, body, this.#searchedForSecrets)) {
        const description = `${wire} is a secret.`;
        this.#annotate(this.#propertyKeys(owner, wire), { name: "param-sensitive", value: true, description });
      }
    }
  }

  /** The value under `keys` in the main document, with its references unresolved. */
  #written(keys: string[]): Json | undefined {
    return valueAt(this.project.documents[this.project.root], keys);
  }

  /** Annotates the object under `keys`. There are none for a place that an overlay cannot reach, which is left as it is. */
  #annotate(keys: string[] | undefined, { name, value, description }: Guess): void {
    if (!keys) return;
    // What the document states wins over a guess. A list can take both.
    const stated = objectOr(this.#written(keys))[PREFIX + name];
    if (stated !== undefined && !Array.isArray(stated)) return;
    this.list.add(keys, PREFIX + name, value, description);
  }

  #annotateAt(origin: Origin, guess: Guess): void {
    this.#annotate(editableKeys(this.project, origin), guess);
  }

  /** Annotates a parameter for one operation alone, since the others on its path may be steps of other entities. */
  #annotateParameter({ declared }: OperationWithRole, parameter: JsonObject, guess: Guess): void {
    const operationKeys = pointerKeys(declared.at[1]);
    const ownIndex = indexOfParameter(declared.keywords, parameter);
    if (ownIndex >= 0) {
      this.#annotate([...operationKeys, "parameters", String(ownIndex)], guess);
      return;
    }
    // The operation does not declare it, so it gets a copy that overrides the path item's.
    const copies = objectsIn(this.list.added(operationKeys, "parameters"));
    if (copies.some(({ name }) => name === parameter.name)) return;
    const sharedIndex = indexOfParameter(declared.pathItem, parameter);
    const shared = this.#written([...operationKeys.slice(0, -1), "parameters", String(sharedIndex)]);
    // Some documents name a parameter in the path and declare it nowhere.
    const original = shared ?? { name: parameter.name, in: "path", required: true, schema: { type: "string" } };
    const copy = { ...objectOr(original), [PREFIX + guess.name]: guess.value };
    this.list.add(operationKeys, "parameters", [copy], guess.description);
  }

  /** Where `owner` declares a property. That is not where its schema is, when other properties share that. */
  #propertyKeys(owner: SchemaNode, wire: string): string[] | undefined {
    const [file, pointer] = owner.at;
    const own = editableKeys(this.project, [file, pointer + pointerOf(["properties", wire])]);
    if (own) return own;
    // Of the schemas that it is merged from, the last to declare the property wins.
    const parents = [owner.base, ...owner.members ?? []].filter((id) => id !== undefined);
    for (const id of parents.toReversed()) {
      const inherited = this.#propertyKeys(this.context.graph.nodes[id], wire);
      if (inherited) return inherited;
    }
    return undefined;
  }
}

/** The edits that annotate `candidates` in the main document of `project`, whose context is `context`. */
export function annotate(project: Project, context: Context, candidates: Candidate[], chosenBy: ChosenBy): Edit[] {
  const annotator = new Annotator(project, context, chosenBy);
  for (const candidate of candidates) annotator.add(candidate);
  return annotator.list.edits;
}
