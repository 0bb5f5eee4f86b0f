/** Finds the object in state among the items of a list. Matching is exact, and doubt is never settled by a guess. Pure. */
import { attributeAt, isConfigurable, isScalar, type ObjectType } from "../../model/attribute.ts";
import type { ItemMatch, Resource } from "../../model/model.ts";
import { member, memberAt, sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";
import { notesOn } from "../state/private_state.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { hasOurValue, type Known, valueIn } from "./same_key.ts";
import { isSoftDeleted } from "./soft_delete.ts";

/** What is known of the object that is looked for. */
export interface Sought extends Known {
  /** The root attributes that the configuration sets. */
  configured: string[];
  /** The root attributes that the update in progress may have changed, without a response having said so. */
  unsettled: string[];
}

/** What a list says of the object. `doubt` is a clause, such as `lists 2 items with the object's name`. */
export type Search = { found: ObservedObject } | { absent: true } | { doubt: string; mayYetAppear?: boolean };

/** What `working` knows of its object. */
export function soughtIn({ entity: { type }, state, privateState, inputs }: WorkingState): Sought {
  const names = type.attributes.map(({ name }) => name);
  const isSet = (name: string): boolean => Boolean(notesOn(privateState.notes, name)?.set);
  const isUpdate = inputs.prior !== undefined && inputs.planned !== undefined;
  const unsettled = isUpdate ? names.filter((name) => member(inputs.planned, name) === UNKNOWN) : [];
  return { type, state, privateState, configured: names.filter(isSet), unsettled };
}

function namesOf(paths: string[][]): string {
  return paths.map((path) => path.join(".")).join(" and ");
}

function itemsWith(sought: Sought, items: ObservedObject[], paths: string[][]): ObservedObject[] {
  return items.filter((item) => paths.every((path) => hasOurValue(sought, item, path)));
}

/** Whether any of `items` has a value at `path`. */
function isCarried(type: ObjectType, items: ObservedObject[], path: string[]): boolean {
  return items.some((item) => valueIn(type, item, path) !== null);
}

/** The configured scalars that `items` show. A secret may come back masked, so it is none. */
function configuredPaths({ type, state, configured }: Sought, items: ObservedObject[]): string[][] {
  const shown = type.attributes.filter(({ name, type: inner, secret }) => {
    if (secret || !isScalar(inner) || !configured.includes(name)) return false;
    return member(state, name) !== null && isCarried(type, items, [name]);
  });
  return shown.map(({ name }) => [name]);
}

/** The one of `matches`. A list that shifts between its pages may have an object twice, and its identifier shows that. */
function onlyOne(type: ObjectType, match: ItemMatch, matches: ObservedObject[], by: string[][]): Search {
  const ids = new Set(matches.map((item) => match.identifier ? valueIn(type, item, [match.identifier]) : null));
  const areOneObject = matches.length === 1 || ids.size === 1 && !ids.has(null) && isSameItem(matches);
  if (areOneObject) return { found: matches[0] };
  return { doubt: `lists ${matches.length} items with the object's ${namesOf(by)}` };
}

function isSameItem(items: ObservedObject[]): boolean {
  return items.every((item) => sameValue(item as Value, items[0] as Value));
}

/** The search while a key has no value: a create did not return it, or an import id left it out. */
function findWithoutKeys(sought: Sought, match: ItemMatch, items: ObservedObject[], known: string[][]): Search {
  const candidates = itemsWith(sought, items, known);
  if (candidates.length === 0) return { absent: true };
  const configured = configuredPaths(sought, candidates);
  const by = [...known, ...configured];
  if (by.length === 0) return { doubt: "lists items, and nothing tells which of them is the object" };
  const matches = itemsWith(sought, candidates, configured);
  if (matches.length > 0) return onlyOne(sought.type, match, matches, by);
  // Such values may have been edited, so the object may be any of the items.
  return { doubt: `lists no item with the object's ${namesOf(by)}, and nothing else tells it`, mayYetAppear: true };
}

/** The path of the identifier, if state has one that can be relied on and the items show theirs. */
function usableIdentifier(sought: Sought, { identifier }: ItemMatch, items: ObservedObject[]): string[] | undefined {
  if (!identifier || sought.unsettled.includes(identifier) || member(sought.state, identifier) === null) return;
  return isCarried(sought.type, items, [identifier]) ? [identifier] : undefined;
}

function findByKeys(sought: Sought, match: ItemMatch, items: ObservedObject[]): Search {
  const { type } = sought;
  const { keys } = match;
  const identifier = usableIdentifier(sought, match, items);
  const matches = itemsWith(sought, items, keys);
  // Someone may have deleted the object and made another under its name.
  const isAnother = (item: ObservedObject): boolean =>
    identifier !== undefined && valueIn(type, item, identifier) !== null && !hasOurValue(sought, item, identifier);
  if (!matches.every(isAnother)) return onlyOne(type, match, matches, keys);

  // Its identifier shows an object that was renamed. With several keys, an `id` may be that of something they share.
  const canBeRenamed = keys.length === 1 && isConfigurable(attributeAt(type, keys[0]) ?? {});
  const renamed = identifier && canBeRenamed ? itemsWith(sought, items, [identifier]) : [];
  if (identifier && renamed.length > 0) return onlyOne(type, match, renamed, [identifier]);

  if (match.mayChange) {
    return {
      doubt: `lists no item with the object's ${namesOf(keys)}, which may have been edited`,
      mayYetAppear: true,
    };
  }
  const keyless = items.filter((item) => keys.some((path) => valueIn(type, item, path) === null));
  const configured = configuredPaths(sought, keyless);
  if (configured.length > 0 && itemsWith(sought, keyless, configured).length > 0) {
    return { doubt: `lists an item that is like the object, but has no ${namesOf(keys)}` };
  }
  return { absent: true };
}

/** What `items` say of the object that is `sought`. */
export function searchItems(sought: Sought, match: ItemMatch, items: ObservedObject[]): Search {
  if (items.length === 0) return { absent: true };
  const { type, state } = sought;
  const isKnown = (path: string[]): boolean => memberAt(state, path) !== null;
  const known = match.keys.filter(isKnown);
  const lacking = known.filter((path) => !isCarried(type, items, path));
  if (lacking.length > 0) {
    const identifier = usableIdentifier(sought, match, items);
    if (identifier) return findByKeys(sought, { ...match, keys: [identifier] }, items);
    return { doubt: `lists items without their ${namesOf(lacking)}` };
  }
  const hasEveryKey = known.length > 0 && known.length === match.keys.length;
  if (!hasEveryKey) return findWithoutKeys(sought, match, items, known);

  const search = findByKeys(sought, match, items);
  // An update can change a key that is made from a name, without saying so.
  const settled = known.filter(([name]) => !sought.unsettled.includes(name));
  if ("absent" in search && settled.length < known.length) return findWithoutKeys(sought, match, items, settled);
  return search;
}

/** {@link searchItems} among the items that are not marked as deleted. */
export function searchLiveItems(resource: Resource, sought: Sought, match: ItemMatch, items: ObservedObject[]): Search {
  return searchItems(sought, match, items.filter((item) => !isSoftDeleted(resource, item as Value)));
}

/** How to read the response to a write, which may give only a part of the object, or a list that holds it. */
export function writeResponse(resource: Resource, working: WorkingState): DecodeOptions {
  const steps = working.inputs.prior === undefined ? resource.create : resource.update;
  const match = steps.find(({ item }) => item)?.item ?? { keys: [] };
  return {
    partial: true,
    pick(items) {
      // A write is answered with what it wrote, in whatever spelling the server gave it.
      if (items.length === 1) return items[0];
      // A response that does not show the object says nothing of it, and a read has to.
      const search = searchLiveItems(resource, soughtIn(working), match, items);
      return "found" in search ? search.found : undefined;
    },
  };
}
