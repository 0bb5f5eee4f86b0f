/** Turns an expanded step into the model's step, once the attributes are settled. */
import type { ObjectType } from "../../model/attribute.ts";
import type { Step } from "../../model/model.ts";
import { inPhase, type Phase } from "../annotations/entities.ts";
import { type Context, EntityError } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import { writingOf } from "./clearing.ts";
import { asDocumented, type ExpandedStep } from "./expand.ts";
import { returnsList } from "./list_response.ts";
import { bindingOf, fieldOf, type Target } from "./mapping.ts";
import { operationOf } from "./operation.ts";
import { pollingOf } from "./polling.ts";

/** An expanded step, with its form in the model. */
export interface CompiledStep extends ExpandedStep {
  emitted: Step;
}

/** The model's form of the steps of `phase`. */
export function emittedIn(steps: CompiledStep[], phase: Phase): Step[] {
  return inPhase(steps, phase).map(({ emitted }) => emitted);
}

type BoundParameter = Step["parameters"][number];

/** A parameter that has no attribute is sent with its default, if at all. */
function constantParameter(context: Context, parameter: ParameterMember): BoundParameter | undefined {
  // The HTTP client fills it from the provider's configuration.
  if (parameter.global) return undefined;
  // These two have had their fault reported already.
  if (parameter.unsupplied) return undefined;
  if (parameter.match && !parameter.dropped) return undefined;

  const { wire, holder } = parameter;
  const isInPath = parameter.in === "path";
  const value = plannedDefault(parameter);
  if (value === undefined) {
    const message = `the path parameter "${wire}" is ignored, so the path cannot be filled`;
    if (isInPath) context.fail(new EntityError(message, holder.at, "Stop ignoring it, or give it a default."));
    return undefined;
  }
  // An ignored parameter is not sent, unless the path cannot do without it.
  if (context.get(holder, "ignore") && !isInPath) return undefined;
  return { wire, in: parameter.in, mapping: { kind: "const", value } };
}

function emitParameter(target: Target, parameter: ParameterMember): BoundParameter | undefined {
  const field = fieldOf(target, parameter);
  if (field) return { ...field, in: parameter.in };
  return constantParameter(target.context, parameter);
}

function emitBody(target: Target, { request }: ExpandedStep): Step["body"] {
  if (!request) return undefined;
  const binding = bindingOf(target, request.member);
  return binding && { ...binding, required: request.required };
}

function emitResponses(target: Target, step: ExpandedStep): Step["responses"] {
  const responses: Step["responses"] = {};
  for (const [status, body] of Object.entries(step.responses)) {
    const binding = body && bindingOf(target, body.member);
    responses[status] = binding ?? null;
  }
  return responses;
}

/** The model's form of `step`, in an entity whose attributes are `root`. Stops the entity when the step cannot work. */
export function emitStep(context: Context, step: ExpandedStep, root: ObjectType): Step {
  const request: Target = { context, direction: "in", root, path: [], type: root };
  const parameters = step.parameters.flatMap((parameter) => emitParameter(request, parameter) ?? []);
  const inUpdate = step.phase === "update";
  const body = emitBody({ ...request, inUpdate, updatePath: step.operation.path }, step);
  const emitted: Step = {
    operation: operationOf(context, step),
    parameters,
    body,
    responses: emitResponses({ ...request, direction: "out" }, step),
    onlyChanged: step.options.patch !== undefined,
    writing: inUpdate ? writingOf(context, step.operation) : undefined,
    paging: step.paging,
    returnsList: returnsList(context, step) || undefined,
    polling: pollingOf(context, step),
  };
  // Polling still reads a discarded response, so the call asks for it as documented.
  if (step.discardedResponses) emitted.operation = operationOf(context, asDocumented(step));
  return emitted;
}
