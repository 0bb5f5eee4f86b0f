/** Reports a value that a later request takes, and that neither configuration nor any response supplies. */
import { firstPhase } from "../annotations/entities.ts";
import { EntityError } from "../context.ts";
import { likeliestFirst } from "../likeliest.ts";
import { plannedDefault } from "../schema/defaults.ts";
import type { Evidence } from "./evidence.ts";
import type { Occurrence } from "./occurrences.ts";

function stepText({ step }: Occurrence): string {
  return `the ${step.phase} step ${step.operation.method} ${step.operation.path}`;
}

function valueText({ path }: Evidence): string {
  return `"${path.join(".")}", which no create request or response supplies`;
}

function isIndispensable({ member, parameter }: Occurrence): boolean {
  if (!parameter || !member.required) return false;
  return plannedDefault(member) === undefined;
}

/** Names the values of the first phase that the parameter could mean. */
function matchAdvice({ scope, name }: Evidence): string {
  const candidates = scope.rootOccurrences
    .filter(({ step, member }) => step.phase === firstPhase(scope.entity) && member.tree.members.length === 0)
    .map(({ member }) => member.name);
  if (candidates.length === 0) return "Describe the response that returns it.";
  return `Point x-speakeasy-match at one of: ${likeliestFirst(name, candidates).join(", ")}.`;
}

/** A required parameter stops the entity. A body property gets a notice, and an optional parameter is just not sent. */
export function reportUnsupplied(evidence: Evidence): void {
  const { context, entity } = evidence.scope;
  const sent = evidence.all.filter(({ direction }) => direction === "in");

  const parameter = sent.find(isIndispensable);
  if (parameter) {
    for (const { member } of sent) member.unsupplied = true;
    const message = `${stepText(parameter)} needs ${valueText(evidence)}`;
    const fault = new EntityError(message, parameter.member.holder.at, matchAdvice(evidence));
    fault.unsuppliedPhase = parameter.step.phase;
    context.fail(fault);
    return;
  }

  const property = sent.find((occurrence) => !occurrence.parameter);
  if (!property) return;
  context.notice(
    property.member.holder.at,
    `In ${entity.name}, ${stepText(property)} is sent without ${valueText(evidence)}.`,
    `To make it settable, tag the call ${entity.name}#create#2 as well.`,
  );
}
