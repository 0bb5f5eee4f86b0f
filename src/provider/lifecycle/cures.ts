/** What to tell a user whose apply has failed in a way that the document or an annotation could cure. Pure. */
import { CURES } from "../../model/cures.ts";
import type { Resource, Step } from "../../model/model.ts";
import { callName } from "../../model/step.ts";
import { member, sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { holdsKey } from "../keys.ts";
import { ResponseMismatchError } from "../mapping/response.ts";
import { JobError } from "../steps/job.ts";
import { refusedAttributes } from "../steps/refused_attributes.ts";
import { StatusError } from "../steps/runner.ts";

const [FORBIDDEN, CONFLICT, PRECONDITION_FAILED, LOCKED, PRECONDITION_REQUIRED] = [403, 409, 412, 423, 428];

/** Bad Request and Unprocessable Content. */
const INVALID = [400, 422];

const CHANGED = "The object has changed since the plan was made, so the API refused to overwrite it. " +
  "Plan again to see what has changed.";

/** The values that an update goes between. */
interface Change {
  prior: Value;
  planned: Value;
}

/** For a write that the API refused because something else was going on. */
export function conflictCure(step: Step): string {
  return `If the API takes only one write at a time, put this on ${
    callName(step.operation)
  }, with the attribute that such ` +
    `writes share and words of the API's refusal:\n\n${CURES.conflicts}:\n  serializeOn: parent_id\n  retryOn: in progress`;
}

function versionCure(step: Step): string {
  return `If ${
    callName(step.operation)
  } must carry the version that the API last returned, mark that property in the ` +
    `response of the read:\n\nversion:\n  ${CURES.version}: true`;
}

function preconditionCure(step: Step, status: number): string {
  if (step.precondition && status === PRECONDITION_REQUIRED) {
    return `The API asks for ${step.precondition.header}, but its read gave no ETag to send. A proxy may have removed it.`;
  }
  if (step.precondition || step.version) return CHANGED;
  return `If the API wants the ETag of the last read, declare the header among the parameters of ${
    callName(step.operation)
  }:\n\n` +
    `- { name: If-Match, in: header, schema: { type: string } }\n\n${versionCure(step)}`;
}

/** The attributes that an update changes and that may have caused `error`: those that it names, else keys, else all. */
function suspectsOf({ keys, type }: Resource, error: StatusError, { prior, planned }: Change): string[] {
  const isChanged = (name: string): boolean => {
    const value = member(planned, name);
    return value !== UNKNOWN && !sameValue(member(prior, name), value);
  };
  const changed = type.attributes.filter(({ name, updatable }) => updatable && isChanged(name)).map(({ name }) => name);
  const refused = refusedAttributes(error).map(([name]) => name);
  if (refused.length > 0) return changed.filter((name) => refused.includes(name));
  const changedKeys = changed.filter((name) => holdsKey(keys, name));
  return changedKeys.length > 0 ? changedKeys : changed;
}

/** For an update that was refused as invalid. Many APIs keep a key or a name for good, and do not say so. */
function fixedValueCure(names: string[]): string | undefined {
  if (names.length === 0) return undefined;
  const which = names.length > 1 ? "one of them" : "that";
  return `The update changes ${names.join(", ")}. If the API never lets ${which} change, put this on its property, ` +
    `so that Terraform replaces the object:\n\n${CURES.forceNew}: true`;
}

/** The advice for `error`, which stopped a write of `resource`. */
export function writeCure(
  resource: Resource,
  error: unknown,
  change?: Change,
): string | undefined {
  if (error instanceof JobError && error.report.outcome === "unfinished") {
    return "The API may still carry it out. State is left as it was, and the next plan shows what has become of it.";
  }
  if (!(error instanceof StatusError)) return undefined;
  const { step, response: { status } } = error;
  if (status === PRECONDITION_FAILED || status === PRECONDITION_REQUIRED) return preconditionCure(step, status);
  if (status === LOCKED) return conflictCure(step);
  if (status === CONFLICT) {
    if (step.version || step.precondition) {
      return `${CHANGED.replace("The object has", "The object may have")}\n\n${conflictCure(step)}`;
    }
    return change ? `${versionCure(step)}\n\n${conflictCure(step)}` : conflictCure(step);
  }
  return change && INVALID.includes(status) ? fixedValueCure(suspectsOf(resource, error, change)) : undefined;
}

/** The advice for `error`, which stopped a refresh. */
export function readCure(error: unknown): string | undefined {
  if (
    error instanceof Error && error.cause instanceof ResponseMismatchError && error.cause.message.endsWith("is null")
  ) {
    return "If the API answers null for an object that is deleted, say so in the schema of the object in the read's " +
      'response. Terraform will then plan it anew:\n\nnullable: true # in OpenAPI 3.1: type: [object, "null"]';
  }
  if (!(error instanceof StatusError) || error.response.status !== FORBIDDEN) return undefined;
  return "Check the credentials. If the API answers 403 for an object that is deleted, put this on " +
    `${callName(error.step.operation)}. Terraform will then forget an object whenever it is refused so:\n\n` +
    `${CURES.missingCodes}: [403]`;
}
