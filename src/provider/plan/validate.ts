/** Validates a configuration against the model. Pure. Whatever depends on an unknown value waits. */
import { canonicalJson, type Json } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  nestedObject,
  type ObjectType,
  type Relation,
  type Type,
} from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { hasUnknown, member, type Path, pathText, UNKNOWN, type Value } from "../../model/value.ts";
import type { CustomCode } from "../custom_code.ts";
import { checkCount, checkScalar, UNCHECKED } from "./rules.ts";

interface At {
  path: Path;
  /** `path`, cut at the first set or sensitive map, when there is one. */
  shown: Path | undefined;
  /** The objects that enclose this place, outermost first. */
  holders: Value[];
  /** Inside a sensitive attribute, where map keys are secret too. */
  sensitive?: boolean;
  /** Inside a plain Terraform type, whose objects must spell out every attribute. */
  plain?: boolean;
}

/**
 * Terraform finds the line of a root attribute, or of one element of it. For a deeper path it shows the resource's first
 * line, or a root attribute that has the same name as the last step.
 */
function pointedAt({ path, shown = path }: At): Path {
  return shown.slice(0, typeof shown[1] === "string" ? 1 : 2);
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
  const isItself = (path: string[]): boolean =>
    path.filter((step) => holders.length > 1 || step !== "..").join() === name;
  const others = paths.filter((path) => !isItself(path))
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

/** How to validate. */
export interface ValidateOptions {
  /** The configuration is a resource's. */
  managed?: boolean;
  /** False for a Terraform that would store a write-only argument. */
  writeOnlyAllowed?: boolean;
  custom?: CustomCode;
}

class Validator {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly options: ValidateOptions) {}

  #fail(at: At, fault: string | undefined): void {
    if (fault === undefined) return;
    const detail = `${pathText(at.path) || "The configuration"} ${fault}.`;
    const heading = fault === UNCHECKED
      ? { severity: "warning", summary: "Unchecked attribute value" } as const
      : { severity: "error", summary: "Invalid attribute value" } as const;
    this.diagnostics.push({ ...heading, detail, path: pointedAt(at) });
  }

  value(type: Type, value: Value, at: At): void {
    if (!isSet(value)) return;
    if (type.kind === "object") this.#object(type, value, at);
    else if (isCollection(type)) this.#collection(type, value, at);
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
    const hidesKeys = type.kind === "map" && at.sensitive;
    const shown = at.shown ?? (type.kind === "set" || hidesKeys ? at.path : undefined);
    for (const [key, item] of entries) {
      const step = type.kind === "map" ? { key: hidesKeys ? "(sensitive)" : key } : Number(key);
      this.value(type.element, item, { ...at, shown, path: [...at.path, step] });
    }
  }

  #object(type: ObjectType, value: Value, at: At): void {
    const holders: Value[] = [...at.holders, value];
    const attributes = type.attributes.filter(isConfigurable);
    const values = attributes.map(({ name }) => member(value, name));
    attributes.forEach((attribute, index) =>
      this.#attribute(attribute, values[index], { ...at, holders, path: [...at.path, attribute.name] })
    );

    for (const attribute of at.plain ? [] : type.attributes) {
      if (isConfigurable(attribute) || member(value, attribute.name) === null) continue;
      this.#fail({ ...at, path: [...at.path, attribute.name] }, "is read-only, so it cannot be set");
    }

    const variants = attributes.filter(({ variant }) => variant).map(({ name }) => name);
    const chosen = variants.filter((name) => isSet(member(value, name)));
    if (chosen.length > 1) this.#fail(at, `can set only one of ${chosen.join(", ")}`);
    if (type.needsVariant && variants.length && variants.every((name) => member(value, name) === null)) {
      this.#fail(at, `must set one of ${variants.join(", ")}`);
    }
    if (type.rules && !values.includes(UNKNOWN)) {
      const count = attributes.filter((attribute, index) =>
        values[index] !== null || attribute.default !== undefined
      ).length;
      this.#fail(at, checkCount(count, type.rules.minProperties, type.rules.maxProperties, "attribute"));
    }
  }

  #attribute(attribute: Attribute, value: Value, at: At): void {
    // Terraform itself lets an explicit null through. The configuration that an import generates has one for each
    // value that cannot be read, so for those the planner decides.
    const isDeferred = this.options.managed && (attribute.secret || !attribute.readable);
    if (value === null && (attribute.notNull || attribute.required) && !isDeferred) this.#fail(at, "must be set");
    if (value !== null && attribute.writeOnly && this.options.writeOnlyAllowed === false) {
      this.#fail(at, "is write-only, which needs Terraform or OpenTofu 1.11 or later");
    }
    for (const fault of this.options.custom?.check(attribute, value, at.path) ?? []) {
      this.#fail(at, `is not valid: ${fault.replace(/\.$/, "")}`);
    }
    if (isSet(value) && attribute.deprecated) {
      const detail = `${pathText(at.path)}: ${attribute.deprecated}`;
      this.diagnostics.push({
        severity: "warning",
        summary: "Deprecated attribute",
        detail,
        path: pointedAt(at),
      });
    }
    for (const relation of attribute.relations ?? []) {
      this.#fail(at, checkRelation(relation, attribute.name, value, at.holders));
    }
    this.value(attribute.type, value, {
      ...at,
      sensitive: at.sensitive || attribute.sensitive,
      plain: at.plain || !nestedObject(attribute.type),
    });
  }
}

/** Everything that is wrong with `config`, and its deprecation warnings. Throws a `CustomCodeError`. */
export function validate(type: ObjectType, config: Value, options: ValidateOptions = {}): Diagnostic[] {
  const validator = new Validator(options);
  validator.value(type, config, { path: [], shown: undefined, holders: [] });
  return validator.diagnostics;
}
