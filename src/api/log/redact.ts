/** Masks secrets in text that is to be shown or logged. */
import { isJsonObject, type Json, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { soundsSecret } from "../../model/secret.ts";

/** What stands in for a secret. */
export const MASK = "(sensitive)";

/** Anything shorter would match by chance, so it is not searched for unless it is known to be a secret. */
const SHORTEST_CLUE = 6;

/** `secret` in base64: alone, and at each of the three offsets that it can have in a longer text. */
function base64Spellings(secret: string): string[] {
  const bytes = new TextEncoder().encode(secret);
  const inner = [0, 1, 2].map((skip) => bytes.subarray(skip, bytes.length - (bytes.length - skip) % 3).toBase64());
  return [bytes.toBase64(), ...inner].filter((text) => text.length >= SHORTEST_CLUE)
    .flatMap((
      text,
    ) => [text, text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), encodeURIComponent(text)]);
}

/** `text` without any of `secrets`, also where they are escaped for JSON, a URL, a form or HTML, or are in base64. */
export function redact(text: string, secrets: readonly string[]): string {
  const spellings = [...new Set(secrets)].filter(Boolean).flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(secret.toWellFormed()),
    new URLSearchParams({ "": secret }).toString().slice(1),
    secret.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;"),
    ...base64Spellings(secret),
  ]).filter((spelling) => text.includes(spelling));
  if (!spellings.length) return text;
  const pattern = spellings.sort((a, b) => b.length - a.length).map((spelling) => RegExp.escape(spelling)).join("|");
  return text.replace(new RegExp(pattern, "g"), MASK);
}

/** Masks the parts of one call. A value that it masks for its name is masked from then on in {@link Masker.text}. */
export class Masker {
  readonly #secrets: string[];
  readonly #fields: Set<string>;

  /** `fields` are names that hold secrets, besides those that sound as if they do. */
  constructor(secrets: readonly string[], fields: readonly string[] = []) {
    this.#secrets = [...secrets];
    this.#fields = new Set(fields.map((name) => name.toLowerCase()));
  }

  /** A masker that knows these secrets and names too. */
  with(secrets: readonly string[], fields: readonly string[]): Masker {
    const clues = secrets.filter(({ length }) => length >= SHORTEST_CLUE);
    return new Masker([...this.#secrets, ...clues], [...this.#fields, ...fields]);
  }

  /** `text` without the secrets known so far. */
  text(text: string): string {
    return redact(text, this.#secrets);
  }

  /** `value` with everything under a secret name masked, also in JSON that a string holds. */
  json(value: Json, secret = false, parent = ""): Json {
    if (Array.isArray(value)) return value.map((item) => this.json(item, secret));
    if (isNumeric(value)) return secret ? this.#hide(numberText(value)) : value;
    if (isJsonObject(value)) {
      // The keys of `errors` name the fields at fault, and its values are messages.
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [
          key,
          this.json(item, secret || parent !== "errors" && this.#isSecret(key), key),
        ]),
      );
    }
    if (typeof value !== "string") return value;
    if (secret) return this.#hide(value);
    const inner = /^\s*[[{]/.test(value) ? tryParseJson(value) : undefined;
    if (inner !== undefined) return JSON.stringify(this.json(inner));
    return /^(https?:\/)?\/\S*\?/.test(value) ? this.url(value) : value;
  }

  /** A query or a form, with the values of secret names masked. */
  form(text: string): string {
    return text.split("&").map((entry) => {
      const [name, value] = [...new URLSearchParams(entry)][0] ?? ["", ""];
      const secret = name.split(/[[\].]/).some((part) => this.#isSecret(part) || /^(.*[-_])?sig(nature)?$/i.test(part));
      return secret ? `${entry.split("=")[0]}=${this.#hide(value)}` : entry;
    }).join("&");
  }

  /** An address, without a user or password and with its query masked. */
  url(address: string): string {
    return address.replace(/^(\w+:\/\/)[^/?]*@/, "$1").replace(/(?<=\?).*/s, (query) => this.form(query));
  }

  /** The value of a header as it may be shown. */
  header(name: string, value: string): string {
    const secret = this.#isSecret(name) || /authorization|cookie|session|signature|-auth$/.test(name);
    return secret ? this.#hide(value) : /location$|^link$/.test(name) ? this.url(value) : value;
  }

  #isSecret(name: string): boolean {
    return soundsSecret(name) || this.#fields.has(name.toLowerCase());
  }

  #hide(value: string): string {
    if (value.length >= SHORTEST_CLUE) this.#secrets.push(value);
    return MASK;
  }
}
