/** Validates a configuration against the model. Pure. A check that needs an unknown value waits until it is known. */
import { canonicalJson, type Json } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  isObservable,
  nestedObject,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { hasUnknown, member, type Path, pathText, UNKNOWN, type Value } from "../../model/value.ts";
import type { CustomCode } from "../custom_code.ts";
import { checkCount, judgeScalar } from "./rules.ts";
import { checkRelation, isKnownAndSet } from "./validate_relations.ts";

/** How to validate. */
export interface ValidateOptions {
  /** The configuration is a resource's. */
  managed?: boolean;
  /** False for a Terraform that would store a write-only argument. */
  writeOnlyAllowed?: boolean;
  custom?: CustomCode;
}

/** Everything that is wrong with `config`, and its deprecation warnings. Throws a `CustomCodeError`. */
export function validate(type: ObjectType, config: Value, options: ValidateOptions = {}): Diagnostic[] {
  const validator = new Validator(options);
  validator.value(type, config, { path: [], holders: [] });
  return validator.diagnostics;
}

/** Where a value stands in the configuration. */
interface Position {
  path: Path;
  /** The outermost set or sensitive map around it. Terraform cannot be pointed at an element of either. */
  opaqueCollection?: Path;
  /** The objects that enclose it, outermost first. */
  holders: Value[];
  /** Inside a sensitive attribute, where map keys are secret too. */
  sensitive?: boolean;
  /** Inside a plain Terraform type, whose objects must spell out every attribute, even a read-only one. */
  plain?: boolean;
}

/** One walk over a configuration. */
class Validator {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly options: ValidateOptions) {}

  value(type: Type, value: Value, at: Position): void {
    if (!isKnownAndSet(value)) return;
    if (type.kind === "object") this.#object(type, value, at);
    else if (isCollection(type)) this.#collection(type, value, at);
    else this.#scalar(type, value, at);
  }

  #scalar(type: ScalarType, value: Value, at: Position): void {
    const finding = judgeScalar(type, value);
    if (finding?.kind === "unchecked") this.#warn(at, "Unchecked attribute value", sentence(at, finding.message));
    else this.#fail(at, finding?.message);
  }

  #collection(type: CollectionType, value: Value, at: Position): void {
    const entries: [string, Value][] = Object.entries(value as object);
    const elements = entries.map(([, element]) => element);
    this.#fail(at, checkSize(type, elements));
    this.#fail(at, checkUnique(type, elements));
    for (const [key, element] of entries) this.value(type.element, element, elementPosition(type, at, key));
  }

  #object(type: ObjectType, value: Value, at: Position): void {
    const holders: Value[] = [...at.holders, value];
    const positionOf = (name: string): Position => ({ ...at, holders, path: [...at.path, name] });
    const configurable = type.attributes.filter(isConfigurable);
    for (const attribute of configurable) {
      this.#attribute(attribute, member(value, attribute.name), positionOf(attribute.name));
    }
    if (!at.plain) {
      for (const { name } of setButReadOnly(type, value)) {
        this.#fail(positionOf(name), "is read-only, so it cannot be set");
      }
    }
    this.#fail(at, checkVariants(type, configurable, value));
    this.#fail(at, checkAttributeCount(type, configurable, value));
  }

  #attribute(attribute: Attribute, value: Value, at: Position): void {
    this.#fail(at, checkRequired(attribute, value, this.options));
    this.#fail(at, checkWriteOnly(attribute, value, this.options));
    for (const message of this.options.custom?.check(attribute, value, at.path) ?? []) {
      this.#fail(at, `is not valid: ${message.replace(/\.$/, "")}`);
    }
    if (attribute.deprecated && isKnownAndSet(value)) {
      this.#warn(at, "Deprecated attribute", `${pathText(at.path)}: ${attribute.deprecated}`);
    }
    for (const relation of attribute.relations ?? []) {
      this.#fail(at, checkRelation(relation, { name: attribute.name, value }, at.holders));
    }
    this.value(attribute.type, value, {
      ...at,
      sensitive: at.sensitive || attribute.sensitive,
      plain: at.plain || !nestedObject(attribute.type),
    });
  }

  /** Adds an error, if a check gave a `fault`. */
  #fail(at: Position, fault: string | undefined): void {
    if (fault === undefined) return;
    const detail = sentence(at, fault);
    this.diagnostics.push({ severity: "error", summary: "Invalid attribute value", detail, path: pointedAt(at) });
  }

  #warn(at: Position, summary: string, detail: string): void {
    this.diagnostics.push({ severity: "warning", summary, detail, path: pointedAt(at) });
  }
}

