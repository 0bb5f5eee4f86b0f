/** Texts that stand for a value, or for some of its parts, when values are compared in bulk. They hold no secret. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { type Attribute, isCollection, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isEmpty } from "./empty.ts";
import { canonicalText, normalised } from "./equivalence.ts";

/** The parts of a value to look at: all of them, or these attributes of the object or of each element. */
export type Selection = true | { [name: string]: Selection };

function withoutSecrets(key: string, value: unknown): unknown {
  return soundsSecret(key) ? undefined : value;
}

/** What a fingerprint takes into account. */
export interface FingerprintOptions {
  /** The default is every part but the secrets. */
  selection?: Selection;
  /** Also ignores the order of lists, and what servers tidy in strings. */
  loose?: boolean;
}

/** A text that is equal for values whose selected parts mean the same. */
export function fingerprint(type: Type, value: unknown, options: FingerprintOptions = {}): string {
  const { selection = true, loose = false } = options;
  if (type.kind === "object" && isJsonObject(value)) {
    const part = ({ name, type, secret, hidden }: Attribute): string => {
      const inner = selection === true ? !secret && !hidden : own(selection, name);
      return inner ? fingerprint(type, own(value, name), { selection: inner, loose }) : "";
    };
    return `{${type.attributes.map(part).join(",")}}`;
  }
  if (isEmpty(type, value)) return "";
  if (isCollection(type)) {
    const entry = ([key, item]: [string, unknown]): string =>
      (type.kind === "map" ? JSON.stringify(key) : "") + fingerprint(type.element, item, options);
    const parts = Object.entries(value as object).map(entry);
    return `[${(type.kind === "list" && !loose ? parts : parts.sort()).join(",")}]`;
  }
  const format = "format" in type ? type.format : undefined;
  const text = isNumeric(value) ? numberText(value) : canonicalText(String(value), format, { guessFormat: true });
  if (format === "json" && selection === true) return JSON.stringify(tryParseJson(text) ?? text, withoutSecrets);
  return JSON.stringify(loose ? normalised(text) : text);
}

/** A short stand-in for the whole of `value`. It tells values apart; it does not protect them. */
export function digest(type: Type, value: unknown): string {
  const text = fingerprint(type, value);
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul((b << 5 | b >>> 27) ^ code, 0x85ebca6b);
  }
  return `${(a >>> 0).toString(36)}.${(b >>> 0).toString(36)}`;
}
