/** Makes the objects of one test: what each needs to be created, and the parents that it names. */
import { attributeAt } from "../../../model/attribute.ts";
import type { Model } from "../../../model/model.ts";
import type { ValueObject } from "../../../model/value.ts";
import { sampleValue } from "../../sample/config.ts";
import { filledSample } from "../../sample/filled.ts";
import type { Term } from "../../sample/hcl.ts";
import type { Proposer } from "../../sample/scalar.ts";
import { markOf, type Occasion, uniqueProposer } from "../../sample/unique.ts";
import { addressOf, type Block, OTHER, Reference, type Terms, TESTED, withTermAt } from "./blocks.ts";
import { bodyParentsOf } from "./body_parents.ts";
import { type Given, givenFor, isUnset, type Wish, type Wishes } from "./given.ts";
import { type Parent, pathParentsOf } from "./parents.ts";
import { grant } from "./wishes.ts";

/** What one test is made from. */
export interface Premises {
  model: Model;
  /** The type under test. */
  typeName: string;
  given: Given;
  /** A short text that no other run has. Names are made from it, so that they meet nothing on a real server. */
  token: string;
  /** On a real server, and not on the mock. */
  isOnServer: boolean;
}

/** The label of a second parent of its type. An update moves a reference there. */
const TWIN = "next";

/** The label of a parent that keeps one instance apart from the other. */
export const APART = "apart";

/** The label of a parent that has the type under test, whose usual label is taken. */
const OWN_KIND = "parent";

/** By label, which of several possible values an object takes, so that objects of one type differ. */
const TURNS = new Map([[TESTED, 0], [TWIN, 1], [OTHER, 2], [APART, 2], [OWN_KIND, 3]]);

/** An object that values are made for. */
export interface Role {
  typeName: string;
  label: string;
  /** Counts the times that it was created anew. A server may keep the name of a deleted object for a while. */
  generation?: number;
  /** The values are those of an update, and so differ from the first. */
  isChange?: boolean;
  /** The types that wait for it, and so cannot be its parents. */
  waiting?: string[];
}

/** The objects of one test. Each parent is made once, and shared. */
export class Cast {
  readonly #parents = new Map<string, Block>();

  constructor(readonly premises: Premises) {}

