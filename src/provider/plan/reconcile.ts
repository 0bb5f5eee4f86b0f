/**
 * The reconciler: a pure function from prior state, plan, one response and notes to new state and notes.
 *
 * What the plan knows is returned as planned, and the response only teaches how the server spells it. What the plan leaves
 * unknown follows the response. A refresh is the case in which the plan knows nothing.
 */
import { messageOf } from "../../base/error.ts";
import { canonicalJson, isJsonObject, own, tryParseJson } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  isJsonText,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import {
  isValueObject,
  member,
  memberAt,
  type Path,
  sameValue,
  UNKNOWN,
  type Value,
  type ValueObject,
} from "../../model/value.ts";
import { configsOf } from "../compare/align.ts";
import { isEmpty, isEmptyAttribute, mayBeOmitted } from "../compare/empty.ts";
import { areEquivalent, asScalar, normalised } from "../compare/equivalence.ts";
import { digest } from "../compare/fingerprint.ts";
import { isPermuted, pairElements } from "../compare/pairing.ts";
import type { CustomCode } from "../custom_code.ts";
import { type Observed, type ObservedObject, TIES } from "../observed.ts";
import { isMask, restoreJson } from "../secrets/masks.ts";
import { ANY_ECHO, elementKey, type Notes, notesOn } from "../state/private_state.ts";

/** A place where the response disagrees with what was asked for, or with the schema. */
export interface Finding {
  /** For `failed`, `observed` is the message of the custom code that threw. */
  kind: "changed" | "kept" | "mistyped" | "failed";
  path: Path;
  planned: Value;
  observed: Observed;
  /** Neither value may be shown. */
  secret: boolean;
}

/** The inputs, at the root or at one place of the walk. */
export interface Inputs {
  /** `undefined` where there is no history. */
  prior: Value | undefined;
  planned: Value;
  observed: Observed;
  /** `undefined` in a refresh. */
  config: Value | undefined;
  notes: Notes | undefined;
}

/** The result. `value` holds no unknown. */
export interface Reconciled extends Settled {
  findings: Finding[];
  /** The response left out something that a read would tell. */
  incomplete: boolean;
}

interface Settled {
  value: Value;
  notes: Notes | undefined;
}

interface At extends Inputs {
  /** The attribute here. An element or a map entry has one made for it. */
  attribute: Attribute;
  path: Path;
}

function annotated(notes: Notes): Notes | undefined {
  return Object.values(notes).some((note) => note !== undefined) ? notes : undefined;
}

function gather(children: [string, Notes | undefined][]): Notes["in"] {
  const noted = children.filter((entry): entry is [string, Notes] => entry[1] !== undefined);
  return noted.length ? Object.fromEntries(noted) : undefined;
}

function inside(at: At, attribute: Attribute, step: Path[number], observed: Observed): At {
  const { name } = attribute;
  return {
    attribute: at.attribute.secret && !attribute.secret ? { ...attribute, secret: true } : attribute,
    prior: isValueObject(at.prior) ? own(at.prior, name) : undefined,
    planned: attribute.hidden ? UNKNOWN : member(at.planned, name),
    observed,
    config: at.config === undefined ? undefined : member(at.config, name),
    notes: notesOn(at.notes, name),
    path: [...at.path, step],
  };
}

/** Whether the value here came from configuration. */
function isConfigured({ attribute, config, notes, prior }: At): boolean {
  if (config !== undefined) return config !== null;
  return Boolean(notes?.set) || !attribute.computed && (prior ?? null) !== null;
}

function isRespelling(a: unknown, b: unknown): boolean {
  return typeof a === "string" && typeof b === "string" && normalised(a) === normalised(b);
}

/** The key of an element's notes. The elements of a secret set share one, since their digests must not be kept. */
function keyOf(type: CollectionType, at: At, element: Value, index: number): string {
  return type.kind === "set" && at.attribute.secret ? "*" : elementKey(type, element, index);
}

