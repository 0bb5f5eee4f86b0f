/** The ways, other than 404 and 410, in which a read says that its object is deleted. */
import type { GoneMark, Pointer } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import { attributeMembers, type Member } from "../schema/tree.ts";
import { type ExpandedStep, requestMembers, responseBodies, returnedMembers } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";
import { bodyFields } from "./fields.ts";

const STATE_NAME = /^((lifecycle|provisioning)_)?(status|state|phase)$/;

/** A machine that is `terminated` may only be stopped, and what is `archived` can be changed. So those are not here. */
const GONE_WORD = /^((lifecycle_)?(state|status)_|soft_)?(deleted|destroyed|purged)$/;

const FLAG_NAME = /^(is_)?deleted$/;

/** `delete_time` is that of Google's AIP-164. */
const TIME_NAME = /^(deleted_(at|on|time|date)|delete_time)$/;

const SAYS_GONE = /\b(deleted|no longer exists?|(does not|doesn't) exist|not found)\b/i;

/** With any of these the status may also mean "not for you", and the object would be forgotten while it exists. */
const SAYS_REFUSED = /\b(or|permissions?|access|allowed|authori[sz]\w+|rights?|scopes?|credentials?|tokens?)\b/i;

function recognisedMark({ name, wire, tree }: Member): GoneMark | undefined {
  const words = snakeCase(wire);
  if (FLAG_NAME.test(words) && tree.kind === "boolean") return { attribute: name, values: [true] };
  if (TIME_NAME.test(words) && ["string", "integer"].includes(tree.kind)) return { attribute: name };
  const listed = tree.node.keywords?.enum;
  if (!STATE_NAME.test(words) || !Array.isArray(listed)) return undefined;
  const values = listed.filter((value) => GONE_WORD.test(snakeCase(String(value))));
  return values.length > 0 ? { attribute: name, values } : undefined;
}

/** Whether a write can give the attribute of `mark` the value that is the mark. Then it is a value like any other. */
function canBeWritten({ attribute, values }: GoneMark, steps: ExpandedStep[]): boolean {
  const writes = steps.filter(({ phase }) => phase === "create" || phase === "update");
  const inputs = attributeMembers(writes.flatMap(requestMembers)).filter(({ name }) => name === attribute);
  // Requests often share the enum of the response, and no user asks for an object that is deleted.
  if (values && typeof values[0] === "string") return false;
  return inputs.length > 0;
}

/** The marks in what the reads among `steps` return. */
export function goneMarksOf(context: Context, steps: ExpandedStep[]): GoneMark[] | undefined {
  const members = returnedMembers(inPhase(steps, "read").slice(0, 1));
  const stated = members.flatMap(({ name, holder }): GoneMark[] => {
    const gone = context.get(holder, "gone");
    return gone ? [{ attribute: name, values: gone === true ? undefined : [...gone] }] : [];
  });
  if (stated.length > 0) return stated;
  if (members.some(({ holder }) => context.get(holder, "soft-delete-property"))) return undefined;
  const open = members.filter(({ holder }) => context.get(holder, "gone") !== false);
  const marks = open.flatMap((member) => recognisedMark(member) ?? []).filter((mark) => !canBeWritten(mark, steps));
  return marks.length > 0 ? marks : undefined;
}

/** Where the read `step` may have null in place of its object, by the document. */
export function nullWhenGone(step: ExpandedStep): Pointer | undefined {
  const [body] = responseBodies(step);
  if (step.phase !== "read" || !body?.member.flattened) return undefined;
  if (body.member.tree === body.entityTree) return body.entityTree.node.nullable ? [] : undefined;
  const holder = bodyFields(body).find(({ member }) => member.tree === body.entityTree);
  return holder?.member.tree.node.nullable ? holder.pointer : undefined;
}

/** 403, if the first read describes it as the answer for a deleted object, and for nothing else. */
export function describedMissingCodes(steps: ExpandedStep[]): number[] {
  const responses = objectOr(inPhase(steps, "read").at(0)?.operation.keywords.responses);
  const description = textOr(objectOr(responses["403"]).description) ?? "";
  return SAYS_GONE.test(description) && !SAYS_REFUSED.test(description) ? [403] : [];
}
