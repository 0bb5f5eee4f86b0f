/** Calls a provider's callbacks. A name without one does nothing; an exception becomes an error that names it. */
import { redact } from "../api/log/redact.ts";
import { messageOf } from "../base/error.ts";
import { isJsonObject, type Json, own, parseJson } from "../base/json.ts";
import { type Attribute, isCollection, type ObjectType, type Type } from "../model/attribute.ts";
import type { Callbacks, ModifierContext } from "../model/callbacks.ts";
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
import { secretsIn } from "./secrets/find.ts";

/** Custom code failed. The message names it and holds no secret. */
export class CustomCodeError extends InputError {
  override name = "CustomCodeError";
}

/** What the modifiers of an attribute decided. */
export interface Modified {
  value: Value;
  replace?: boolean;
  /** The last one that changed the value. */
  by?: string;
}

/** A copy that custom code may change at will. */
function copy<T extends Value>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T;
  return isValueObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) as T
    : value;
}

function fits(type: Type, value: unknown): boolean {
  if (value === null || value === UNKNOWN) return true;
  if (type.kind === "object") {
    return isValueObject(value) && type.attributes.every(({ name, type }) => fits(type, own(value, name) ?? null));
  }
  if (!isCollection(type)) return asScalar(type, value) === value;
  const isKind = type.kind === "map" ? isValueObject(value) : Array.isArray(value);
  return isKind && Object.values(value as object).every((item) => fits(type.element, item));
}

/** The callbacks, for one request about one entity. */
export class CustomCode {
  // Copied once, as a copy for each call would make a long list quadratic.
  #config?: ValueObject;
  #state?: Value;

  constructor(
    readonly callbacks: Callbacks,
    readonly type: ObjectType,
    readonly values: { config?: Value; prior?: Value },
  ) {}

  /** What the validators and the type of `attribute` find wrong with `value`. */
  check({ custom }: Attribute, value: Value, path: Path): string[] {
    if (!custom || value === null || hasUnknown(value)) return [];
    const { validators, types } = this.callbacks;
    const answers = [
      this.#call("type", custom.type, () => own(types, custom.type ?? "")?.validate?.(copy(value))),
      ...(custom.validators ?? []).map((name) =>
        this.#call("validator", name, () => own(validators, name)?.({ ...this.#context(path), value: copy(value) }))
      ),
    ];
    return answers.flat().filter((answer) => typeof answer === "string").map((answer) => this.#masked(answer));
  }

  /** The custom default of `attribute`; `undefined` when it has none. */
  fallback({ custom, type }: Attribute, path: Path): Value | undefined {
    return this.#call("default", custom?.fallback, () => {
      const value = own(this.callbacks.defaults, custom?.fallback ?? "")?.(this.#context(path));
      if (value === undefined || fits(type, value)) return value;
      throw new Error(`it gave a value that is not of the type of ${pathText(path)}`);
    });
  }

  /** Whether the type of `attribute` takes two values for one. */
  equal({ custom }: Attribute, a: Value, b: Value): boolean {
    if (!custom?.type || a === null || b === null || hasUnknown(a) || hasUnknown(b)) return false;
    return this.#call(
      "type",
      custom.type,
      () => own(this.callbacks.types, custom.type ?? "")?.equal?.(copy(a), copy(b)),
    ) === true;
  }

  /** Runs the modifiers of `attribute` in order, each on what the one before planned. */
  modify(
    { custom, type }: Attribute,
    path: Path,
    at: Pick<ModifierContext, "planned" | "configured" | "prior">,
  ): Modified {
    return (custom?.modifiers ?? []).reduce<Modified>((last, name) =>
      this.#call("modifier", name, () => {
        const state = (this.#state ??= copy(this.values.prior ?? null)) as ValueObject | null;
        const values: typeof at = { planned: copy(last.value), configured: copy(at.configured), prior: copy(at.prior) };
        const { value, replace = last.replace } =
          own(this.callbacks.modifiers, name)?.({ ...this.#context(path), ...values, state }) ?? {};
        if (value === undefined) return { ...last, replace };
        if (fits(type, value)) return { value, replace, by: name };
        throw new Error(`it gave a value that is not of the type of ${pathText(path)}`);
      }) ?? last, { value: at.planned });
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
        state = parseJson(JSON.stringify(next));
      } catch (cause) {
        throw this.#failure(`upgrader of ${typeName} to version ${version}`, cause);
      }
    }
    return state;
  }

  #context(path: Path): { path: string; config: ValueObject } {
    this.#config ??= copy(this.values.config ?? {}) as ValueObject;
    return { path: pathText(path), config: this.#config };
  }

  #call<T>(kind: string, name: string | undefined, run: () => T): T | undefined {
    if (name === undefined) return undefined;
    try {
      const result = run();
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      throw new Error("it returned a promise, but must answer at once");
    } catch (cause) {
      throw this.#failure(`${kind} "${name}"`, cause);
    }
  }

  #failure(label: string, cause: unknown): CustomCodeError {
    return new CustomCodeError(`The custom ${label} failed: ${this.#masked(messageOf(cause))}`, { cause });
  }

  #masked(text: string): string {
    return redact(text, [this.values.config, this.values.prior].flatMap((value) => secretsIn(this.type, value)));
  }
}
