/** Updates that name the fields which they change (Google's AIP-134). */
import type { Pointer, UpdateMask } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { Body } from "../schema/entity_root.ts";
import type { Member } from "../schema/tree.ts";
import { type ExpandedStep, returnedMembers } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";
import { bodyFields, entityPointer } from "./fields.ts";
import { freeParameters, takeOver } from "./own_inputs.ts";

/** A query spells a structured mask as `updateMask.fieldPaths`. */
const MASK_NAME = /^(update|field)_mask(_(field_)?paths)?$/;

function isMask({ wire, match }: Member): boolean {
  return !match && MASK_NAME.test(snakeCase(wire.replace(".", "_")));
}

/** Where the mask `member` takes a list of names: as itself, or in a property such as `paths`. */
function listIn({ tree }: Member): UpdateMask["list"] {
  if (tree.kind === "array") return [];
  const paths = tree.members.find((member) => member.tree.kind === "array");
  return paths && [paths.wire];
}

/** Whether `member` is a setting that the object keeps, as the `fieldMask` of an export is. */
function isOfObject(member: Member, steps: ExpandedStep[]): boolean {
  const isReturned = returnedMembers(inPhase(steps, "read")).some(({ wire }) => wire === member.wire);
  return isReturned && !/^update/i.test(member.wire);
}

/** The message whose fields a mask in `request` names. It stands right beside the mask, wherever the entity is. */
function objectBeside(request: Body, mask: Member): Pointer {
  const entity = entityPointer(request);
  if (entity.length > 0) return entity.slice(0, 1);
  const others = bodyFields(request).filter(({ member, pointer }) => pointer.length === 1 && member !== mask);
  return others.length === 1 && others[0].member.tree.kind === "object" ? others[0].pointer : [];
}

/** The mask of `step`, if it is an update that takes one. This changes that member, in a create too. */
export function maskOf(context: Context, step: ExpandedStep, steps: ExpandedStep[]): UpdateMask | undefined {
  const { request, phase } = step;
  if (!request?.member.flattened || phase === "delete") return undefined;
  const parameter = freeParameters(context, step).find(isMask);
  const property = bodyFields(request)
    .find(({ member, pointer }) => pointer.length === 1 && isMask(member) && !isOfObject(member, steps));
  const member = parameter ?? property?.member;
  if (!member) return undefined;
  takeOver(context, member);
  // Only what a create takes can have been an attribute.
  if (phase === "update") member.dropped ||= property !== undefined;
  return {
    place: parameter ? { in: parameter.in, name: parameter.wire } : { in: "body", pointer: property!.pointer },
    object: parameter ? entityPointer(request) : objectBeside(request, member),
    list: listIn(member),
  };
}
