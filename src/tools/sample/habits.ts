/** Keeps made-up values clear of an API's habits: of what the provider fills in, and of what means "deleted". */
import { type Attribute, isScalar, type ObjectType } from "../../model/attribute.ts";
import type { GoneMark, RequestPlace } from "../../model/habits.ts";
import type { Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { sameValue } from "../../model/value.ts";
import { scalars } from "./scalar.ts";

/** An update needs a second value, and a set may need a few more. */
const SAMPLES_KEPT = 4;

/** The marks of `resource`, with that of its soft-delete attribute. */
export function goneMarksOf({ goneMarks = [], softDelete }: Resource): GoneMark[] {
  return softDelete === undefined ? goneMarks : [...goneMarks, { attribute: softDelete }];
}

/** `type`, with `change` made to the attribute at `path`. */
export function withAttribute(
  type: ObjectType,
  [name, ...rest]: string[],
  change: (attribute: Attribute) => Attribute,
): ObjectType {
  const attributes = type.attributes.map((one) => {
    if (one.name !== name) return one;
    if (rest.length === 0) return change(one);
    return one.type.kind === "object" ? { ...one, type: withAttribute(one.type, rest, change) } : one;
  });
  return { ...type, attributes };
}

/** `attribute`, allowing only samples that are none of `marks`. */
function withoutValues(attribute: Attribute, marks: NonNullable<GoneMark["values"]>): Attribute {
  const { type } = attribute;
  if (!isScalar(type)) return attribute;
  const live = scalars(type, attribute).filter((value) => !marks.some((mark) => sameValue(mark, value)));
  const rules = { ...type.rules, enum: live.take(SAMPLES_KEPT).toArray() as typeof marks };
  return { ...attribute, type: { ...type, rules, otherRules: undefined } };
}

/** `type`, of which no sample has one of the listed values that mark an object of `resource` as deleted. */
export function liveType(resource: Resource, type: ObjectType = resource.type): ObjectType {
  return goneMarksOf(resource).reduce(
    (result, { attribute, values }) =>
      values ? withAttribute(result, [attribute], (one) => withoutValues(one, values)) : result,
    type,
  );
}

/** The attributes that the provider fills for `step`. Edition 1 lets users set some of them. */
function filledAttributes(step: Step): string[][] {
  const { precondition, version, mask } = step;
  const header: RequestPlace | undefined = precondition && { in: "header", name: precondition.header };
  const places = [header, mask?.place, version?.place].filter((place) => place !== undefined);
  const inputs = inputFields(step).filter(({ field }) =>
    places.some((place) =>
      place.in === "body"
        ? !field.in && field.wire === place.pointer.join("/")
        : field.in === place.in && field.wire === place.name
    )
  );
  return [...inputs.map(({ path }) => path), precondition?.attribute, version?.attribute]
    .filter((path) => path !== undefined);
}

/** `type`, of which no sample sets a version, an entity tag or a mask, or says that the object is deleted. */
export function withoutHabitValues(resource: Resource, type: ObjectType): ObjectType {
  const filled = [...resource.create, ...resource.update, ...resource.delete].flatMap(filledAttributes);
  const anyValueMarks = goneMarksOf(resource).filter(({ values }) => !values).map(({ attribute }) => [attribute]);
  const unsettable = (one: Attribute): Attribute => one.notNull ? one : { ...one, optional: false };
  return [...filled, ...anyValueMarks]
    .reduce((result, path) => withAttribute(result, path, unsettable), liveType(resource, type));
}
