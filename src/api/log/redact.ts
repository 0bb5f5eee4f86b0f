/** Masks secrets in text that is to be shown or logged. */
import { isJsonObject, type Json, type JsonObject, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { soundsSecret } from "../../model/secret.ts";
import { decodeEntry, escapeComponent } from "../url.ts";

/** What stands in for a secret. */
export const MASK = "(sensitive)";

/** Shorter text would match by chance, so it is searched for only when it is known to be a secret. */
const SHORTEST_GUESSED_SECRET = 6;

/** Base64 encodes this many bytes at a time. */
const BASE64_GROUP = 3;

/** Headers that carry credentials under a name that does not sound secret. */
const CREDENTIAL_HEADER = /authorization|cookie|session|signature|-auth$/;

/** Headers that hold URLs, which may be signed. */
const URL_HEADER = /location$|^link$/;

/** The parameter that makes a signed URL a credential: `sig`, `X-Amz-Signature`. */
const SIGNATURE_PARAMETER = /^(.*[-_])?sig(nature)?$/i;

const URL_OR_PATH_WITH_QUERY = /^(https?:\/)?\/\S*\?/;

function isLongEnoughToGuess(text: string): boolean {
  return text.length >= SHORTEST_GUESSED_SECRET;
}

/**
 * The base64 of `secret` alone, and of its part in a longer text such as `user:secret`. That part depends on where the
 * secret starts within a group, and has only the groups that it shares with no neighbour.
 */
function base64Forms(secret: string): string[] {
  const bytes = new TextEncoder().encode(secret);
  const forms = [bytes.toBase64()];
  for (let start = 0; start < BASE64_GROUP; start++) {
    const leftOver = (bytes.length - start) % BASE64_GROUP;
    forms.push(bytes.subarray(start, bytes.length - leftOver).toBase64());
  }
  return forms.filter(isLongEnoughToGuess);
}

function toBase64Url(base64: string): string {
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}

/** The ways in which a request or a response may spell `secret`. */
function spellingsOf(secret: string): string[] {
  const inJson = JSON.stringify(secret).slice(1, -1);
  const inUrl = escapeComponent(secret);
  const inForm = new URLSearchParams({ "": secret }).toString().slice("=".length);
  const inBase64 = base64Forms(secret).flatMap((form) => [form, toBase64Url(form), encodeURIComponent(form)]);
  return [secret, inJson, inUrl, inForm, escapeHtml(secret), ...inBase64];
}

/**
 * `text` without any of `secrets`, also where they are escaped for JSON, a URL, a form or HTML, or are in base64.
 *
 * @example
 * redact("GET /?key=a%20b", ["a b"]) // "GET /?key=(sensitive)"
 */
export function redact(text: string, secrets: readonly string[]): string {
  const spellings = [...new Set(secrets)].filter(Boolean).flatMap(spellingsOf);
  const found = spellings.filter((spelling) => text.includes(spelling));
  if (found.length === 0) return text;
  // The longest goes first, or a secret that starts with another would keep its end.
  found.sort((a, b) => b.length - a.length);
  // All go in one pass, or a secret such as "sens" would be found inside an earlier mask.
  const pattern = found.map((spelling) => RegExp.escape(spelling)).join("|");
  return text.replace(new RegExp(pattern, "g"), MASK);
}

function mapValues(object: JsonObject, change: (value: Json, key: string) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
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

  /** A masker that also knows these names, and these values that may be secrets. */
  with(guessedSecrets: readonly string[], fields: readonly string[]): Masker {
    return new Masker([...this.#secrets, ...guessedSecrets.filter(isLongEnoughToGuess)], [...this.#fields, ...fields]);
  }

  /** `text` without the secrets known so far. */
  text(text: string): string {
    return redact(text, this.#secrets);
  }

  /** `value` with everything under a secret name masked, also in JSON or a URL that a string holds. */
  json(value: Json): Json {
    if (Array.isArray(value)) return value.map((item) => this.json(item));
    if (isJsonObject(value)) return mapValues(value, (member, key) => this.#member(key, member));
    if (typeof value !== "string") return value;
    const embedded = /^\s*[[{]/.test(value) ? tryParseJson(value) : undefined;
    if (embedded !== undefined) return JSON.stringify(this.json(embedded));
    if (URL_OR_PATH_WITH_QUERY.test(value)) return this.url(value);
    return value;
  }

  /** A query or a form, with the values of secret names masked. */
  form(text: string): string {
    return text.split("&").map((entry) => this.#formEntry(entry)).join("&");
  }

  /** A URL, without a user or password and with its query masked. */
  url(url: string): string {
    const withoutUser = url.replace(/^(\w+:\/\/)[^/?]*@/, "$1");
    return withoutUser.replace(/(?<=\?).*/s, (query) => this.form(query));
  }

  /** The value of a header as it may be shown. `name` is in lower case. */
  header(name: string, value: string): string {
    if (this.#isSecretName(name) || CREDENTIAL_HEADER.test(name)) return this.#hide(value);
    if (URL_HEADER.test(name)) return this.url(value);
    return value;
  }

  #member(key: string, value: Json): Json {
    if (this.#isSecretName(key)) return this.#hideAll(value);
    if (key === "errors" && isJsonObject(value)) return this.#errors(value);
    return this.json(value);
  }

  /** In `{"errors": {"password": "too short"}}` the keys name the fields at fault, and the values are messages. */
  #errors(errors: JsonObject): JsonObject {
    return mapValues(errors, (value, key) => {
      const isNested = key === "errors" && isJsonObject(value);
      return isNested ? this.#errors(value) : this.json(value);
    });
  }

  #formEntry(entry: string): string {
    const { name, value } = decodeEntry(entry);
    // A nested field is written `user[password]` or `user.password`.
    const parts = name.split(/[[\].]/);
    const isSecret = parts.some((part) => this.#isSecretName(part) || SIGNATURE_PARAMETER.test(part));
    if (!isSecret) return entry;
    const [escapedName] = entry.split("=");
    return `${escapedName}=${this.#hide(value)}`;
  }

  #isSecretName(name: string): boolean {
    return soundsSecret(name) || this.#fields.has(name.toLowerCase());
  }

  /** `value` with every string and number in it masked. */
  #hideAll(value: Json): Json {
    if (Array.isArray(value)) return value.map((item) => this.#hideAll(item));
    if (isJsonObject(value)) return mapValues(value, (member) => this.#hideAll(member));
    if (isNumeric(value)) return this.#hide(numberText(value));
    if (typeof value === "string") return this.#hide(value);
    return value;
  }

  /** Gives the mask, and remembers `value` in case it is echoed elsewhere. */
  #hide(value: string): string {
    if (isLongEnoughToGuess(value)) this.#secrets.push(value);
    return MASK;
  }
}
