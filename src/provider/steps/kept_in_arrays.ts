/** Keys that were removed from the elements of an array in free-form JSON, and that a server which merges them kept. */
import { attributeAt, isCollection, isScalar, type Type } from "../../model/attribute.ts";
import { isValueObject, type Path, sameValue, type Value } from "../../model/value.ts";
import { hasPartAt, type Leaf, leavesOf, shapeOf } from "../mapping/leaves.ts";
import type { Observed } from "../observed.ts";
import type { Finding } from "../plan/reconcile.ts";
import { elementKey, type Notes, notesOn } from "../state/private_state.ts";
import { BY_HAND } from "./unsettled.ts";
import type { UpdateFacts } from "./verdict.ts";

const ADVICE = `The array was sent whole, so the API merges its elements, or this is its own default. ${BY_HAND}`;

/** The path of the innermost array that `leaf` is in. It is empty where there is none. */
function arrayOf({ path }: Leaf): Path {
  return path.slice(0, Math.max(path.findLastIndex((step) => typeof step === "number"), 0));
}

function isKeyInElement(leaf: Leaf): boolean {
  return leaf.isInJson && typeof leaf.path.at(-1) === "object" && arrayOf(leaf).length > 0;
}

/** `value` without the attributes that the last apply left to the server. Nobody has removed the keys in those. */
function configuredPart(type: Type, value: Value, notes: Notes | undefined): Value {
  if (Array.isArray(value) && isCollection(type)) {
    return value.map((item, index) =>
      configuredPart(type.element, item, notesOn(notes, elementKey(type, item, index)))
    );
  }
  if (!isValueObject(value) || isScalar(type)) return value;
  const parts = Object.entries(value).flatMap(([name, item]) => {
    const inner = type.kind === "object" ? attributeAt(type, [name])?.type : type.element;
    const itsNotes = notesOn(notes, name);
    return inner && itsNotes?.set ? [[name, configuredPart(inner, item, itsNotes)]] : [];
  });
  return Object.fromEntries(parts);
}

/** The findings on such keys. Elements may move, so keys are counted across each array. */
export function keptInJsonArrays({ type, prior, notes, observed }: UpdateFacts, state: Value): Finding[] {
  const byShape = (value: unknown): Map<string, Leaf[]> =>
    Map.groupBy(leavesOf(type, value).filter(isKeyInElement), ({ path }) => shapeOf(path));
  const [meant, shown] = [byShape(state), byShape(observed)];
  // After an import no note says what is configured, and the plan showed every key as removed.
  const configured = notes?.in ? configuredPart(type, prior, notes) : prior;
  return [...byShape(configured)].flatMap(([shape, before]): Finding[] => {
    const wanted = meant.get(shape) ?? [];
    const held = shown.get(shape) ?? [];
    if (before.length <= wanted.length || held.length <= wanted.length) return [];
    const countIn = (leaves: Leaf[], { value }: Leaf): number =>
      leaves.filter((other) => sameValue(other.value as Value, value as Value)).length;
    const isLeftover = (leaf: Leaf): boolean => countIn(held, leaf) > countIn(wanted, leaf);
    const kept = held.find((leaf) => leaf.secret || countIn(before, leaf) > 0 && isLeftover(leaf));
    // An array that was removed whole has a warning of its own.
    if (!kept || !hasPartAt(state, arrayOf(kept))) return [];
    const { path, value, sensitive, secret } = kept;
    return [{
      kind: "kept",
      path,
      planned: null,
      observed: value as Observed,
      secret: secret || sensitive,
      advice: ADVICE,
    }];
  });
}
