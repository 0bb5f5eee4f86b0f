/** Runs a provider's callbacks. A name without a callback does nothing; an exception becomes an error that names it. */
import { messageOf } from "../base/error.ts";
import { isJsonObject, type Json, own, parseJson } from "../base/json.ts";
import type { Attribute, ObjectType, Type } from "../model/attribute.ts";
import type { AttributeContext, Callbacks, ModifierContext, Validator } from "../model/callbacks.ts";
import { InputError } from "../model/diagnostic.ts";
import {
  hasUnknown,
  isValueObject,
  type Path,
  pathText,
  UNKNOWN,
  type Value,
  type ValueObject,
} from "../model/value.ts";
import { asScalar } from "./compare/equivalence.ts";

/** Custom code failed. The message names it. */
export class CustomCodeError extends InputError {
  override name = "CustomCodeError";
}

/** What the modifiers of an attribute decided. */
export interface Modified {
  value: Value;
  /** Whether a change forces replacement, by the last modifier that said. */
  replace?: boolean;
  /** The name of the last modifier that gave a value. */
  by?: string;
}

/** The values of one attribute that its modifiers see. */
type ModifierValues = Pick<ModifierContext, "planned" | "configured" | "prior">;

/** A copy that custom code may change at will. */
function copy<T extends Value>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T;
  if (!isValueObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) as T;
}

/** Whether `value`, which custom code gave, is a value of `type`. */
function fits(type: Type, value: unknown): boolean {
  if (value === null || value === UNKNOWN) return true;
  switch (type.kind) {
    case "object":
      return isValueObject(value) && type.attributes.every(({ name, type }) => fits(type, own(value, name) ?? null));
    case "map":
      return isValueObject(value) && Object.values(value).every((item) => fits(type.element, item));
    case "list":
    case "set":
      return Array.isArray(value) && value.every((item) => fits(type.element, item));
    default:
      return asScalar(type, value) === value;
  }
}

/** Throws unless `value` fits the attribute at `path`. A later error would not name the callback. */
function requireFit(type: Type, value: unknown, path: Path): void {
  if (!fits(type, value)) throw new Error(`it gave a value that is not of the type of ${pathText(path)}`);
}

/** Custom types and validators are promised values that are neither null nor unknown in any part. */
function isWhollyKnown(value: Value): boolean {
  return value !== null && !hasUnknown(value);
}

/** The callbacks, for one request about one entity. Each method throws a `CustomCodeError` when a callback fails. */
export class CustomCode {
  // Copied once, as a copy for each call would make a long list quadratic.
  #config?: ValueObject;
  #state?: ValueObject | null;

  constructor(
    readonly callbacks: Callbacks,
    readonly type: ObjectType,
    readonly values: { config?: Value; prior?: Value },
  ) {}

  /** What the custom type and the validators of `attribute` find wrong with `value`. */
  check({ custom }: Attribute, value: Value, path: Path): string[] {
    if (!custom || !isWhollyKnown(value)) return [];
    const results: ReturnType<Validator>[] = [];
    if (custom.type !== undefined) {
      const type = own(this.callbacks.types, custom.type);
      results.push(this.#run(`type "${custom.type}"`, () => type?.validate?.(copy(value))));
    }
    for (const name of custom.validators ?? []) {
      const validator = own(this.callbacks.validators, name);
      results.push(this.#run(`validator "${name}"`, () => validator?.({ ...this.#context(path), value: copy(value) })));
    }
    return results.flat().filter((result) => typeof result === "string");
  }

  /** The custom default of `attribute`; `undefined` when it has none. */
  defaultOf({ custom, type }: Attribute, path: Path): Value | undefined {
    const name = custom?.fallback;
    if (name === undefined) return undefined;
    const label = `default "${name}"`;
    const value = this.#run(label, () => own(this.callbacks.defaults, name)?.(this.#context(path)));
    if (value !== undefined) this.#run(label, () => requireFit(type, value, path));
    return value;
  }

  /** Whether the custom type of `attribute` calls two values equivalent. */
  areEquivalent({ custom }: Attribute, a: Value, b: Value): boolean {
    if (!custom?.type) return false;
    if (!isWhollyKnown(a) || !isWhollyKnown(b)) return false;
    const type = own(this.callbacks.types, custom.type);
    const result = this.#run(`type "${custom.type}"`, () => type?.equal?.(copy(a), copy(b)));
    return result === true;
  }

  /** Runs the modifiers of `attribute` in order, each on what the one before planned. */
  modify({ custom, type }: Attribute, path: Path, values: ModifierValues): Modified {
    let modified: Modified = { value: values.planned };
    for (const name of custom?.modifiers ?? []) {
      const planned = modified.value;
      const result = this.#modifier(name, type, path, { ...values, planned });
      if (result.replace !== undefined) modified = { ...modified, replace: result.replace };
      if (result.value !== undefined) modified = { ...modified, value: result.value, by: name };
    }
    return modified;
  }

  /** `saved`, of version `from`, taken through each upgrader of `typeName` up to version `to`. */
  async upgrade(typeName: string, saved: Json, from: number, to: number): Promise<Json> {
    const upgraders = own(this.callbacks.upgraders, typeName) ?? {};
    const versions = Object.keys(upgraders).map(Number).filter((version) => version > from && version <= to);
    let state = saved;
    for (const version of versions.sort((a, b) => a - b)) {
      try {
        const next: unknown = isJsonObject(state) ? await upgraders[version](state) : state;
        if (!isJsonObject(next)) throw new Error("it did not return an object");
        // An upgrader may leave what JSON does not have, such as `undefined` or a `Date`.
        state = parseJson(JSON.stringify(next));
      } catch (cause) {
        throw this.#failure(`upgrader of ${typeName} to version ${version}`, cause);
      }
    }
    return state;
  }

  /** What one modifier asks for. */
  #modifier(name: string, type: Type, path: Path, values: ModifierValues): { value?: Value; replace?: boolean } {
    this.#state ??= copy(this.values.prior ?? null) as ValueObject | null;
    const context: ModifierContext = {
      ...this.#context(path),
      planned: copy(values.planned),
      configured: copy(values.configured),
      prior: copy(values.prior),
      state: this.#state,
    };
    const label = `modifier "${name}"`;
    const { value, replace } = this.#run(label, () => own(this.callbacks.modifiers, name)?.(context)) ?? {};
    if (value !== undefined) this.#run(label, () => requireFit(type, value, path));
    return { value, replace };
  }

  #context(path: Path): AttributeContext {
    this.#config ??= copy(this.values.config ?? {}) as ValueObject;
    return { path: pathText(path), config: this.#config };
  }

  /** Runs a callback that must be synchronous. `label` names it in the error. */
  #run<T>(label: string, callback: () => T): T {
    try {
      const result = callback();
      if (!(result instanceof Promise)) return result;
      // A rejection that nothing handles would end the process.
      result.catch(() => {});
      throw new Error("it returned a promise, but must answer at once");
    } catch (cause) {
      throw this.#failure(label, cause);
    }
  }

  #failure(label: string, cause: unknown): CustomCodeError {
    return new CustomCodeError(`The custom ${label} failed: ${messageOf(cause)}`, { cause });
  }
}
