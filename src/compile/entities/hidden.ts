/** Hides attributes that only carry values to a step, and that users neither set nor see. */
import { isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";

/** Hides what the responses of an action add, since Terraform gives an action no outputs. */
export function hideOutputs({ attributes }: ObjectType): void {
  for (const attribute of attributes) {
    const inner = nestedObject(attribute.type);
    if (!isConfigurable(attribute)) attribute.hidden = true;
    else if (inner) hideOutputs(inner);
  }
}

/** Hides the page, offset or cursor of a list, which always goes through every page. */
export function hidePagePosition(root: ObjectType, step: Step): void {
  const position = step.paging?.position;
  if (!position) return;
  const input = inputFields(step).find(({ field }) => field.wire === position.name && field.in === position.in);
  const attribute = root.attributes.find(({ name }) => name === input?.path[0]);
  if (attribute) attribute.hidden = true;
}
