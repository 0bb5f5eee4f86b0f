/**
 * Data sources under `Compatibility.keepsMatchTargetsComputed`. With the parameter `book_id` matched to the returned
 * `id`, nothing could set `id`. So the match is undone, and `book_id` gets an attribute of its own.
 */
import type { ObjectType } from "../../model/attribute.ts";
import type { Context } from "../context.ts";
import { type ExpandedStep, returnedMembers } from "../steps/expand.ts";

/** Undoes the matches of the first step's parameters to returned root attributes. Gives the parameters' names. */
export function detachMatches(steps: ExpandedStep[]): string[] {
  const returned = new Set(returnedMembers(steps).map(({ name }) => name));
  const detached: string[] = [];
  for (const parameter of steps[0].parameters) {
    if (parameter.match?.length !== 1 || !returned.has(parameter.match[0])) continue;
    // Under its own name it would change the flags of another returned attribute.
    if (returned.has(parameter.name)) continue;
    parameter.match = undefined;
    detached.push(parameter.name);
  }
  return detached;
}

/** The generated schema lacks the `detached` attributes, and may gain only optional ones. Validation asks for them. */
export function makeDetachedOptional(context: Context, root: ObjectType, detached: string[]): void {
  for (const attribute of root.attributes) {
    if (!attribute.required || !detached.includes(attribute.name)) continue;
    attribute.required = false;
    attribute.optional = true;
    attribute.notNull = true;
    const text = "A project of late 2024 gains only optional attributes, so validation asks for it instead.";
    context.trace?.note([attribute.name], { flag: "required", holds: false, text, places: [] });
  }
}
