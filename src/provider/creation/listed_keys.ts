/** The keys of the items in a resource's list that could be an object whose create told no key. */
import { succeeded } from "../../api/call.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Key, List, Resource } from "../../model/model.ts";
import { member, memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { normalised } from "../compare/equivalence.ts";
import { isSoftDeleted } from "../lifecycle/soft_delete.ts";
import { misgivingOf } from "../steps/absence.ts";
import { StepRunner } from "../steps/runner.ts";
import { keyText } from "./create_response.ts";
import type { KeyTexts } from "../steps/url_keys.ts";

/** Each item that is left costs a read. */
const MOST_ITEMS = 25;

/** The items under the parents of the object in `runner`; none when the list may not show them all. */
async function allItems(list: List, runner: StepRunner): Promise<Value[]> {
  const { client, signal } = runner.inputs;
  const parents = list.parents.map(([key, attribute]) => [attribute, memberAt(runner.working.state, key.split("."))]);
  const config: ValueObject = Object.fromEntries(parents);
  const lister = StepRunner.fromConfig(list, { client, signal, config, settings: null });
  const response = await lister.query(list.step);
  // Who may create need not be allowed to list. The caller then says that the key is missing.
  if (!succeeded(response)) return [];
  let items: Value[] = [];
  lister.receive(list.step, response, {
    partial: false,
    pick(all) {
      items = all as Value[];
      return undefined;
    },
  });
  // Ours could be on a page that was not read, and a look-alike on one that was.
  return misgivingOf(list, list.step, response) ? [] : items;
}

/** The values of `keys` in each item that has the configured label; none when that leaves too many to read. */
export async function listedKeys(resource: Resource, list: List, keys: Key[], runner: StepRunner): Promise<KeyTexts[]> {
  const labelOf = (value: Value): string | undefined => keyText(list.label && member(value, list.label));
  const ours = labelOf(runner.inputs.config ?? null);
  const mayBeOurs = (item: Value): boolean => {
    const theirs = labelOf(item);
    if (isSoftDeleted(resource, item)) return false;
    return ours === undefined || theirs === undefined || normalised(ours) === normalised(theirs);
  };
  const items = (await allItems(list, runner)).filter(mayBeOurs);
  const entries = items.map((item) => keys.map(({ name, path }) => [name, keyText(memberAt(item, path))]));
  const isUsable = entries.length <= MOST_ITEMS && entries.flat().every(([, text]) => text !== undefined);
  return isUsable ? entries.map((pairs) => Object.fromEntries(pairs)) : [];
}

/** Says that the item with `texts` was taken for the new object. A list that hides ours may show an older twin. */
export function listedWarning({ step: { operation } }: List, texts: KeyTexts): Diagnostic {
  const keys = Object.entries(texts).map(([name, text]) => `${name} ${JSON.stringify(text)}`).join(" and ");
  const detail = `The create told no key, so state has the one item of ${operation.method} ${operation.path} that ` +
    `shows the configured values, with the ${keys}. If that list leaves out new objects, this is an older one: ` +
    "forget it with `terraform state rm` before a destroy deletes it, and import the new one.";
  return { severity: "warning", summary: "The new object was found by its values", detail };
}
