/** Finds the entities of a document and the operations behind each of their phases. */
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { type Annotation, listOf, type StepOptions } from "../annotation_schemas.ts";
import { chooseContent } from "../content.ts";
import { type Context, type Holder, holderOf, objectOr } from "../context.ts";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** A part of an entity's lifecycle. */
export type Phase = "create" | "read" | "update" | "delete" | "open" | "close" | "invoke";

/** The phases of each kind of entity. The first one makes the entity. */
export const PHASES = {
  "terraform-resource": ["create", "read", "update", "delete"],
  "terraform-datasource": ["read"],
  "terraform-ephemeral-resource": ["open", "close"],
  "terraform-action": ["invoke"],
} as const satisfies Record<string, Phase[]>;

/** `Entity#verb`, with more verbs after commas and a number after another `#`: `Book#create,update#2`. */
const STEP_TEXT = /^\s*([^#]+?)\s*#([^#]+)(?:#\s*(0*[1-9]\d*)\s*)?$/;

const VERBS: readonly string[] = [...new Set(Object.values(PHASES).flat())];

/** A kind of entity, by its key in the annotation. */
export type Kind = keyof typeof PHASES;

/** What messages call each kind of entity. */
export const NOUNS: Record<Kind, string> = {
  "terraform-resource": "resource",
  "terraform-datasource": "data source",
  "terraform-ephemeral-resource": "ephemeral resource",
  "terraform-action": "action",
};

/** An operation of the document. */
export interface OperationObject extends Holder {
  keywords: JsonObject;
  method: string;
  path: string;
  pathItem: JsonObject;
}

/** An operation in its role in one phase of an entity, as `entity-operation` declares it. */
export interface DeclaredStep {
  operation: OperationObject;
  phase: Phase;
  /** Its number within the phase, as in `Book#create#2`; 0 when it has none. */
  order: number;
  options: StepOptions;
  /** The operation as it is declared, where it takes a JSON Patch and `operation` has the object that is patched. */
  patch?: OperationObject;
}

/** An entity of one kind, with its steps in the order they run. */
export interface Entity {
  kind: Kind;
  name: string;
  steps: DeclaredStep[];
  /** The component schemas that its requests, of any kind, send as their whole body. */
  schemas: Set<string>;
}

/** The phase that makes `entity`, and whose requests users configure. */
export function firstPhase(entity: Entity): Phase {
  return PHASES[entity.kind][0];
}

/** Those of `steps` that belong to `phase`. */
export function inPhase<Step extends DeclaredStep>(steps: readonly Step[], phase: Phase): Step[] {
  return steps.filter((step) => step.phase === phase);
}

/** Whether `step` has no number, or the number 1. */
export function isFirstOfPhase({ order }: DeclaredStep): boolean {
  return order <= 1;
}

/** Every operation that is not ignored, in document order. */
export function operationsOf(context: Context): OperationObject[] {
  const operations: OperationObject[] = [];
  for (const [path, pathItem] of Object.entries(objectOr(context.graph.document.paths))) {
    if (!isJsonObject(pathItem)) continue;
    for (const [method, keywords] of Object.entries(pathItem)) {
      if (!METHODS.includes(method) || !isJsonObject(keywords)) continue;
      const operation = { at: holderOf(keywords).at, keywords, method: method.toUpperCase(), path, pathItem };
      if (!context.get(operation, "ignore")) operations.push(operation);
    }
  }
  return operations;
}

/** One entry of an `entity-operation` annotation. */
interface Entry {
  name: string;
  verbs: string[];
  order: number;
}

/** The parts of `text`, such as `Book#create#2`. A malformed one is reported and gives `undefined`. */
function parseEntry(context: Context, operation: OperationObject, text: string): Entry | undefined {
  const at = context.origin(operation, "entity-operation");
  const parts = STEP_TEXT.exec(text);
  if (!parts) {
    const fix = "Write Entity#verb or Entity#verb#order, from 1 up.";
    context.warn(at, `"${text}" is not a step, so it is ignored.`, fix);
    return undefined;
  }
  const [, name, verbList, order = "0"] = parts;
  const verbs = verbList.split(",").map((verb) => verb.trim()).map((verb) => verb === "get" ? "read" : verb);
  const wrong = verbs.find((verb) => !VERBS.includes(verb));
  if (wrong === undefined) return { name, verbs, order: Number(order) };
  const fix = wrong === "list"
    ? `A list is a separate entity with a read step, such as ${name}s#read.`
    : `Use one of ${VERBS.join(", ")}.`;
  context.warn(at, `"${wrong}" is not a verb, so "${text}" is ignored.`, fix);
  return undefined;
}

/** The entries of `annotation` for entities of `kind`. Unless it is keyed by kind, each entry is for every kind. */
function entriesFor(annotation: Annotation<"entity-operation">, kind: Kind): { text: string; options: StepOptions }[] {
  const isForEveryKind = typeof annotation === "string" || Array.isArray(annotation);
  return listOf(isForEveryKind ? annotation : annotation[kind]).map((entry) => {
    if (typeof entry === "string") return { text: entry, options: {} };
    return { text: entry.entityOperation, options: entry.options ?? {} };
  });
}

/** The name of the component schema that `operation` sends as its whole body. */
function sentSchemaName(context: Context, operation: OperationObject): string | undefined {
  const content = chooseContent(objectOr(operation.keywords.requestBody));
  return context.schema(content?.source.schema, operation.at).name;
}

/** Every name that a step gives, as an entity of each kind that the step is for, even with no steps of that kind. */
export function declaredEntities(context: Context): Entity[] {
  const found = new Map<string, Entity>();
  const schemasByName = new Map<string, Set<string>>();
  const entityFor = (kind: Kind, name: string): Entity => {
    const schemas = schemasByName.get(name) ?? new Set();
    schemasByName.set(name, schemas);
    const entity = found.get(`${kind} ${name}`) ?? { kind, name, steps: [], schemas };
    found.set(`${kind} ${name}`, entity);
    return entity;
  };

  for (const operation of operationsOf(context)) {
    const annotation = context.get(operation, "entity-operation");
    if (!annotation) continue;
    const sentSchema = sentSchemaName(context, operation);
    for (const kind of Object.keys(PHASES) as Kind[]) {
      for (const { text, options } of entriesFor(annotation, kind)) {
        const entry = parseEntry(context, operation, text);
        if (!entry) continue;
        const entity = entityFor(kind, entry.name);
        if (sentSchema !== undefined) entity.schemas.add(sentSchema);
        const phases = PHASES[kind].filter((phase) => entry.verbs.includes(phase));
        for (const phase of phases) entity.steps.push({ operation, phase, order: entry.order, options });
      }
    }
  }
  return [...found.values()];
}

function inRunningOrder({ kind, steps }: Entity): DeclaredStep[] {
  const phases: readonly Phase[] = PHASES[kind];
  return steps.toSorted((a, b) => phases.indexOf(a.phase) - phases.indexOf(b.phase) || a.order - b.order);
}

/** Every entity that has a step of the phase which makes its kind. */
export function entities(context: Context): Entity[] {
  return declaredEntities(context)
    .filter((entity) => inPhase(entity.steps, firstPhase(entity)).length > 0)
    .map((entity) => ({ ...entity, steps: inRunningOrder(entity) }));
}