/** Whether a plan takes the server's value for the attribute when it is unset. Otherwise the plan wants null. */
function followsServer({ computed, default: fallback }: Attribute): boolean {
  return Boolean(computed) && fallback !== null;
}

function isEntry({ path }: At): boolean {
  return typeof path.at(-1) === "object";
}

/** The attribute that stands for an element of the collection at `at`. */
function elementOf(at: At, type: CollectionType, name: string): Attribute {
  const { secret, readable } = at.attribute;
  return { name, type: type.element, secret, readable, optional: isConfigured(at), computed: !isConfigured(at) };
}

/** The variants as the response has them, once a tie has gone to the one that was planned or known before. */
function breakTie(observed: ObservedObject, { planned, prior }: At): ObservedObject {
  const ties = observed[TIES];
  if (!ties) return observed;
  const isSet = (value: Value): boolean => value !== null && value !== UNKNOWN;
  const winner = ties.find((name) => isSet(member(planned, name))) ?? ties.find((name) => isSet(member(prior, name))) ??
    ties[0];
  return { ...observed, ...Object.fromEntries(ties.filter((name) => name !== winner).map((name) => [name, null])) };
}

class Reconciler {
  readonly findings: Finding[] = [];
  incomplete = false;

  constructor(readonly custom: CustomCode | undefined) {}

  /** An attribute or a map entry: its value, and a note of whether it is configured. */
  named(at: At): Settled {
    const wasRemoved = at.config === null && at.notes?.set !== undefined && at.planned === UNKNOWN;
    const { value, notes } = this.value(wasRemoved ? { ...at, prior: undefined, notes: undefined } : at);
    const repaired = at.config === undefined ? undefined : notes?.repaired;
    const set = at.config === undefined ? at.notes?.set : at.config === null ? undefined : 1;
    return { value, notes: annotated({ ...notes, set, repaired }) };
  }

  value(place: At): Settled {
    const at = { ...place, observed: this.#asKnown(place, this.#typed(place)) };
    const { attribute, planned, prior, observed, notes } = at;
    if (planned === null) return this.#plannedNull(at);
    const isExpected = attribute.readable && !attribute.mirrors && (planned === UNKNOWN || !attribute.secret);
    if (observed === undefined && isExpected) this.incomplete = true;
    if (observed === null) return this.#absent(at);
    if (planned === UNKNOWN) {
      if (observed === undefined) return { value: prior ?? null, notes };
      const isEcho = !followsServer(attribute) && (prior ?? null) === null && notes?.echo !== undefined &&
        (notes.echo === ANY_ECHO || notes.echo === digest(attribute.type, observed));
      if (isEcho || attribute.ownOnly && prior === null) return { value: null, notes };
      const keepsForm = prior === undefined ? attribute.optional && !followsServer(attribute) : at.config === undefined;
      if (keepsForm && isEmptyAttribute(attribute, observed) && isEmptyAttribute(attribute, prior)) {
        return { value: prior ?? null, notes };
      }
    }
    return this.#present(at);
  }

  /** `observed`, or the known value when the attribute's custom type takes the two for one. */
  #asKnown(at: At, observed: Observed): Observed {
    if (!at.attribute.custom?.type || observed === undefined) return observed;
    const known = at.planned === UNKNOWN ? at.prior ?? null : at.planned;
    try {
      return this.custom?.equal(at.attribute, known, observed as Value) ? known as Observed : observed;
    } catch (error) {
      // The response may hold the only copy of an id, so the walk goes on.
      this.findings.push({ kind: "failed", path: at.path, planned: null, observed: messageOf(error), secret: false });
      return undefined;
    }
  }

