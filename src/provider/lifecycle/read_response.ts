/** Takes in the response to a read step, and only if it is about the object in state. */
import { type ApiResponse, succeeded } from "../../api/call.ts";
import { own } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import { attributeAt, isConfigurable } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { ItemMatch, Resource, Step } from "../../model/model.ts";
import { member, memberAt, type Value } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import type { ObservedObject } from "../observed.ts";
import type { StepRunner } from "../steps/runner.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { type Search, searchLiveItems, type Sought, soughtIn } from "./find_item.ts";
import { idAdvice } from "./import.ts";
import { tellsOfList } from "./list_presence.ts";
import { lostEveryElement, withOurElements } from "./membership.ts";
import { isPlausible, resemblanceOf } from "./resemblance.ts";
import { answersTo, contradictedKeys, isRespelling, valueIn } from "./same_key.ts";
import { isSoftDeleted } from "./soft_delete.ts";

/** The API's word that the object is not there. */
export interface Gone {
  /** How it said so, as a sentence. */
  evidence: string;
}

const FORGET = "If the object is gone, remove it with `terraform state rm`.";

function operationText({ operation }: Step): string {
  return `${operation.method} ${operation.path}`;
}

function isAfterWrite({ inputs }: WorkingState): boolean {
  return inputs.planned !== undefined;
}

function isImport(working: WorkingState): boolean {
  return working.privateState.imported === "new" && !isAfterWrite(working);
}

/** Whether the only item of a list can be taken without comparing its keys. */
function isSoleItemOurs(sought: Sought, step: Step, match: ItemMatch, item: ObservedObject): boolean {
  const searchesBy = (path: string[]): boolean =>
    step.parameters.some((parameter) =>
      parameter.in === "query" && (parameter.path ?? [parameter.attribute]).join() === path.join()
    );
  // A query may be a search, whose one result is another object.
  const isSearch = match.keys.some((path) => searchesBy(path) && valueIn(sought.type, item, path) !== null);
  return Boolean(match.isEnvelope) && !isSearch;
}

/** Names the trouble when the server may have stored a key in another spelling, without a response that says so. */
function respellingHint({ type, state }: Sought, { keys }: ItemMatch, items: ObservedObject[]): string {
  const isRespelled = (path: string[]): boolean =>
    items.some((item) => {
      const [ours, listed] = [memberAt(state, path), valueIn(type, item, path)];
      return ours !== listed && isRespelling(ours, listed);
    });
  const name = keys.find(isRespelled)?.join(".");
  if (!name) return "";
  return ` One item's ${name} differs only in spelling. If the API respelled it, write it that way and import the object.`;
}

/** The reading of one response. */
class Reading {
  gone: Gone | undefined;
  readonly #sought: Sought;

  constructor(
    readonly resource: Resource,
    readonly working: WorkingState,
    readonly step: Step,
    readonly response: ApiResponse,
  ) {
    this.#sought = soughtIn(working);
  }

