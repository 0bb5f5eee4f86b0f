/** Which values differ between two configurations, and whether a plan should notice. Pure. */
import { isCollection, isConfigurable, isObservable, type ObjectType, type Type } from "../../model/attribute.ts";
import { member, sameValue, type Value } from "../../model/value.ts";
import { fingerprint, type Selection } from "../../provider/compare/fingerprint.ts";

/** One value that two configurations set differently. */
export interface Change {
  /** Attribute names from the root. */
  path: string[];
  /** The document says that a read shows it. */
  isRead: boolean;
}

/** The values that both `before` and `after` set, and not to the same. */
export function changesBetween(type: ObjectType, before: Value, after: Value): Change[] {
  return type.attributes.filter(isConfigurable).flatMap((attribute): Change[] => {
    const { name, type } = attribute;
    const [was, is]: Value[] = [member(before, name), member(after, name)];
    if (was === null || is === null || sameValue(was, is)) return [];
    const isRead = isObservable(attribute);
    if (type.kind === "object") {
      return changesBetween(type, was, is).map((inner) => ({
        path: [name, ...inner.path],
        isRead: isRead && inner.isRead,
      }));
    }
    const selection = readableParts(type);
    const differsInWhatIsRead = fingerprint(type, was, { selection }) !== fingerprint(type, is, { selection });
    return [{ path: [name], isRead: isRead && differsInWhatIsRead }];
  });
}

/** The parts of a value of `type` that users set, and that a read returns. */
export function readableParts(type: Type, isReadable = isObservable): Selection {
  if (isCollection(type)) return readableParts(type.element, isReadable);
  if (type.kind !== "object") return true;
  const readable = type.attributes.filter((attribute) => isConfigurable(attribute) && isReadable(attribute));
  return Object.fromEntries(readable.map(({ name, type }) => [name, readableParts(type, isReadable)]));
}
