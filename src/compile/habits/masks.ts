/** Updates that name the fields which they change (Google's AIP-134). */
import type { UpdateMask } from "../../model/habits.ts";
import type { Context } from "../context.ts";
import type { Member } from "../schema/tree.ts";
import type { ExpandedStep } from "../steps/expand.ts";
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

/** The mask of `step`, if it is an update that takes one. This changes that member, in a create too. */
export function maskOf(context: Context, step: ExpandedStep): UpdateMask | undefined {
  const { request, phase } = step;
  if (!request?.member.flattened || phase === "delete") return undefined;
  const parameter = freeParameters(context, step).find(isMask);
  const property = bodyFields(request).find(({ member, pointer }) => pointer.length === 1 && isMask(member));
  const member = parameter ?? property?.member;
  if (!member) return undefined;
  takeOver(context, member);
  // Only what a create takes can have been an attribute.
  if (phase === "update") member.dropped ||= property !== undefined;
  return {
    place: parameter ? { in: parameter.in, name: parameter.wire } : { in: "body", pointer: property!.pointer },
    object: entityPointer(request),
    list: listIn(member),
  };
}