  /** Our item. Throws when the list leaves it open which that is, or whether it is there. */
  pick(items: ObservedObject[]): ObservedObject | undefined {
    const { resource, step, working } = this;
    const match = step.item ?? { keys: [] };
    if (items.length === 0) this.#checkHasList();
    const search = this.#search(match, items);
    if ("found" in search) return search.found;
    if ("absent" in search || search.mayYetAppear && isAfterWrite(working)) {
      const hint = respellingHint(this.#sought, match, items);
      this.gone = { evidence: `${operationText(step)} does not list the object.${hint}` };
      return undefined;
    }
    const cure = isImport(working) ? idAdvice(resource) : `Terraform does not guess, so nothing was changed. ${FORGET}`;
    throw new Error(`${operationText(step)} ${search.doubt}. ${cure}`);
  }

  /** What to take of `observed`. Throws when it is another object than the one that was asked for. */
  refine(observed: ObservedObject): ObservedObject {
    const { resource, step, working } = this;
    if (step !== resource.read[0]) return observed;
    this.#checkKeys(observed);
    if (!resource.membership) return observed;
    return withOurElements(resource.membership, { ...this.#sought, justWritten: isAfterWrite(working) }, observed);
  }

  #search(match: ItemMatch, items: ObservedObject[]): Search {
    const { resource, step, working } = this;
    if (items.length === 1) {
      const [item] = items;
      if (isSoleItemOurs(this.#sought, step, match, item)) return { found: item };
      // An import id may name only the list, as long as that leaves no choice.
      const namesNoItem = match.keys.every((path) => memberAt(working.state, path) === null);
      if (isImport(working) && namesNoItem) return { found: item };
    }
    return searchLiveItems(resource, this.#sought, match, items);
  }

  #checkHasList(): void {
    const bindings = Object.values(this.step.responses).filter((binding) => binding !== null);
    const body = this.response.body();
    if (bindings.some(({ mapping }) => tellsOfList(mapping, body))) return;
    throw new Error(
      `The response to ${operationText(this.step)} lacks the list that the document declares, so it does not tell ` +
        `whether the object exists. ${FORGET} If the API leaves out an empty list, supply one on the response's ` +
        `schema, as in \`${CURES.transformFromApi}: { jq: '.items //= []' }\`.`,
    );
  }

  #checkKeys(observed: ObservedObject): void {
    const { resource, step, working } = this;
    const sought = this.#sought;
    // An import id may be any name that the API answers to.
    if (isImport(working)) return;
    const contradicted = contradictedKeys(resource, step, sought, observed).filter((path) => {
      if (sought.unsettled.includes(path[0])) return false;
      // This read is the first word on how the server spells a key that was just written.
      return !(isAfterWrite(working) && sought.configured.includes(path[0]));
    });
    const foreign = contradicted.filter((path) => !this.#isAlias(observed, path));
    if (foreign.length === 0) {
      for (const path of contradicted) this.#keepAddress(path);
      return;
    }
    const names = foreign.map((path) => path.join(".")).join(" and ");
    throw new Error(
      `${operationText(step)} returned an object with another ${names} than the one that was asked for, so state ` +
        `is left as it was. ${FORGET} If it has a new ${names}, import it again after that.`,
    );
  }

  /** Whether `observed` is our object, which gives its key at `path` in another form than the one it was asked by. */
  #isAlias(observed: ObservedObject, path: string[]): boolean {
    const { resource, working: { state, inputs } } = this;
    if (!answersTo(this.#sought, observed, path)) return false;
    if (inputs.prior === undefined) return true;
    const written = this.#sought.configured.map((name) => [name, member(state, name)]);
    const comparison = { config: Object.fromEntries(written), answered: null, shown: observed as Value };
    return isPlausible(resemblanceOf(resource.type, comparison));
  }

  /** The API has answered to the key in state, and may not answer to the form that is about to replace it. */
  #keepAddress(path: string[]): void {
    const { resource, working } = this;
    const key = resource.keys.find(({ name }) => name === path.join("."));
    const asked = asScalar({ kind: "string" }, memberAt(working.state, path));
    // A key that users set, or that an update may change, has to follow its attribute.
    const attribute = attributeAt(resource.type, path);
    if (!key || typeof asked !== "string" || !attribute?.stable || isConfigurable(attribute)) return;
    if (own(working.privateState.located, key.name) === undefined) working.locate(key, asked);
  }
}

/** Takes in the response to a read step. It may succeed and still say that the object is gone. */
export function receiveRead(
  resource: Resource,
  runner: StepRunner,
  step: Step,
  response: ApiResponse,
): Gone | undefined {
  const { working } = runner;
  if (step.nullWhenGone && succeeded(response) && valueAt(response.body(), step.nullWhenGone) === null) {
    return { evidence: `${operationText(step)} returned null.` };
  }
  const before = working.state;
  const reading = new Reading(resource, working, step, response);
  runner.receive(step, response, {
    partial: false,
    pick: (items) => reading.pick(items),
    refine: (observed) => reading.refine(observed),
  });
  if (reading.gone) return reading.gone;
  if (isSoftDeleted(resource, working.state)) return { evidence: "The object is marked as deleted." };
  if (resource.membership && lostEveryElement(resource.membership, before, working.state)) {
    return { evidence: `${operationText(step)} lists none of its elements.` };
  }
  return undefined;
}
