/** Finds out whether a create under a given name would answer with an object that exists, or has done so. */
import type { ApiResponse } from "../../api/call.ts";
import { isJsonObject, own } from "../../base/json.ts";
import { isConfigurable } from "../../model/attribute.ts";
import type { Provider } from "../../model/contract.ts";
import type { Model } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { bodyOf } from "./journal.ts";

/** The names under which APIs say when an object was made. */
const CREATION_TIME = /^(date_?)?creat(ed|ion|e)_?(at|on|time|date|timestamp)?$/i;

/** A `Date` header has whole seconds, and a database may have a clock of its own. */
const CLOCK_SLACK_MS = 3000;

/** Whether the list of the resource has an object with the name that `config` gives. Without a list, it has none. */
export async function isListedByName(
  provider: Provider,
  model: Model,
  { typeName, config, signal }: Parameters<Provider["apply"]>[0],
  token: string,
): Promise<boolean> {
  const list = own(model.lists, typeName);
  const name = list?.label === undefined ? null : member(config, list.label);
  if (!list || typeof name !== "string" || name.includes(token)) return false;
  const parents = list.type.attributes.filter((one) => isConfigurable(one) && (one.required || one.global));
  const query = Object.fromEntries(
    parents.map((parent): [string, Value] => [parent.name, member(config, parent.name)]),
  );
  const listed = provider.list?.({ typeName, config: query, signal, limit: Infinity, withState: false }) ?? [];
  for await (const { found } of listed) {
    if (found?.displayName === name) return true;
  }
  return false;
}

/** Whether `response`, which came at most `elapsedMs` after its request, shows an object that was made before that. */
export function isOlderThanItsCreate(response: ApiResponse, elapsedMs: number): boolean {
  const body = bodyOf(response);
  const now = Date.parse(response.headers.get("date") ?? "");
  return Object.entries(isJsonObject(body) ? body : {}).some(([name, value]) => {
    // Without its zone, a time may be hours off.
    const isInstant = typeof value === "string" && /T.*(Z|[+-]\d\d:?\d\d)$/.test(value);
    return CREATION_TIME.test(name) && isInstant && Date.parse(value) < now - elapsedMs - CLOCK_SLACK_MS;
  });
}
