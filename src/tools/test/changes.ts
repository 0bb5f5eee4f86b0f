/** Which values differ between two configurations, and whether a plan should notice. Pure. */
import { isConfigurable, isObservable, type ObjectType } from "../../model/attribute.ts";
import { member, sameValue, type Value } from "../../model/value.ts";

/** One value that a configuration sets anew. */
export interface Change {
  /** As a dotted path. */
  name: string;
  /** The earlier configuration sets it too. Otherwise it leaves the value to the server, and no change is drift. */
  wasConfigured: boolean;
  /** The document says that a read shows it. */
  isRead: boolean;
}

/** The values that `after` sets, and `before` does not set to the same. */
export function changesBetween(type: ObjectType, before: Value, after: Value): Change[] {
  return type.attributes.filter(isConfigurable).flatMap((attribute): Change[] => {
    const { name, type } = attribute;
    const [was, is]: Value[] = [member(before, name), member(after, name)];
    if (is === null || sameValue(was, is)) return [];
    const isRead = isObservable(attribute);
    if (type.kind !== "object") return [{ name, wasConfigured: was !== null, isRead }];
    return changesBetween(type, was, is).map((inner) => (
      { ...inner, name: `${name}.${inner.name}`, isRead: isRead && inner.isRead }
    ));
  });
}