function sentence(at: Position, predicate: string): string {
  const subject = pathText(at.path) || "The configuration";
  return `${subject} ${predicate}.`;
}

/**
 * The path to give Terraform. It finds the line of a root attribute, or of one element of it. For a deeper path it
 * shows the resource's first line, or a root attribute that has the same name as the last step.
 */
function pointedAt(at: Position): Path {
  const path = at.opaqueCollection ?? at.path;
  const isInElement = typeof path[1] !== "string";
  return path.slice(0, isInElement ? 2 : 1);
}

/** The position of the element at `key`, which is an index for a list or set. */
function elementPosition(type: CollectionType, at: Position, key: string): Position {
  const into = (step: Path[number]): Position => ({ ...at, path: [...at.path, step] });
  const opaqueCollection = at.opaqueCollection ?? at.path;
  if (type.kind === "list") return into(Number(key));
  if (type.kind === "set") return { ...into(Number(key)), opaqueCollection };
  if (at.sensitive) return { ...into({ key: "(sensitive)" }), opaqueCollection };
  return into({ key });
}

function checkSize({ kind, rules = {} }: CollectionType, elements: Value[]): string | undefined {
  if (kind === "map") return checkCount(elements.length, "key", { min: rules.minProperties, max: rules.maxProperties });
  // Unknown elements of a set may turn out equal, and merge.
  if (kind === "set" && hasUnknown(elements)) return undefined;
  return checkCount(elements.length, "element", { min: rules.minItems, max: rules.maxItems });
}

function checkUnique({ rules }: CollectionType, elements: Value[]): string | undefined {
  if (!rules?.uniqueItems) return undefined;
  const known = elements.filter((element) => !hasUnknown(element));
  const distinct = new Set(known.map((element) => canonicalJson(element as Json)));
  return distinct.size < known.length ? "must not have the same element twice" : undefined;
}

function setButReadOnly(type: ObjectType, value: Value): Attribute[] {
  return type.attributes.filter((attribute) => !isConfigurable(attribute) && member(value, attribute.name) !== null);
}

function checkVariants(type: ObjectType, configurable: Attribute[], value: Value): string | undefined {
  const variants = configurable.filter(({ variant }) => variant).map(({ name }) => name);
  const chosen = variants.filter((name) => isKnownAndSet(member(value, name)));
  if (chosen.length > 1) return `can set only one of ${chosen.join(", ")}`;
  if (!type.needsVariant || variants.length === 0) return undefined;
  const areAllUnset = variants.every((name) => member(value, name) === null);
  return areAllUnset ? `must set one of ${variants.join(", ")}` : undefined;
}

function checkAttributeCount({ rules }: ObjectType, configurable: Attribute[], value: Value): string | undefined {
  if (!rules) return undefined;
  if (configurable.some(({ name }) => member(value, name) === UNKNOWN)) return undefined;
  // A default is sent too, so the API counts it.
  const sent = configurable.filter(({ name, default: fallback }) =>
    member(value, name) !== null || fallback !== undefined
  );
  return checkCount(sent.length, "attribute", { min: rules.minProperties, max: rules.maxProperties });
}

/** Terraform itself lets an explicit null through for a required attribute. */
function checkRequired(attribute: Attribute, value: Value, { managed }: ValidateOptions): string | undefined {
  if (value !== null) return undefined;
  if (!attribute.required && !attribute.notNull) return undefined;
  // The configuration that an import generates has null for each value that cannot be read. The planner judges those,
  // since it knows whether the object exists.
  if (managed && !isObservable(attribute)) return undefined;
  return "must be set";
}

function checkWriteOnly(attribute: Attribute, value: Value, options: ValidateOptions): string | undefined {
  if (!attribute.writeOnly || value === null || options.writeOnlyAllowed !== false) return undefined;
  return "is write-only, which needs Terraform or OpenTofu 1.11 or later";
}
