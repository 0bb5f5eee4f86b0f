/** Masks secrets in text that is to be shown or logged. */
import { isJsonObject, isTooDeepJson, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isCredentialHeader, namesLabel, soundsSecret } from "../../model/secret.ts";
import { decodeEntry } from "../url.ts";
import type { Span } from "./readings.ts";
import { findSecrets, isShort } from "./search.ts";

/** What stands in for a secret. */
export const MASK = "(sensitive)";

/** A value under a name that the document marks as secret is looked for elsewhere from this length, that of a PIN. */
const SHORTEST_DECLARED_SECRET = 4;

/** No nesting of escapes that is met in practice writes one character as more than this many. */
const LONGEST_ESCAPE = 100;

/** What lies deeper is masked whole. JSON in a string adds its levels to those around it, and the stack has an end. */
const DEEPEST_SHOWN = 100;

/** A sentence of three words or more, or the end of one that starts with a field's name, as in `is too short`. */
const COMPLAINT = /^\p{Lu}\S*( \S+){2,}\.$|^(is|has|must|can't|doesn't) \w/u;

/** Headers that hold URLs, which may be signed. */
const URL_HEADER = /location$|^link$/;

/** The parameter that makes a signed URL a credential: `sig`, `X-Amz-Signature`. */
const SIGNATURE_PARAMETER = /^(.*[-_])?sig(nature)?$/i;

const URL_OR_PATH_WITH_QUERY = /^(https?:\/)?\/\S*\?/;

/** The password in a connection string such as `postgres://app:password@db`. */
const URL_PASSWORD = /^([\w+:]+:\/\/[^:/@\s]*:)([^/\s]+)@/;

