/** The inputs of a write that the provider fills by itself, such as `If-Match`. */
import type { Context } from "../context.ts";
import { isAnnotatedParameter } from "../schema/parameter_kinds.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import type { Member } from "../schema/tree.ts";
import type { ExpandedStep } from "../steps/expand.ts";

/** The parameters of `step` of which neither the owner nor the provider's settings have said anything. */
export function freeParameters(context: Context, { parameters }: ExpandedStep): ParameterMember[] {
  return parameters.filter((one) => one.in !== "path" && !one.global && !isAnnotatedParameter(context, one.source));
}

/** Takes `member` out of the user's hands. An edition that has an attribute for it keeps that, as an optional one. */
export function takeOver(context: Context, member: Member): void {
  member.required = false;
  if (context.compatibility.keepsCallOptionsOutOfEntities) member.dropped = true;
}
