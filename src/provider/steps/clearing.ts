/** Which other dialect to try when an update was refused, or did not do what was meant. Pure. */
import { own } from "../../base/json.ts";
import type { Assumption, Site } from "../mapping/dialect.ts";
import type { Dialect, Dialects } from "../state/private_state.ts";
import type { Verdict } from "./verdict.ts";

/** An assumption, and what became of it. */
export interface Checked extends Verdict {
  assumption: Assumption;
}

/** Another way to write one site. */
export interface Remedy {
  site: Site;
  dialect: Dialect;
  /** An answer showed this dialect, so it says something of the sites around too. */
  isShown?: boolean;
}

/** Whether `assumption` is about a key, rather than a declared field. */
export function isOfKey({ kind }: Assumption): boolean {
  return kind === "key" || kind === "stale";
}

/** `dialects`, with each of `remedies` in its place. */
export function withRemedies(dialects: Dialects, remedies: Remedy[]): Dialects {
  const result = { ...dialects };
  const set = (id: string, dialect: Dialect): void => {
    result[id] = { ...own(result, id), ...dialect };
  };
  for (const { site, dialect: { merges }, isShown } of remedies) {
    if (!isShown || merges === undefined) continue;
    for (const id of site.around) {
      // Nothing is merged inside a value that is replaced. The reverse is only likely: most replace a field whole.
      if (merges || own(result, id)?.merges === undefined) set(id, { merges });
    }
  }
  for (const { site, dialect } of remedies) set(site.id, dialect);
  return result;
}

/**
 * What to try after a request was refused as invalid, with the least loss first. A refusal does not say which part is
 * at fault, so each goes for all parts of its kind. The answer then shows the parts that needed their first form.
 */
export function fallbacksFor(assumptions: Assumption[]): Remedy[][] {
  const each = (applies: (assumption: Assumption) => boolean, dialect: Dialect): Remedy[] =>
    assumptions.filter(applies).map(({ site }) => ({ site, dialect }));
  const isPartial = (one: Assumption): boolean =>
    one.kind === "unsent" ? !one.isList : isOfKey(one) && one.sent !== "nothing";
  return [
    each(isPartial, { merges: false }),
    each(({ kind, sent }) => kind === "field" && sent === "null", { clearedBy: "empty" }),
    each((one) => !isOfKey(one) && one.sent !== "nothing", { clearedBy: "nothing" }),
  ];
}

/** The last thing to try after a refusal: the server may need a list that the document calls optional. */
export function listsResent(assumptions: Assumption[]): Remedy[] {
  return assumptions.filter(({ isList }) => isList).map(({ site }) => ({ site, dialect: { merges: false } }));
}

/** Whether the document says how the server takes the site, and no answer has said otherwise. */
export function isStated({ stated, merges }: Site): boolean {
  return stated !== undefined && stated === merges;
}

/** Whether a removal that responses do not show, and for which nothing was sent, has to be taken for kept. */
export function mayBeKept({ assumption, secret, withheld }: Checked): boolean {
  // Clients cannot send back a value that they cannot read, so many servers keep one that even a PUT leaves out.
  return assumption.sent === "nothing" && (secret || withheld || assumption.holder === "merge");
}

/** Whether `assumption` is that `[]` removes a list. Servers that only add to a list take that for nothing to add. */
export function isEmptiedList({ kind, sent, prior }: Assumption): boolean {
  return kind === "field" && sent === "empty" && Array.isArray(prior);
}

/**
 * Whether a PUT has left out a text that the document says is never returned, such as a PIN. To follow that with `""`
 * could make it an empty PIN on a server that had just dropped it, and no read would ever show that.
 */
export function isUnsafeToEmpty({ assumption, readable }: Checked): boolean {
  const { sent, holder, needsEmptyText } = assumption;
  return !readable && sent === "nothing" && holder === "replace" && Boolean(needsEmptyText);
}

function remediesForField(checked: Checked): Dialect[] {
  if (isUnsafeToEmpty(checked)) return [];
  const isKept = checked.outcome === "kept" || mayBeKept(checked);
  return isKept ? [{ clearedBy: "null" }, { clearedBy: "empty" }] : [];
}

function remediesForKey(checked: Checked): Dialect[] {
  const { outcome, assumption: { sent, site } } = checked;
  if (outcome === "null") return [{ merges: false }];
  if (outcome === "kept") return [{ merges: sent === "nothing" }];
  if (isStated(site)) return [];
  // Nulls and then the whole value leave the right one with either kind of server, so that no answer is needed.
  if (sent !== "nothing") return [{ merges: false }];
  return mayBeKept(checked) || site.merges === false ? [{ merges: true }] : [];
}

function remediesForUnsent({ outcome, writeOnly, assumption }: Checked): Dialect[] {
  if (outcome === "lost") return [{ merges: false }];
  if (assumption.site.merges) return [];
  // Under an unchanged version, configuration may hold a new random value that must not reach the server.
  return writeOnly ? [] : [{ merges: false }];
}

/** What may bring about what `checked` was meant to, the likeliest first. */
export function remediesFor(checked: Checked): Remedy[] {
  const { assumption, outcome } = checked;
  if (outcome === "held") return [];
  const { kind, site } = assumption;
  // A server that merges within a variant may well replace it with another, so that says nothing of other sites.
  const isShown = outcome !== "unknown" && kind !== "stale";
  const remedy = (dialect: Dialect): Remedy => ({ site, dialect, isShown });
  if (kind === "unsent") return remediesForUnsent(checked).map(remedy);
  return (isOfKey(assumption) ? remediesForKey(checked) : remediesForField(checked)).map(remedy);
}