/** `<name>value`, `'name': 'value'`, `name="value"` and `name=value`. The groups: all before the value, name, value. */
const NAMED_VALUES = [
  /(<(?:\w+:)?([\w-]+)>)([^<]+)(?=<\/)/g,
  /((?<![\w-])([\w-]+)['"]? ?(?:=>|[:=]) ?')([^']+)(?=')/g,
  /((?<![\w-])([\w-]+)['"]? ?(?:=>|[:=]) ?")([^"]+)(?=")/g,
  /((?<![\w-])([\w-]+)=)([^\s&'",;<>()?]+)/g,
];

/** How much of a text is shown. */
export interface Excerpt {
  /** Only this many characters of the original. A secret that lies across the cut is masked whole. */
  limit?: number;
}

/** A text may be masked twice, and a secret such as "sensitive" must not be found in the masks of the first time. */
function isInsideMask(text: string, { start, end }: Span): boolean {
  return text.slice(Math.max(0, end - MASK.length), start + MASK.length).includes(MASK);
}

/**
 * `text` without any of `secrets`, also where they are escaped for JSON, a URL, a form or HTML, in any mix and
 * nesting, or are in base64. A short secret is masked only as a word.
 *
 * @example
 * redact("GET /?key=a%2520b", ["a b"]) // "GET /?key=(sensitive)"
 * redact("expired key x", ["x"]) // "expired key (sensitive)"
 */
export function redact(text: string, secrets: readonly string[], { limit = Infinity }: Excerpt = {}): string {
  const longest = secrets.reduce((most, { length }) => Math.max(most, length), 0);
  const searched = text.slice(0, limit + longest * LONGEST_ESCAPE);
  const spans = [...findSecrets(searched, secrets)].filter((span) => span.start < limit && !isInsideMask(text, span));
  spans.sort((a, b) => a.start - b.start);
  let shown = "";
  let position = 0;
  for (const { start, end } of spans) {
    // Secrets that overlap share one mask.
    if (start >= position) shown += text.slice(position, start) + MASK;
    position = Math.max(position, end);
  }
  return shown + text.slice(position, Math.max(position, limit));
}

function mapValues(object: JsonObject, change: (value: Json, key: string) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** In `{"password": ["This password is too common."]}` the key names the field at fault, and holds no secret. */
function isComplaints(value: Json): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && COMPLAINT.test(item));
}

/** Masks the parts of a call or a diagnostic. A value that it masks for its name is masked from then on in {@link Masker.text}. */
export class Masker {
  readonly #secrets: Set<string>;
  readonly #fields: Set<string>;
  /** How many arrays and objects stand around the value that is being masked. */
  #depth = 0;

  /** `fields` are names that hold secrets, besides those that sound as if they do. */
  constructor(secrets: readonly string[], fields: readonly string[] = []) {
    this.#secrets = new Set(secrets);
    this.#fields = new Set(fields.map((name) => name.toLowerCase()));
  }

  /** The secrets known so far. */
  get secrets(): string[] {
    return [...this.#secrets];
  }

  /** The names that hold secrets, in lower case. */
  get fields(): string[] {
    return [...this.#fields];
  }

  /** Masks `secrets` too from now on. */
  add(secrets: readonly string[]): void {
    for (const secret of secrets) this.#secrets.add(secret);
  }

  /** A masker that also knows these names, and these values that may be secrets. */
  with(guessedSecrets: readonly string[], fields: readonly string[]): Masker {
    const distinctive = guessedSecrets.filter((secret) => !isShort(secret));
    return new Masker([...this.#secrets, ...distinctive], [...this.#fields, ...fields]);
  }

  /** `text` without the secrets known so far. */
  text(text: string, excerpt?: Excerpt): string {
    return redact(text, this.secrets, excerpt);
  }

  /** `value` with everything under a secret name masked, also in JSON or a URL that a string holds. */
  json(value: Json): Json {
    if (Array.isArray(value) || isJsonObject(value)) return this.#nested(value);
    if (typeof value !== "string") return value;
    const embedded = /^\s*[[{]/.test(value) ? this.#embedded(value) : undefined;
    if (embedded !== undefined) return embedded;
    const shown = value.replace(URL_PASSWORD, (_, start, password) => `${start}${this.#hide(password)}@`);
    return URL_OR_PATH_WITH_QUERY.test(shown) ? this.url(shown) : shown;
  }

  /** A message that is no JSON, with the values of secret names masked where XML or a printed object has them. */
  message(text: string): string {
    return NAMED_VALUES.reduce(
      (shown, pattern) =>
        shown.replace(pattern, (whole: string, start: string, name: string, value: string) => {
          return this.#isSecretName(name) ? start + this.#hide(value) : whole;
        }),
      text,
    );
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
    if (this.#isSecretName(name) || isCredentialHeader(name)) return this.#hide(value);
    if (URL_HEADER.test(name)) return this.url(value);
    return value;
  }

  /** The JSON in a string, masked; `undefined` when it is no JSON. What lies too deep to search is masked whole. */
  #embedded(text: string): string | undefined {
    const json = tryParseJson(text);
    if (json === undefined) return isTooDeepJson(text) ? MASK : undefined;
    return JSON.stringify(this.json(json));
  }

  #nested(value: Json[] | JsonObject): Json {
    if (this.#depth === DEEPEST_SHOWN) return MASK;
    this.#depth++;
    try {
      return Array.isArray(value) ? value.map((item) => this.json(item)) : this.#object(value);
    } finally {
      this.#depth--;
    }
  }

  /** APIs list headers and variables as `{"name": "Authorization", "value": "…"}`, where the name says what is secret. */
  #object(object: JsonObject): JsonObject {
    const label = own(object, "name") ?? own(object, "key");
    const isSecretPair = typeof label === "string" &&
      (soundsSecret(label) || isCredentialHeader(label));
    return mapValues(object, (value, key) => {
      return isSecretPair && key === "value" ? this.#hideAll(value) : this.#member(key, value);
    });
  }

  #member(key: string, value: Json): Json {
    if (this.#fields.has(key.toLowerCase())) this.#learnDeclared(value);
    if (this.#isSecretName(key) && !isComplaints(value)) return this.#hideAll(value);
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
    if (isJsonObject(value)) return mapValues(value, (member, key) => this.#hideMember(key, member));
    if (isNumeric(value)) return this.#hide(numberText(value));
    if (typeof value === "string") return this.#hide(value);
    return value;
  }

  /** The `"type": "password"` of a credential is not remembered, or that word would go from every message. */
  #hideMember(key: string, value: Json): Json {
    const isLabel = typeof value === "string" && namesLabel(key) && !this.#isSecretName(key);
    return isLabel ? MASK : this.#hideAll(value);
  }

  #learnDeclared(value: Json): void {
    const text = isNumeric(value) ? numberText(value) : value;
    if (typeof text === "string" && text.length >= SHORTEST_DECLARED_SECRET) this.#secrets.add(text);
  }

  /** Gives the mask, and remembers `value` in case it is echoed elsewhere. */
  #hide(value: string): string {
    if (!isShort(value)) this.#secrets.add(value);
    return MASK;
  }
}
