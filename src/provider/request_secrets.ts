/** All the secrets of one request of Terraform: those that it brings, and those that its responses issue. */
import type { ApiResponse } from "../api/call.ts";
import type { Client } from "../api/client.ts";
import { MASK, Masker } from "../api/log/redact.ts";
import { isJsonObject, type Json } from "../base/json.ts";
import type { ObjectType } from "../model/attribute.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Step } from "../model/model.ts";
import { pathText } from "../model/value.ts";
import { secretsIn, sensitiveKeysIn } from "./secrets/find.ts";
import { secretFields } from "./steps/call_values.ts";
import type { RequestClient } from "./steps/phase.ts";

/** How many characters of a quoted value a diagnostic shows. */
const LONGEST_QUOTED = 200;

/** What a request is about. */
export interface Subject {
  type: ObjectType;
  /** Those of every phase, since a response may hold a secret that only another step declares. */
  steps?: Step[];
  /** Its configuration, plan and state, as far as the request has them. */
  values: unknown[];
}

/** What takes the secrets out of a text, and out of JSON, where they are known by their names too. */
export interface Masks {
  text(text: string): string;
  json(value: Json): Json;
}

function bodyIfUsable(response: ApiResponse): Json {
  try {
    return response.body() ?? null;
  } catch {
    return response.fragment ?? null;
  }
}

/** The secrets of one request. Nothing is searched for until a call is made or there is something to mask. */
export class RequestSecrets {
  readonly #subjects: Subject[];
  readonly #credentials: () => string[];
  #masker?: Masker;
  /** The responses that have yet to be searched. Most requests end after one call, with nothing to mask. */
  readonly #unread: ApiResponse[] = [];

  /** `credentials` gives the provider's own, which grow by each token that it is issued. */
  constructor(subjects: Subject[], credentials: () => string[]) {
    this.#subjects = subjects;
    this.#credentials = credentials;
  }

  /** `client`, whose log and errors mask these secrets, and whose responses add to them. */
  watching(client: Client): RequestClient {
    return {
      shared: client,
      call: async (operation, input, options) => {
        const masker = this.#current();
        masker.add(options.secrets);
        const response = await client.call(operation, input, {
          ...options,
          secrets: masker.secrets,
          secretFields: masker.fields,
        });
        this.#unread.push(response);
        return response;
      },
    };
  }

  /** `text` without the secrets. */
  text(text: string): string {
    return this.#forShowing()(text);
  }

  /** Masks the secrets that are known by now. They are searched for once, however much is then masked. */
  masks(): Masks {
    const text = this.#forShowing();
    const masker = this.#current();
    const byValue = (part: Json): Json => {
      if (Array.isArray(part)) return part.map(byValue);
      if (!isJsonObject(part)) return typeof part === "string" ? text(part) : part;
      return Object.fromEntries(Object.entries(part).map(([name, inner]) => [text(name), byValue(inner)]));
    };
    return { text, json: (value) => byValue(masker.json(value)) };
  }

  /** `diagnostics` without the secrets, and with their quoted values cut to length. */
  diagnostics(diagnostics: Diagnostic[]): Diagnostic[] {
    if (diagnostics.length === 0) return diagnostics;
    const mask = this.#forShowing();
    return diagnostics.map(({ quoted = [], ...diagnostic }) => {
      let { detail } = diagnostic;
      for (const value of quoted.filter(({ length }) => length > LONGEST_QUOTED)) {
        detail = detail.replace(value, () => `${this.#masker?.text(value, { limit: LONGEST_QUOTED })}…`);
      }
      return { ...diagnostic, summary: mask(diagnostic.summary), detail: mask(detail) };
    });
  }

  #forShowing(): (text: string) => string {
    const masker = this.#current();
    const keys: string[] = [];
    for (const { type, values } of this.#subjects) {
      // The log masks by name too, and saved state may have attributes that the type has lost.
      for (const value of values) masker.json(value as Json);
      for (const key of values.flatMap((value) => sensitiveKeysIn(type, value))) keys.push(pathText([{ key }]));
    }
    // A key such as `name` is an ordinary word, so it is masked only where it is part of a path.
    const hiddenKey = pathText([{ key: MASK }]);
    return (text) => keys.reduce((shown, key) => shown.replaceAll(key, hiddenKey), masker.text(text));
  }

  /** The masker, with all that is known by now. */
  #current(): Masker {
    const masker = this.#masker ??= new Masker(
      this.#subjects.flatMap(({ type, values }) => values.flatMap((value) => secretsIn(type, value))),
      this.#subjects.flatMap(({ type, steps = [] }) => steps.flatMap((step) => secretFields(type, step))),
    );
    masker.add(this.#credentials());
    for (const response of this.#unread.splice(0)) {
      masker.json(bodyIfUsable(response));
      for (const [name, value] of response.headers) masker.header(name, value);
    }
    return masker;
  }
}
