/** The parameters that say how a call runs rather than what an object is. They are no attributes. */
import type { JsonObject } from "../../base/json.ts";
import { namesAnObject } from "../../model/identifier.ts";
import type { DeclaredStep, Entity } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, holderOf, objectOr } from "../context.ts";
import { commonGlobalOf, globalsOf } from "../provider/globals.ts";
import { isAnnotatedParameter, isSentByScheme, parameterKey, parameterKind } from "../schema/parameter_kinds.ts";
import { wellFormedParameters } from "../schema/parameters.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";

/** A parameter that an entity has no attribute for. */
export interface LeftOutParameter {
  source: JsonObject;
  /** A sentence that says why. */
  reason: string;
}

/** Whether a write of `entity` takes a parameter called `name`, or its create has such a scalar at the top of its body. */
function isGivenToWrite(context: Context, entity: Entity, name: string): boolean {
  return entity.steps.filter(({ phase }) => phase !== "read").some(({ operation, phase }) => {
    const body = phase === "create" ? chooseContent(objectOr(operation.keywords.requestBody)) : undefined;
    const { properties = [] } = context.schema(body?.source.schema, operation.at);
    // `?permissions=true` asks for the object of that name, and is not its value.
    const scalars = properties.filter(({ schema }) =>
      !["object", "array"].includes(context.graph.nodes[schema].type ?? "")
    );
    return [...wellFormedParameters(operation), ...scalars].some((input) => snakeCase(String(input.name)) === name);
  });
}

function isListedGlobal(context: Context, source: JsonObject): boolean {
  const key = parameterKey(source.in, source.name);
  return globalsOf(context).some((global) => !global.common && parameterKey(global.in, global.wire) === key);
}

function inferredReason(context: Context, entity: Entity, step: DeclaredStep, source: JsonObject): string | undefined {
  if (source.in === "path" || isAnnotatedParameter(context, source) || isListedGlobal(context, source)) {
    return undefined;
  }
  if (isSentByScheme(context, source)) return "A security scheme sends it.";
  if (source.required === true) return undefined;

  const kind = parameterKind(source);
  if (kind === "call") return "It is a switch of one call.";
  // A write without a body has its values in the query, where a `limit` or a `callback` may be one of them.
  if (["create", "update"].includes(step.phase) && step.operation.keywords.requestBody === undefined) return undefined;
  if (kind === "format") return "It chooses how a response is delivered.";
  // A data source is a question, and its other parameters are how a user asks it.
  if (entity.kind !== "terraform-resource") return undefined;
  if (kind === "shape") return "It chooses what a response holds, and a resource needs the whole object.";
  if (kind === "paging") return "It pages a list, and a resource is one object.";
  if (step.phase !== "read") return undefined;

  // A read without the `?region=` or `?thing_id=` that says where the object is would find it gone.
  const name = snakeCase(String(source.name));
  if (namesAnObject(name) || isGivenToWrite(context, entity, name)) return undefined;
  return "It is an option of the read, and says nothing of the object.";
}

/** Why `step` of `entity` has no attribute for the parameter `source`; `undefined` when it has one. */
function reasonToOmit(context: Context, entity: Entity, step: DeclaredStep, source: JsonObject): string | undefined {
  if (context.get(holderOf(source), "parameter") === "omit") return "x-specform-parameter says so.";
  if (!context.compatibility.keepsCallOptionsOutOfEntities) return undefined;
  return inferredReason(context, entity, step, source);
}

/** Marks the options of the calls of `entity` as dropped. One that has a default is still sent with that. */
export function dropCallOptions(context: Context, entity: Entity, steps: ExpandedStep[]): void {
  for (const step of steps) {
    for (const parameter of step.parameters) {
      if (!parameter.global && reasonToOmit(context, entity, step, parameter.source)) parameter.dropped = true;
    }
  }
}

/** The parameters of `entity` that the provider supplies or that are omitted, each with the reason. */
export function leftOutParameters(context: Context, entity: Entity): LeftOutParameter[] {
  return entity.steps.flatMap((step) =>
    wellFormedParameters(step.operation).flatMap((source) => {
      const global = commonGlobalOf(context, source);
      const reason = global
        ? `It is the provider's ${global.name}. ${global.common?.reason}`
        : reasonToOmit(context, entity, step, source);
      return reason === undefined ? [] : [{ source, reason }];
    })
  );
}
