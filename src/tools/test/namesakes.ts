/** Finds out whether an object with the name of a new one exists, where no key can tell. */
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

/** What the list of a resource says of one name. */
export interface Listing {
  /** The name that a create gives its object. */
  name: string;
  /** Those of the objects that there are. */
  names: string[];
}

/** The names in the list that the object of `request` would be in. `undefined` without a name, or a list that works. */
export async function listingFor(
  provider: Provider,
  model: Model,
  { typeName, config, signal }: Parameters<Provider["apply"]>[0],
): Promise<Listing | undefined> {
  const list = own(model.lists, typeName);
  const name = list?.label === undefined ? null : member(config, list.label);
  if (!list || typeof name !== "string") return undefined;
  const parents = list.type.attributes.filter((one) => isConfigurable(one) && (one.required || one.global));
  const query = Object.fromEntries(
    parents.map((parent): [string, Value] => [parent.name, member(config, parent.name)]),
  );
  const listed = await Array.fromAsync(
    provider.list?.({ typeName, config: query, signal, limit: Infinity, withState: false }) ?? [],
  );
  // Even a warning may say that pages or objects are missing.
  if (listed.some(({ diagnostics }) => diagnostics.length > 0)) return undefined;
  return { name, names: listed.flatMap(({ found }) => found?.displayName ?? []) };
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
