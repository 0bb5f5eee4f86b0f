/** The ways, other than 404 and 410, in which a read says that its object is deleted. */
import type { Json } from "../../base/json.ts";
import type { GoneMark, Pointer } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import { attributeMembers, type Member } from "../schema/tree.ts";
import { type ExpandedStep, requestMembers, responseBodies, returnedMembers } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";
import { bodyFields } from "./fields.ts";

const STATE_NAME = /^((lifecycle|provisioning)_)?(status|state|phase)$/;

/** A machine that is `terminated` may only be stopped, and what is `archived` can be changed. So those are not here. */
const GONE_WORDS = ["deleted", "destroyed", "purged"];

/** What may stand before such a word, as in `STATE_DELETED`. */
const STATE_PREFIX = /^((lifecycle_)?(state|status)_|soft_)/;

/** After the API has accepted a delete, any of these shows that it has done all that it will. */
const END_WORDS = [
  ...["deleted", "destroyed", "purged", "terminated", "removed", "archived", "trashed", "decommissioned"],
  ...["deprovisioned", "released", "revoked", "canceled", "cancelled", "closed"],
];

/** The word in a description that lists the states: `"deleted"`, or `active, deleted`, but not "cannot be deleted". */
const DESCRIBED_STATE = /(?:["'`]|[,|/] ?|\bor )(deleted)\b/i;

const FLAG_NAME = /^(is_)?deleted$/;

/** `delete_time` is that of Google's AIP-164. */
const TIME_NAME = /^(deleted_(at|on|time|date)|delete_time)$/;

const SAYS_GONE = /\b(deleted|no longer exists?|(does not|doesn't) exist|not found)\b/i;

/** With any of these the status may also mean "not for you", and the object would be forgotten while it exists. */
const SAYS_REFUSED = /\b(or|permissions?|access|allowed|authori[sz]\w+|rights?|scopes?|credentials?|tokens?)\b/i;

/** What is missing is the one who asks, as in "API key not found". */
const SPEAKS_OF_CALLER = /\b(api[ _-]?key|caller|session|your|authenticated)\b/i;

function isOneOf(words: string[]): (state: Json) => boolean {
  return (state) => words.includes(snakeCase(String(state)).replace(STATE_PREFIX, ""));
}

/** The states that the document gives `member`: in its `enum`, or else in its description. */
function statesOf({ tree, holder }: Member): Json[] {
  const listed = tree.node.keywords?.enum;
  if (Array.isArray(listed)) return listed;
  const description = textOr(holder.keywords?.description) ?? "";
  return DESCRIBED_STATE.exec(description)?.slice(1) ?? [];
}

function recognisedMark(member: Member): GoneMark | undefined {
  const { name, wire, tree } = member;
  const words = snakeCase(wire);
  if (FLAG_NAME.test(words) && tree.kind === "boolean") return { attribute: name, values: [true] };
  if (TIME_NAME.test(words) && ["string", "integer"].includes(tree.kind)) return { attribute: name };
  if (!STATE_NAME.test(words) || tree.kind !== "string") return undefined;
  const values = statesOf(member).filter(isOneOf(GONE_WORDS));
  return values.length > 0 ? { attribute: name, values } : undefined;
}

/** Whether a write can give the attribute of `mark` the value that is the mark. Then it is a value like any other. */
function canBeWritten({ attribute, values }: GoneMark, steps: ExpandedStep[]): boolean {
  // Requests often share the enum of the response, and no user asks for an object that is deleted.
  if (values && typeof values[0] === "string") return false;
  const writes = steps.filter(({ phase }) => phase === "create" || phase === "update");
  return attributeMembers(writes.flatMap(requestMembers)).some(({ name }) => name === attribute);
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

function endMark({ name, wire, tree }: Member): GoneMark | undefined {
  if (!STATE_NAME.test(snakeCase(wire)) || tree.kind !== "string") return undefined;
  const listed = tree.node.keywords?.enum;
  if (!Array.isArray(listed)) return { attribute: name, values: END_WORDS };
  const values = listed.filter(isOneOf(END_WORDS));
  return values.length > 0 ? { attribute: name, values } : undefined;
}

/** The marks that end the wait for a deleted object. A refresh cannot go by them, as a live object may have them. */
export function endMarksOf(context: Context, steps: ExpandedStep[]): GoneMark[] | undefined {
  const members = returnedMembers(inPhase(steps, "read").slice(0, 1));
  // The owner has said what the mark is.
  if (members.some(({ holder }) => context.get(holder, "gone"))) return undefined;
  const open = members.filter(({ holder }) => context.get(holder, "gone") !== false);
  const marks = open.flatMap((member) => endMark(member) ?? recognisedMark(member) ?? []);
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
  if (SAYS_REFUSED.test(description) || SPEAKS_OF_CALLER.test(description)) return [];
  return SAYS_GONE.test(description) ? [403] : [];
}
