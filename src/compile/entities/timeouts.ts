/** The attribute through which users bound the phases of a resource. */
import type { Attribute, ObjectType } from "../../model/attribute.ts";
import { PHASES } from "../annotations/entities.ts";
import { uniqueName } from "../schema/names.ts";

/** Adds the attribute to `root` and gives its name. No request carries it, so a change to it is only recorded. */
export function addTimeouts(root: ObjectType): string {
  const taken = new Set(root.attributes.map(({ name }) => name));
  const name = uniqueName(taken.has("timeouts") ? "operation_timeouts" : "timeouts", taken);
  const attributes = PHASES["terraform-resource"].map((phase): Attribute => ({
    name: phase,
    type: { kind: "string", format: "duration" },
    description: `How long the ${phase} may take, such as "30s" or "1h30m".`,
    optional: true,
  }));
  const description = "Time limits for each phase, with all its calls and waits.";
  root.attributes.push({ name, type: { kind: "object", attributes }, description, optional: true });
  return name;
}
