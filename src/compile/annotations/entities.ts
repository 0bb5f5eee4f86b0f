/** Finds the entities of a document and the operations behind each of their phases. */
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { listOf, type StepOptions } from "../annotation_schemas.ts";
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

const VERBS: readonly string[] = [...new Set(Object.values(PHASES).flat())];

/** A kind of entity, by its key in the annotation. */
export type Kind = keyof typeof PHASES;

/** An operation of the document. */
export interface OperationObject extends Holder {
  keywords: JsonObject;
  method: string;
  path: string;
  pathItem: JsonObject;
}

/** An operation in the role of one step. */
export interface DeclaredStep {
  operation: OperationObject;
  phase: Phase;
  order: number;
  options: StepOptions;
}

/** An entity of one kind, with its steps in the order they run. */
export interface Entity {
  kind: Kind;
  name: string;
  uses: DeclaredStep[];
  /** The component schemas that its requests, of any kind, send as their whole body. */
  schemas: Set<string>;
}

/** Every operation that is not ignored, in document order. */
export function operationsOf(context: Context): OperationObject[] {
  const { paths } = context.graph.document;
  return Object.entries(isJsonObject(paths) ? paths : {}).flatMap(([path, pathItem]) => {
    if (!isJsonObject(pathItem)) return [];
    return Object.entries(pathItem).flatMap(([method, keywords]) => {
      if (!METHODS.includes(method) || !isJsonObject(keywords)) return [];
      const operation = { at: holderOf(keywords).at, keywords, method: method.toUpperCase(), path, pathItem };
      return context.get(operation, "ignore") ? [] : [operation];
    });
  });
}

function parse(
  context: Context,
  operation: OperationObject,
  text: string,
): { name: string; phases: Phase[]; order: number }[] {
  const at = context.origin(operation, "entity-operation");
  const [, name, verbs, order = "0"] = /^\s*([^#]+?)\s*#([^#]+)(?:#\s*(0*[1-9]\d*)\s*)?$/.exec(text) ?? [];
  if (!name) {
    context.warn(
      at,
      `"${text}" is not a step, so it is ignored.`,
      "Write Entity#verb or Entity#verb#order, from 1 up.",
    );
    return [];
  }
  const phases = verbs.split(",").map((verb) => verb.trim()).map((verb) => verb === "get" ? "read" : verb);
  const wrong = phases.find((verb) => !VERBS.includes(verb));
  if (wrong === undefined) return [{ name, phases: phases as Phase[], order: Number(order) }];
  const fix = wrong === "list"
    ? `A list is a separate entity with a read step, such as ${name}s#read.`
    : `Use one of ${VERBS.join(", ")}.`;
  context.warn(at, `"${wrong}" is not a verb, so "${text}" is ignored.`, fix);
  return [];
}

/** Every name that a step gives, as an entity of each kind that the step is for, even with no steps of that kind. */
export function declaredEntities(context: Context): Entity[] {
  const found = new Map<string, Entity>();
  const sent = new Map<string, Set<string>>();
  for (const operation of operationsOf(context)) {
    const annotation = context.get(operation, "entity-operation");
    if (!annotation) continue;
    const body =
      context.schema(chooseContent(objectOr(operation.keywords.requestBody))?.source.schema, operation.at).name;
    for (const kind of Object.keys(PHASES) as Kind[]) {
      const steps = typeof annotation === "string" || Array.isArray(annotation) ? annotation : annotation[kind];
      for (const step of listOf(steps)) {
        const { entityOperation, options = {} } = typeof step === "string" ? { entityOperation: step } : step;
        for (const { name, phases, order } of parse(context, operation, entityOperation)) {
          const schemas = sent.get(name) ?? new Set();
          sent.set(name, body === undefined ? schemas : schemas.add(body));
          const entity = found.get(`${kind} ${name}`) ?? { kind, name, uses: [], schemas };
          found.set(`${kind} ${name}`, entity);
          const fitting = PHASES[kind].filter((phase) => phases.includes(phase));
          entity.uses.push(...fitting.map((phase) => ({ operation, phase, order, options })));
        }
      }
    }
  }
  return [...found.values()];
}

/** Every entity that has the step which makes its kind. */
export function entities(context: Context): Entity[] {
  return declaredEntities(context).filter(({ kind, uses }) => {
    const phases: readonly Phase[] = PHASES[kind];
    uses.sort((a, b) => phases.indexOf(a.phase) - phases.indexOf(b.phase) || a.order - b.order);
    return uses[0]?.phase === phases[0];
  });
}
