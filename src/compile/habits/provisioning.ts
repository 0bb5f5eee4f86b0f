/** Writes whose progress shows in the object itself, as the `provisioningState` of Azure's long-running operations. */
import type { JobState } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { pathPattern } from "../path_template.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { responseSchema, schemaFields } from "./fields.ts";
import { isWaitOwn } from "./jobs.ts";

const STATE_NAME = /^(properties\.)?provisioning_state$/;

const PENDING = ["Accepted", "Pending", "InProgress", "Creating", "Provisioning", "Updating"];

/** The convention has only three states that end the work, but some APIs rest in one such as `Running` or `Ready`. */
function soundsPending(state: string): boolean {
  return /ing$/i.test(state) && !/^running$/i.test(state);
}

/** How the object tells that the write `step` has ended, if that writes it at the path of its read. */
export function provisioningOf(context: Context, step: ExpandedStep, steps: ExpandedStep[]): JobState | undefined {
  const read = inPhase(steps, "read").at(0);
  if (!read || read.options.polling || step.phase === "delete" || isWaitOwn(context, step, steps)) return undefined;
  const { method, path } = step.operation;
  if (!["PUT", "PATCH"].includes(method) || pathPattern(path) !== pathPattern(read.operation.path)) return undefined;

  const fields = schemaFields(context, responseSchema(context, read.operation, "200"), 2);
  const field = fields.find(({ name, node }) => STATE_NAME.test(name) && node.type === "string");
  if (!field) return undefined;
  const listed = field.node.keywords?.enum;
  const states = Array.isArray(listed) ? listed.map(String) : [];
  return {
    pointer: field.pointer,
    succeeded: ["Succeeded"],
    failed: ["Failed", "Canceled", "Cancelled"],
    pending: [...new Set([...PENDING, ...states.filter(soundsPending)])],
  };
}
