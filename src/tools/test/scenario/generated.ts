/** The scenario that is written from the document. */
import { attributeAt } from "../../../model/attribute.ts";
import type { Key } from "../../../model/model.ts";
import { holdsKey } from "../../../provider/keys.ts";
import { ownNamesOf } from "../../sample/names.ts";
import { chosenKeysOf } from "../../sample/unique.ts";
import {
  type Block,
  configOf,
  type Label,
  neededBy,
  OTHER,
  Reference,
  referencesIn,
  sameTerm,
  type Terms,
  TESTED,
} from "./blocks.ts";
import { APART, Cast, type Premises } from "./cast.ts";
import { changesOf, removalsOf } from "./change.ts";
import { fillsOf } from "./fill.ts";
import { givenFor, isConstant } from "./given.ts";
import { isSingleton, ownershipsOf } from "./ownership.ts";
import { CONFIG_FILE, type Edit, type Edits, type Form, type Scenario } from "./scenario.ts";

function typesOf(blocks: Block[]): string[] {
  return [...new Set(blocks.map(({ typeName }) => typeName))];
}

/** The attribute that names an object of `typeName`, if the owner has given it one value for all. */
export function constantNameOf({ model, given }: Premises, typeName: string): string | undefined {
  const { set, fill } = givenFor(given, typeName);
  const wishes = { ...fill, ...set };
  const names = [...ownNamesOf(typeName), ...chosenKeysOf(model.resources[typeName])];
  return names.find((name) => Object.hasOwn(wishes, name) && isConstant(wishes[name]));
}

/** The scenario for the type of `premises`. */
export function generatedScenario(premises: Premises): Scenario {
  const { model, typeName, given, isOnServer } = premises;
  const resource = model.resources[typeName];
  const cast = new Cast(premises);
  const first = cast.plainTerms({ typeName, label: TESTED });
  const second = cast.plainTerms({ typeName, label: OTHER });
  const types = [typeName, ...typesOf(neededBy(first)).filter((name) => name !== typeName)];

  /** Those of `more` and `types` whose objects may be there before the test, or stay after it. */
  function sharedAmong(more: string[]): string[] {
    const ownerships = ownershipsOf(model, isOnServer ? [...types, ...more] : [], given);
    return [...ownerships].filter(([, { kind }]) => kind === "shared").map(([name]) => name);
  }
  const shared = sharedAmong([]);

  function mayHaveTwo(name: string): boolean {
    return !shared.includes(name) && constantNameOf(premises, name) === undefined;
  }

  /** `terms`, with another parent for each that the instances share, unless a further parent lies below that. */
  function apart(terms: Terms): Terms {
    const direct = Object.entries(terms).filter((entry): entry is [string, Reference] => entry[1] instanceof Reference);
    const above = referencesIn(terms).flatMap(({ block }) => neededBy(block.terms));
    const common = direct.filter(([name]) => sameTerm(first[name], second[name]));
    const lowest = common.filter(([, { block }]) => !above.includes(block) && mayHaveTwo(block.typeName));
    return {
      ...terms,
      ...Object.fromEntries(lowest.map(([name, reference]) => [name, cast.twinOf(reference, APART)])),
    };
  }

  const { keys } = resource;
  const isChosen = ({ path }: Key): boolean =>
    path[0] in first || attributeAt(resource.type, path)?.default !== undefined;
  const hasNoIssuedKey = isSingleton(resource) || keys.length > 0 && keys.every(isChosen);
  const hasOneAddress = hasNoIssuedKey && keys.every(({ path: [name] }) => sameTerm(first[name], second[name]));
  // The instances of a shared collection have one address, and differ in their elements.
  const isOnePerParent = sameTerm(first, second) || hasOneAddress && resource.membership === undefined;

  function plain(label: Label, { generation, place }: Form = {}): Terms {
    const terms = cast.plainTerms({ typeName, label, generation });
    const isApart = isOnePerParent ? label === OTHER : place === "apart";
    return isApart ? apart(terms) : terms;
  }

  function whyAlone(): string | undefined {
    if (shared.includes(typeName)) return "The resource is shared, so the test makes only one.";
    const name = constantNameOf(premises, typeName);
    if (name !== undefined) return `Only one value is given for ${name}, and two objects may not have the same.`;
    const moved = apart(first);
    const differing = Object.keys(first).filter((name) => !sameTerm(first[name], moved[name]));
    const isToldApart = differing.some((name) => !hasOneAddress || holdsKey(keys, name));
    if (isOnePerParent && !isToldApart) return "Nothing was found that tells two objects apart.";
    return undefined;
  }
  const reasonToBeAlone = whyAlone();

  /** Leaves out the edits that would need one more object of a type that is shared, skipped, or has one name. */
  function withOwnParents({ edits, gaps }: Edits): Edits {
    const needsForbidden = ({ terms }: Edit): boolean => {
      const more = neededBy(terms).filter((block) => !neededBy(first).includes(block));
      if (isOnServer && more.some((block) => givenFor(given, block.typeName).skip !== undefined)) return true;
      if (more.some((block) => types.includes(block.typeName) && !mayHaveTwo(block.typeName))) return true;
      return sharedAmong(typesOf(more)).some((name) => typesOf(more).includes(name));
    };
    const refused = edits.filter(needsForbidden);
    for (const { name } of refused) gaps.set(name, "It names an object that the test cannot make for itself.");
    return { edits: edits.filter((edit) => !refused.includes(edit)), gaps };
  }

  const fills: Scenario["fills"] = (defaults) =>
    withOwnParents(fillsOf(cast, { defaults, isShared: shared.includes(typeName) }));
  const optionalParents = fills(null).edits.flatMap(({ terms, plainer }) => neededBy([terms, plainer ?? null]));
  const changedParents = changesOf(cast, { terms: first, defaults: null }).edits.flatMap(({ terms }) =>
    neededBy(terms)
  );

  return {
    types,
    allTypes: [...new Set([...types, ...typesOf([...optionalParents, ...changedParents, ...neededBy(second)])])],
    isOwn: false,
    whyAlone: reasonToBeAlone,
    plain,
    fills,
    changes: (present) => withOwnParents(changesOf(cast, present)),
    removals: ({ terms }) => removalsOf(cast, terms, first),
    files(instances, kept): Record<string, string> {
      const blocks = Object.entries(instances).map(([label, terms]) => ({ typeName, label, terms }));
      return { [CONFIG_FILE]: configOf([...kept, ...blocks]) };
    },
  };
}
