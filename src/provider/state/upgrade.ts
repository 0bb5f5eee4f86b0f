/** Fits state that was saved under any earlier schema to the present one, and judges what that loses. Pure. */
import type { Json } from "../../base/json.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { memberAt, pathText, type Value } from "../../model/value.ts";
import { canAddress } from "../keys.ts";
import { convertState, type Differences, type Dropped } from "./convert.ts";
import { someNames } from "./name_list.ts";

/** Drops removed attributes, nulls new ones and converts the rest. Fails rather than lose a key or a secret. */
export function upgradeState(resource: Resource, saved: Json): { state: Value; diagnostics: Diagnostic[] } {
  const { state, faults, warnings } = fitState(resource, saved);
  const errors = faults.map((fault): Diagnostic => ({
    severity: "error",
    summary: "Saved state does not fit the new schema",
    detail: `${fault} A refresh cannot bring it back. Go back to the earlier version of the provider, ` +
      "or remove the resource from state and import it.",
  }));
  return { state, diagnostics: [...errors, ...warnings] };
}

/** Saved state in the form of `resource`. `faults` are sentences, each on a key or secret that would be lost. */
export function fitState(resource: Resource, saved: Json): { state: Value; faults: string[]; warnings: Diagnostic[] } {
  const { state, ...differences } = convertState(resource.type, saved);
  const verdicts = [
    judgeKeys(resource, state, differences),
    judgeMisfits(resource, differences),
    judgeRenames(differences),
  ];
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

function bySecrecy(dropped: Dropped[]): { secrets: string[]; ordinary: string[] } {
  return {
    secrets: dropped.filter(({ secret }) => secret).map(({ name }) => name),
    ordinary: dropped.filter(({ secret }) => !secret).map(({ name }) => name),
  };
}