  /** Proposes the values that are unique to `role`. */
  proposerFor(role: Role): Proposer {
    return uniqueProposer(role.typeName, this.premises.model.resources[role.typeName], this.#occasionOf(role));
  }

  /** What `role` needs to be created, with `values` over that. */
  plainTerms(role: Role, values: Wishes = {}): Terms {
    const { typeName } = role;
    const { set, fill } = givenFor(this.premises.given, typeName);
    const waiting = [...role.waiting ?? [], typeName];
    const sample = this.sampleFor(role);
    const fills = Object.entries(fill).filter(([name]) => Object.hasOwn(sample, name));
    const wishes = { ...Object.fromEntries(fills), ...set, ...values };
    const parents = [...pathParentsOf(this.premises.model, typeName), ...this.bodyParents(typeName, sample)];
    const unwished = parents.filter(({ path }) => !Object.hasOwn(wishes, path[0]));
    const terms = this.withParents({ ...role, waiting }, sample, unwished);
    for (const [name, wish] of Object.entries(wishes)) {
      const term = this.granted({ ...role, waiting }, name, wish);
      if (isUnset(wish)) delete terms[name];
      else if (term !== undefined) terms[name] = term;
    }
    return terms;
  }

  /** The made-up values that `role` needs, before any is a reference. */
  sampleFor(role: Role): ValueObject {
    const resource = this.premises.model.resources[role.typeName];
    const propose = this.proposerFor(role);
    const sample = filledSample(role.typeName, resource, propose);
    const alternative = TURNS.get(role.label) ?? 0;
    // A number may have to be unique too. It stays small, since it may be a size that somebody pays for.
    for (const attribute of resource.type.attributes) {
      const { name, type } = attribute;
      if (type.kind !== "number" || type.rules?.enum || !Object.hasOwn(sample, name)) continue;
      sample[name] = sampleValue(type, attribute, { propose, alternative });
    }
    return sample;
  }

  /** The parents that `sample`, a configuration of `typeName`, names in its body. */
  bodyParents(typeName: string, sample: ValueObject): Parent[] {
    return bodyParentsOf(this.premises.model, typeName, sample, this.premises);
  }

  /** `sample`, with a reference to each of `parents` that can be created before `role`. */
  withParents({ typeName, waiting = [] }: Role, sample: ValueObject, parents: Parent[]): Terms {
    let terms: Term = { ...sample };
    for (const parent of parents) {
      if (this.#isNamedElsewhere(typeName, parent) || this.#closesCycle(parent.typeName, waiting)) continue;
      const reference = new Reference(this.#sharedParent(parent.typeName, waiting), parent.key);
      terms = withTermAt(terms, parent.path, parent.isList ? [reference] : reference);
    }
    return terms as Terms;
  }

  /** The term that `wish` gives the attribute `name` of `role`. `undefined` when it would close a cycle. */
  granted(role: Role, name: string, wish: Wish): Term | undefined {
    const { typeName, label, isChange, waiting = [] } = role;
    const type = attributeAt(this.premises.model.resources[typeName].type, [name])?.type;
    return grant(wish, type, name, {
      turn: TURNS.get(isChange ? TWIN : label) ?? 0,
      markAt: (place) => markOf(this.#occasionOf(role), `${typeName}.${place}`, 0),
      refer: (wish, place) => {
        if (this.#closesCycle(wish.typeName, waiting)) return undefined;
        if (!wish.isNew) {
          const shared = new Reference(this.#sharedParent(wish.typeName, waiting), wish.key);
          return isChange ? this.twinOf(shared) : shared;
        }
        const ownLabel = [isChange ? TWIN : label, typeName, place.replace(/\W/g, "_")].join("_");
        return new Reference(
          this.#parent({ typeName: wish.typeName, label: ownLabel, waiting }, wish.values),
          wish.key,
        );
      },
    });
  }

  /** The same attribute of a second object of that type, which has the same parents as the first. */
  twinOf({ block, key }: Reference, label = TWIN): Reference {
    return new Reference(this.#parent({ typeName: block.typeName, label }), key);
  }

  #occasionOf({ label, generation = 0, isChange }: Role): Occasion {
    const { token, typeName } = this.premises;
    return { run: token, test: [typeName, label, generation, Boolean(isChange)].join(" ") };
  }

  #sharedParent(typeName: string, waiting: string[]): Block {
    return this.#parent({ typeName, label: typeName === this.premises.typeName ? OWN_KIND : TESTED, waiting });
  }

  #parent(role: Role, values?: Wishes): Block {
    const { typeName, label } = role;
    const block = this.#parents.get(addressOf(role)) ?? { typeName, label, terms: this.plainTerms(role, values) };
    this.#parents.set(addressOf(role), block);
    return block;
  }

  /** Whether the owner or the provider's configuration names an object in the place of `parent`. */
  #isNamedElsewhere(child: string, { path: [attribute] }: Parent): boolean {
    const { model, given } = this.premises;
    if (Object.hasOwn(givenFor(given, child).set, attribute)) return true;
    return Boolean(attributeAt(model.resources[child].type, [attribute])?.global);
  }

  /** Whether `typeName` is one of `waiting`, or is created under one, and so cannot come before them. */
  #closesCycle(typeName: string, waiting: string[]): boolean {
    if (waiting.includes(typeName)) return true;
    const parents = pathParentsOf(this.premises.model, typeName);
    const created = parents.filter((parent) => !this.#isNamedElsewhere(typeName, parent));
    return created.some((parent) => this.#closesCycle(parent.typeName, [...waiting, typeName]));
  }
}
