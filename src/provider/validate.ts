/** Validates a configuration against the model. Pure. Whatever depends on an unknown value waits. */
import {
  type Attribute,
  type CollectionType,
  isConfigurable,
  type ObjectType,
  type Relation,
  type Type,
} from "../model/attribute.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { canonicalJson, type Json } from "../model/json.ts";
import { hasUnknown, member, type Path, pathText, UNKNOWN, type Value } from "../model/value.ts";
import { checkCount, checkScalar } from "./checks.ts";

interface At {
  path: Path;
  /** Where Terraform can point: `path`, cut at the first set. */
  shown: Path | undefined;
  /** The objects that enclose this place, outermost first. */
  holders: Value[];
}

function isSet(value: Value): boolean {
  return value !== null && value !== UNKNOWN;
}

function related(holders: Value[], names: string[]): Value {
  const stack = [...holders];
  for (const name of names) {
    if (name !== "..") stack.push(member(stack.at(-1), name));
    else if (stack.length > 1) stack.pop();
  }
  return stack.at(-1) ?? null;
}

function checkRelation({ kind, paths }: Relation, name: string, value: Value, holders: Value[]): string | undefined {
  const others = paths.filter((path) => path.join() !== name)
    .map((path): { name: string; value: Value } => ({
      name: path.filter((step) => step !== "..").join("."),
      value: related(holders, path),
    }));
  const names = (test: (value: Value) => boolean): string =>
    others.filter((other) => test(other.value)).map(({ name }) => name).join(", ");
  if (kind === "requires") {
    const missing = names((other) => other === null);
    return isSet(value) && missing ? `can only be set together with ${missing}` : undefined;
  }
  if (isSet(value) && names(isSet)) return `cannot be set together with ${names(isSet)}`;
  const isNone = value === null && others.every((other) => other.value === null);
  return kind === "xor" && isNone ? `must be set, or else one of ${names(() => true)}` : undefined;
}

class Validator {
  readonly diagnostics: Diagnostic[] = [];

  #fail({ path, shown }: At, fault: string | undefined): void {
    if (fault === undefined) return;
    const detail = `${pathText(path) || "The configuration"} ${fault}.`;
    this.diagnostics.push({ severity: "error", summary: "Invalid attribute value", detail, path: shown ?? path });
  }

  value(type: Type, value: Value, at: At): void {
    if (!isSet(value)) return;
    if (type.kind === "object") this.#object(type, value, at);
    else if ("element" in type) this.#collection(type, value, at);
    else this.#fail(at, checkScalar(type, value));
  }

  #collection(type: CollectionType, value: Value, at: At): void {
    const { rules = {} } = type;
    const entries: [string, Value][] = Object.entries(value as object);
    if (type.kind === "map") {
      this.#fail(at, checkCount(entries.length, rules.minProperties, rules.maxProperties, "key"));
    } // Unknown elements of a set may turn out equal.
    else if (type.kind === "list" || !hasUnknown(value)) {
      this.#fail(at, checkCount(entries.length, rules.minItems, rules.maxItems, "element"));
    }
    if (rules.uniqueItems) {
      const known = entries.filter(([, item]) => !hasUnknown(item)).map(([, item]) => canonicalJson(item as Json));
      if (new Set(known).size < known.length) this.#fail(at, "must not have the same element twice");
    }
    const shown = at.shown ?? (type.kind === "set" ? at.path : undefined);
    for (const [key, item] of entries) {
      this.value(type.element, item, { ...at, shown, path: [...at.path, type.kind === "map" ? { key } : Number(key)] });
    }
  }

  #object(type: ObjectType, value: Value, at: At): void {
    const holders: Value[] = [...at.holders, value];
    const attributes = type.attributes.filter(isConfigurable);
    const values = attributes.map(({ name }) => member(value, name));
    attributes.forEach((attribute, index) =>
      this.#attribute(attribute, values[index], { ...at, holders, path: [...at.path, attribute.name] })
    );

    const variants = attributes.filter(({ variant }) => variant).map(({ name }) => name);
    const chosen = variants.filter((name) => isSet(member(value, name)));
    if (chosen.length > 1) this.#fail(at, `can set only one of ${chosen.join(", ")}`);
    if (type.needsVariant && variants.length && variants.every((name) => member(value, name) === null)) {
      this.#fail(at, `must set one of ${variants.join(", ")}`);
    }
    const isCountable = !values.includes(UNKNOWN) && !attributes.some(({ name }) => name === "additional_properties");
    if (type.rules && isCountable) {
      const count = attributes.filter((attribute, index) =>
        values[index] !== null || attribute.default !== undefined
      ).length;
      this.#fail(at, checkCount(count, type.rules.minProperties, type.rules.maxProperties, "attribute"));
    }
  }

  #attribute(attribute: Attribute, value: Value, at: At): void {
    // Terraform itself lets an explicit null through for a required attribute inside a nested one.
    if (value === null && (attribute.notNull || attribute.required && at.path.length > 1)) {
      this.#fail(at, "must be set");
    }
    if (isSet(value) && attribute.deprecated) {
      const detail = `${pathText(at.path)}: ${attribute.deprecated}`;
      this.diagnostics.push({
        severity: "warning",
        summary: "Deprecated attribute",
        detail,
        path: at.shown ?? at.path,
      });
    }
    for (const relation of attribute.relations ?? []) {
      this.#fail(at, checkRelation(relation, attribute.name, value, at.holders));
    }
    this.value(attribute.type, value, at);
  }
}

/** Everything that is wrong with `config`, and its deprecation warnings. */
export function validate(type: ObjectType, config: Value): Diagnostic[] {
  const validator = new Validator();
  validator.value(type, config, { path: [], shown: undefined, holders: [] });
  return validator.diagnostics;
}