  #present(at: At): Settled {
    const { type } = at.attribute;
    if (type.kind === "object") return this.#object(type, at);
    if (!isCollection(type)) return this.#scalar(type, at);
    if (type.kind === "map") return this.#map(type, at);
    return Array.isArray(at.planned) ? this.#plannedArray(type, at.planned, at) : this.#freeArray(type, at);
  }

  #report(kind: Finding["kind"], { attribute, path, planned, observed }: At): void {
    const holdsSecret = (type: Type): boolean =>
      type.kind === "object"
        ? type.attributes.some((inner) => inner.secret || holdsSecret(inner.type))
        : isCollection(type) && holdsSecret(type.element);
    this.findings.push({
      kind,
      path,
      planned,
      observed,
      secret: Boolean(attribute.secret) || holdsSecret(attribute.type),
    });
  }

  #changed(at: At): void {
    if (isConfigured(at) || at.attribute.default !== undefined) this.#report("changed", at);
  }

  /** The response's value as the attribute's type. One that cannot be converted tells nothing. */
  #typed(at: At): Observed {
    const { observed, attribute: { type } } = at;
    if (observed === null || observed === undefined) return observed;
    if (type.kind === "object" || type.kind === "map") {
      if (isJsonObject(observed)) return observed;
    } else if (isCollection(type)) {
      if (Array.isArray(observed)) return observed;
    } else {
      const scalar = asScalar(type, observed);
      if (scalar !== undefined) return scalar as Observed;
    }
    if (isEmpty(type, observed)) return null;
    if (!isMask(observed, undefined, Boolean(at.attribute.secret))) this.#report("mistyped", at);
    return undefined;
  }

  /** Nothing was planned. A value that the server supplies all the same is remembered, so that it is not drift. */
  #plannedNull(at: At): Settled {
    const { attribute, prior, observed, notes } = at;
    if (attribute.secret || attribute.variant) {
      const isIssued = !attribute.variant && (observed === undefined ? notes?.echo !== undefined : observed !== null);
      return { value: null, notes: isIssued ? { echo: ANY_ECHO } : undefined };
    }
    const cleared = notes?.set && !isEmptyAttribute(attribute, prior) ? digest(attribute.type, prior) : notes?.cleared;
    if (observed === undefined) {
      if (cleared && attribute.readable) this.incomplete = true;
      return { value: null, notes: annotated({ cleared, echo: cleared ? undefined : notes?.echo }) };
    }
    if (isEmptyAttribute(attribute, observed)) return { value: null, notes: undefined };
    const answer = digest(attribute.type, observed);
    if (answer === cleared) {
      this.#report("kept", at);
      return { value: null, notes: { cleared } };
    }
    return { value: null, notes: followsServer(attribute) ? undefined : { echo: isEntry(at) ? ANY_ECHO : answer } };
  }

  /** The response has no value here. */
  #absent(at: At): Settled {
    const { attribute, planned, prior = null, notes } = at;
    const nothing = digest(attribute.type, null);
    // Many servers leave out `false` and `0`, or a map entry that has nothing to show. Since that also looks like a
    // removal, it is believed only of a server whose answer to the write did the same.
    const needsProof = (value: Value): boolean =>
      !attribute.secret && (value === false || value === 0 || isEntry(at) && mayBeOmitted(attribute, value));
    if (planned === UNKNOWN) {
      const isKept = needsProof(prior) ? notes?.echo === nothing : mayBeOmitted(attribute, prior);
      return { value: isKept ? prior : null, notes };
    }
    const { incomplete } = this;
    const settled = this.#present({ ...at, observed: undefined });
    this.incomplete = incomplete;
    if (needsProof(settled.value)) return { value: settled.value, notes: { ...settled.notes, echo: nothing } };
    if (!mayBeOmitted(attribute, settled.value)) this.#changed(at);
    return settled;
  }

  #scalar(type: ScalarType, at: At): Settled {
    const { attribute, planned, notes } = at;
    if (notes?.repaired) this.incomplete = true;
    if (at.observed === undefined) {
      const isRepair = planned !== at.prior && isRespelling(planned, at.prior);
      return { value: planned, notes: isRepair ? { ...notes, repaired: 1 } : notes };
    }
    const known = planned === UNKNOWN ? at.prior ?? null : planned;
    const secret = Boolean(attribute.secret);
    let observed = at.observed as Value;
    if (type.format === "json" && typeof observed === "string") {
      const [now, was] = [tryParseJson(observed), typeof known === "string" ? tryParseJson(known) : undefined];
      const restored = now === undefined ? undefined : restoreJson(now, was, { secret, ownKeysOnly: isConfigured(at) });
      if (now !== undefined && (restored === undefined || !sameValue(now, restored))) {
        observed = restored === undefined ? null : canonicalJson(restored);
      }
    }
    // A value that nobody can set and that is no secret may well be meant to look like a mask.
    const mayBeMasked = secret || isConfigurable(attribute) || known !== null;
    if (areEquivalent(type, known, observed, { guessFormat: true }) || mayBeMasked && isMask(observed, known, secret)) {
      return { value: known, notes };
    }
    const isTidied = isRespelling(known, observed);
    const echo = secret ? ANY_ECHO : digest(type, observed);
    if (planned === UNKNOWN) return { value: isTidied && notes?.echo === echo ? known : observed, notes };
    if (isTidied && isConfigured(at)) return { value: planned, notes: { echo } };
    if (!isEmpty(type, known) || !isEmpty(type, observed)) this.#changed(at);
    return { value: planned, notes: undefined };
  }

  #object(type: ObjectType, at: At): Settled {
    const observed = at.observed === undefined ? undefined : breakTie(at.observed as ObservedObject, at);
    const value: ValueObject = {};
    const children = type.attributes.map((attribute): [string, Notes | undefined] => {
      const place = inside(at, attribute, attribute.name, own(observed, attribute.name));
      // What is given write-only stays out of state, even if the API returns it.
      const { writeOnly, companion } = attribute;
      const isWithheld = writeOnly ||
        companion &&
          (at.config === undefined ? notesOn(at.notes, companion)?.set : member(at.config, companion) !== null);
      const settled = this.named(isWithheld ? { ...place, planned: null, observed: undefined } : place);
      value[attribute.name] = settled.value;
      return [attribute.name, settled.notes];
    });
    for (const { name, mirrors } of type.attributes) {
      if (!mirrors || member(at.planned, name) !== UNKNOWN || at.notes?.in?.[name]?.set) continue;
      value[name] = mirrors.map((path) => memberAt(value, path)).find((copy) => copy !== null) ?? value[name];
    }
    return { value, notes: annotated({ in: gather(children) }) };
  }

  #map(type: CollectionType, at: At): Settled {
    const observed = at.observed as ObservedObject | undefined;
    const keysOf = (value: unknown): string[] => isJsonObject(value) ? Object.keys(value) : [];
    const isFreeForm = isJsonText(type.element);
    const strangers = isFreeForm && isConfigured(at) ? [] : keysOf(observed);
    const value: ValueObject = {};
    const children = [...new Set([...keysOf(at.planned), ...keysOf(at.prior), ...keysOf(at.notes?.in), ...strangers])]
      .map((key): [string, Notes | undefined] => {
        const entry = observed === undefined ? undefined : own(observed, key) ?? null;
        const place = inside(at, elementOf(at, type, key), { key }, entry);
        // An entry is there or not; unlike an attribute, an empty one is not the same as none.
        const isNew = place.planned === UNKNOWN && place.prior === undefined;
        const settled = this.named(isNew ? { ...place, attribute: { ...place.attribute, optional: false } } : place);
        const wasNull =
          own(isValueObject(at.planned) ? at.planned : isValueObject(at.prior) ? at.prior : {}, key) === null;
        if (settled.value !== null || wasNull) value[key] = settled.value;
        return [key, settled.notes];
      });
    return { value, notes: annotated({ in: gather(children) }) };
  }

  #element(
    type: CollectionType,
    at: At,
    index: number,
    inputs: Omit<Inputs, "notes">,
    from: number | undefined,
  ): Settled {
    const notes = from === undefined ? undefined : notesOn(at.notes, keyOf(type, at, inputs.prior ?? null, from));
    const attribute = { ...elementOf(at, type, ""), optional: false, required: isConfigured(at) };
    return this.value({ ...inputs, attribute, notes, path: [...at.path, index] });
  }

  #array(type: CollectionType, at: At, elements: Settled[], order: Pick<Notes, "unordered" | "repaired">): Settled {
    const children = elements.map(({ value, notes }, index): [string, Notes | undefined] => [
      notes ? keyOf(type, at, value, index) : "",
      notes,
    ]);
    // Of notes that share a key, the last stays: let that be the one which says most.
    if (at.attribute.secret) {
      children.sort(([, a], [, b]) => JSON.stringify(a ?? {}).length - JSON.stringify(b ?? {}).length);
    }
    const notes = annotated({ ...type.kind === "list" ? order : {}, in: gather(children) });
    return { value: elements.map(({ value }) => value), notes };
  }

  #plannedArray(type: CollectionType, planned: Value[], at: At): Settled {
    const before = Array.isArray(at.prior) ? at.prior : [];
    const observed = at.observed as Observed[] | undefined;
    const olds = pairElements(type.element, planned, before, { against: "state" });
    const answers = observed ? pairElements(type.element, planned, observed, { against: "response" }) : [];
    const configs = configsOf(type, at.config ?? null, planned);
    if (observed && (observed.length !== planned.length || answers.includes(undefined))) this.#changed(at);
    const elements = planned.map((element, index) => {
      const [old, answer] = [olds[index]?.sure ? olds[index] : undefined, answers[index]];
      return this.#element(type, at, index, {
        prior: old && before[old.index],
        planned: element,
        observed: answer && observed?.[answer.index],
        config: configs[index] ?? null,
      }, old?.index);
    });
    if (at.notes?.unordered || isPermuted(answers)) return this.#array(type, at, elements, { unordered: 1 });
    // Some servers echo the order of a write and sort on reading, so a write that restores an order is read back.
    const repaired = type.kind === "list" && (at.notes?.repaired || isPermuted(olds));
    if (repaired) this.incomplete = true;
    return this.#array(type, at, elements, { repaired: repaired ? 1 : undefined });
  }

  #freeArray(type: CollectionType, at: At): Settled {
    const before = Array.isArray(at.prior) ? at.prior : [];
    const observed = at.observed as Observed[];
    const origins = new Map(
      pairElements(type.element, before, observed, { against: "response" }).map((
        partner,
        index,
      ) => [partner?.index, index]),
    );
    const order = [...observed.keys()];
    const unordered = at.notes?.unordered;
    if (unordered) order.sort((a, b) => (origins.get(a) ?? before.length + a) - (origins.get(b) ?? before.length + b));
    const elements = order.map((index, position) => {
      const from = origins.get(index);
      return this.#element(type, at, position, {
        prior: from === undefined ? undefined : before[from],
        planned: UNKNOWN,
        observed: observed[index],
        config: at.config === undefined ? undefined : null,
      }, from);
    });
    // A mask with nothing behind it leaves a null, and a list of those says nothing.
    if (elements.some(({ value }, position) => value === null && observed[order[position]] !== null)) {
      return { value: at.prior ?? null, notes: at.notes };
    }
    return this.#array(type, at, elements, { unordered });
  }
}

/** Folds one response into an entity of `type`. */
export function reconcile(type: ObjectType, inputs: Inputs, custom?: CustomCode): Reconciled {
  const reconciler = new Reconciler(custom);
  const observed = inputs.observed ?? {};
  const settled = reconciler.value({ ...inputs, observed, attribute: { name: "", type, variant: true }, path: [] });
  return { ...settled, findings: reconciler.findings, incomplete: reconciler.incomplete };
}
