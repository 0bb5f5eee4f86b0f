/** Adds credentials to a request. */
import type { SecurityScheme } from "../model/security.ts";
import { own } from "../model/json.ts";
import { type Draft, pair } from "./request.ts";

/** The value of a setting, if it has one. */
export type Lookup = (name: string) => string | undefined;

/** Adds the credentials of `scheme` to a draft and gives the secrets in them; `undefined` when they are not set. */
function signer(scheme: SecurityScheme | undefined, setting: Lookup): ((draft: Draft) => string[]) | undefined {
  if (!scheme) return undefined;
  const value = setting(
    scheme.kind === "apiKey" ? scheme.key : scheme.kind === "bearer" ? scheme.token : scheme.username,
  );
  if (value === undefined) return undefined;
  return (draft) => {
    if (scheme.kind === "basic") {
      const password = setting(scheme.password) ?? "";
      const encoded = new TextEncoder().encode(`${value}:${password}`).toBase64();
      draft.headers.authorization = `Basic ${encoded}`;
      return [password, encoded];
    }
    if (scheme.kind === "bearer") draft.headers.authorization = /^bearer /i.test(value) ? value : `Bearer ${value}`;
    else if (scheme.in === "header") draft.headers[scheme.name.toLowerCase()] = value;
    else draft[scheme.in === "query" ? "query" : "cookies"].push(pair(scheme.name, value));
    return [value.replace(/^bearer /i, "")];
  };
}

/** Signs `draft` with the first of `alternatives` whose credentials are all set. Gives the secrets it used. */
export function authenticate(
  draft: Draft,
  alternatives: string[][],
  schemes: Record<string, SecurityScheme>,
  setting: Lookup,
): string[] {
  const signers = alternatives.map((names) => names.map((name) => signer(own(schemes, name), setting)))
    .find((list) => list.length && !list.includes(undefined));
  return signers?.flatMap((sign) => sign?.(draft) ?? []) ?? [];
}
