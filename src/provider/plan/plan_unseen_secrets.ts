/** Warns before an update that may erase an unseen secret. See `secrets/unseen.ts`. */
import { isCollection, type Type } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource, Step } from "../../model/model.ts";
import { member, type Path, pathText, sameValue, type Value } from "../../model/value.ts";
import { bodyPolicy } from "../mapping/dialect.ts";
import { holderPolicyIn } from "../mapping/holder.ts";
import { hasPartAt } from "../mapping/leaves.ts";
import { isShown, omitsList } from "../mapping/unchanged_lists.ts";
import { unseenSecrets } from "../secrets/unseen.ts";
import { type Notes, notesOn, type PrivateState, type UnseenSecret } from "../state/private_state.ts";

/** One update of an instance. */
export interface Change {
  prior: Value;
  planned?: Value;
  config?: Value;
  privateState?: PrivateState;
}

/** `path`, with the write-only companion of its last attribute in that one's place, if there is one. */
function companionPath(type: Type, [step, ...rest]: Path): Path {
  if (step === undefined) return [];
  if (isCollection(type)) return [step, ...companionPath(type.element, rest)];
  const attribute = type.kind === "object" ? type.attributes.find(({ name }) => name === step) : undefined;
  if (!attribute) return [step, ...rest];
  return [attribute.companion ?? step, ...companionPath(attribute.type, rest)];
}

/** Whether `config` has a value at `path`, in every element. */
function isConfiguredThroughout(config: Value | undefined, path: Path): boolean {
  return hasPartAt(config, path, "every");
}

/** Whether the last apply configured the value at `path`, in every element. */
function wasConfigured(notes: Notes | undefined, [step, ...rest]: Path): boolean {
  if (step === undefined) return Boolean(notes?.set);
  const elements = Object.values(notes?.in ?? {});
  if (typeof step === "number") return elements.length > 0 && elements.every((inner) => wasConfigured(inner, rest));
  return wasConfigured(notesOn(notes, typeof step === "string" ? step : step.key), rest);
}

/** The unseen secrets that `change` is not meant to touch: it neither sets nor removes them, or what holds them. */
export function secretsToKeep({ type }: Resource, { prior, planned, config, privateState }: Change): UnseenSecret[] {
  const notes = privateState?.notes;
  return unseenSecrets(notes).filter(({ path, origin }) => {
    if (origin === "cleared") return false;
    if (isConfiguredThroughout(config, path) || wasConfigured(notes, path)) return false;
    const companion = companionPath(type, path);
    if (isConfiguredThroughout(config, companion) || wasConfigured(notes, companion)) return false;
    const holders = path.map((_, length) => path.slice(0, length));
    return !holders.some((holder) => hasPartAt(prior, holder) && !hasPartAt(planned, holder));
  });
}

/** Whether `step` sends what holds the value at `path` to a server that is not known to keep what that lacks. */
function mayErase({ type }: Resource, step: Step, path: Path, change: Change): boolean {
  const { prior, planned, config, privateState } = change;
  const body = bodyPolicy(step, privateState?.dialects ?? {});
  const holder = step.body && holderPolicyIn(step.body, path, body);
  if (!holder || holder.site?.merges) return false;
  if (body.mode !== "merge") return true;
  // Every server that takes a part of the body keeps the other fields.
  if (holder.mode === "merge" && holder.site?.role !== "value") return false;
  const name = String(path[0]);
  if (!sameValue(member(planned, name), member(prior, name))) return true;
  const isLeftOut = step.body && omitsList(step.body, name, body) && isShown(type, privateState?.notes, [name]);
  if (isLeftOut) return false;
  return body.omitUnchanged !== "all" && member(config, name) !== null;
}

/** The unseen secrets that `change` may erase, and that no write has spared yet. */
export function secretsAtRisk(resource: Resource, change: Change): UnseenSecret[] {
  const isAtRisk = (path: Path): boolean => resource.update.some((step) => mayErase(resource, step, path, change));
  return secretsToKeep(resource, change).filter(({ path, origin }) => origin === "found" && isAtRisk(path));
}

/** The plan's warning of one of {@link secretsAtRisk}. */
export function riskWarning({ path }: UnseenSecret): Diagnostic {
  const detail = `The API hides the value of ${pathText(path)} and the configuration has none, so the update sends ` +
    "the object around it without it. Set it in the configuration before you apply. If the API keeps what an " +
    "update leaves out, put `x-specform-merges: true` on the update operation or on that object's schema.";
  return { severity: "warning", summary: "The update may erase a secret", detail, path: path.slice(0, 1) };
}
