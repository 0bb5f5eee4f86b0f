/** Fits state that was saved under any earlier schema to the present one, and judges what that loses. Pure. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { isConfigurable } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { isOfEarlierEdition } from "../../model/schema_version.ts";
import { member, memberAt, pathText, type Value } from "../../model/value.ts";
import { canAddress } from "../keys.ts";
import { convertState, type Differences, type Dropped } from "./convert.ts";
import { rearrangeState } from "./former_state.ts";
import { holdsMany } from "./former_unions.ts";
import { someNames } from "./name_list.ts";

/**
 * Drops removed attributes, nulls new ones and converts the rest of what was `saved` under the schema `version`. Fails
 * rather than lose a key or a secret.
 */
export function upgradeState(
  resource: Resource,
  saved: Json,
  version = resource.version ?? 0,
): { state: Value; diagnostics: Diagnostic[] } {
  const changesEdition = isOfEarlierEdition(resource, version);
  const { state, faults, warnings } = fitState(resource, saved, { changesEdition });
  if (changesEdition && resource.formerNamesake) {
    return { state, diagnostics: [namesakeError(resource.formerNamesake)] };
  }
  const errors = faults.map((fault): Diagnostic => ({
    severity: "error",
    summary: "Saved state does not fit the new schema",
    detail: `${fault} A refresh cannot bring it back. Go back to the earlier version of the provider, ` +
      "or remove the resource from state and import it.",
  }));
  return { state, diagnostics: [...errors, ...warnings] };
}

function namesakeError(creation: string): Diagnostic {
  return {
    severity: "error",
    summary: "This type now stands for other objects",
    detail: `Saved state is of an object that ${creation} created, whose type has another name in this edition. ` +
      "Add a moved block to that type, which `specform diff` names.",
  };
}

/** Saved state in the form of `resource`. `faults` are sentences, each on a key or secret that would be lost. */
export function fitState(
  resource: Resource,
  saved: Json,
  { changesEdition = false } = {},
): { state: Value; faults: string[]; warnings: Diagnostic[] } {
  const { state, ...differences } = convertState(
    resource.type,
    changesEdition ? rearrangeState(resource, saved) : saved,
  );
  const verdicts = [
    judgeKeys(resource, state, differences),
    judgeMisfits(resource, differences),
    judgeRenames(differences),
  ];
  if (changesEdition) {
    verdicts.push(judgeMembership(resource, state), judgeUnreadInputs(resource, state, differences));
    verdicts.push(judgeBulk(saved, differences));
  }
  const faults = verdicts.flatMap((verdict) => verdict.faults ?? []);
  const warnings = verdicts.flatMap((verdict) => verdict.warnings ?? []).map((detail): Diagnostic => ({
    severity: "warning",
    summary: "A saved value was dropped",
    detail,
  }));
  return { state, faults, warnings };
}

/** Sentences on what is lost for good, and on what a refresh may bring back. */
interface Verdict {
  faults?: string[];
  warnings?: string[];
}

/** Without its keys, the remote object cannot be found again. */
function judgeKeys(resource: Resource, state: Value, { misfits }: Differences): Verdict {
  const [firstRead] = resource.read;
  const isFindable = firstRead !== undefined && canAddress(firstRead, resource.keys, state);
  const lost = resource.keys.filter((key) => {
    if (memberAt(state, key.path) !== null) return false;
    // It had a value, so its default would address another object.
    if (misfits.some(({ name }) => name === pathText(key.path))) return true;
    if (key.default !== undefined) return false;
    // A create that failed halfway has no keys for the parts that it never made, and needs none.
    return !isFindable;
  });
  return {
    faults: lost.map(({ path }) =>
      `${pathText(path)} identifies the object, but saved state has no usable value for it.`
    ),
  };
}

/** A refresh fills in an ordinary value that did not convert, but not a secret. */
function judgeMisfits(resource: Resource, { misfits }: Differences): Verdict {
  const keys = resource.keys.map(({ path }) => pathText(path));
  const { secrets, ordinary } = bySecrecy(misfits.filter(({ name }) => !keys.includes(name)));
  const verdict: Verdict = {};
  if (secrets.length > 0) verdict.faults = [`The secret in ${someNames(secrets)} does not fit its new type.`];
  if (ordinary.length > 0) {
    verdict.warnings = [
      `The saved value of ${someNames(ordinary)} does not fit its new type. ` +
      "It is null until a refresh or an apply fills it.",
    ];
  }
  return verdict;
}

/** An attribute that goes while a secret one comes may be the same under a new name. */
function judgeRenames({ removed, newSecrets }: Differences): Verdict {
  if (newSecrets.length === 0 || removed.length === 0) return {};
  const { secrets, ordinary } = bySecrecy(removed);
  if (secrets.length > 0) {
    return { faults: [`The secret in ${someNames(secrets)} seems to have been renamed to ${someNames(newSecrets)}.`] };
  }
  return {
    warnings: [
      `The schema no longer has ${someNames(ordinary)}, and has a new secret in ${someNames(newSecrets)}. ` +
      "If that is a rename, copy the value from the present state before you apply: a refresh may not bring it back.",
    ],
  };
}

/** A refresh would take the whole of a shared collection for ours, and a destroy would then empty it. */
function judgeMembership({ membership }: Resource, state: Value): Verdict {
  if (!membership || member(state, membership.written) !== null) return {};
  return { faults: [`Saved state does not say which elements of ${membership.written} are this resource's own.`] };
}

/** A resource is now one object, so the others that its create made would be left outside state. */
function judgeBulk(saved: Json, { removed }: Differences): Verdict {
  const members = Object.entries(isJsonObject(saved) ? saved : {});
  const several = members.filter(([name, value]) => holdsMany(name) && Array.isArray(value) && value.length > 1);
  const lost = several.map(([name]) => name).filter((name) => removed.some((dropped) => dropped.name === name));
  return { faults: lost.map((name) => `${name} holds several objects, and a resource of this edition is only one.`) };
}

/** An input that no read returns would stay null, so that the plan would write it again or replace the object. */
function judgeUnreadInputs({ type }: Resource, state: Value, { misfits, removed }: Differences): Verdict {
  const unread = type.attributes.filter((one) => isConfigurable(one) && !one.readable && !one.writeOnly);
  const liesInUnread = ({ name }: Dropped): boolean => unread.some((one) => one.name === name.split(/[.[]/)[0]);
  // A secret that does not fit is a fault already.
  const lost = [...misfits.filter(({ secret }) => !secret), ...removed].filter(liesInUnread);
  // A value that is gone may be the one that is now lacking under another name.
  const lacksInput = unread.some(({ name, required }) => required && member(state, name) === null);
  const names = (lacksInput ? [...new Set([...lost, ...removed])] : lost).map(({ name }) => name);
  return names.length > 0 ? { faults: [`The saved value of ${someNames(names)} has no place in this edition.`] } : {};
}

function bySecrecy(dropped: Dropped[]): { secrets: string[]; ordinary: string[] } {
  return {
    secrets: dropped.filter(({ secret }) => secret).map(({ name }) => name),
    ordinary: dropped.filter(({ secret }) => !secret).map(({ name }) => name),
  };
}
