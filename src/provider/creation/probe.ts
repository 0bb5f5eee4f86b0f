/** A single read that changes nothing in the working state: it only looks at what is at an address. */
import { type ApiResponse, succeeded } from "../../api/call.ts";
import { isEmptyJson, isJsonObject, own } from "../../base/json.ts";
import type { Resource, Step } from "../../model/model.ts";
import { isValueObject, memberAt, type Value } from "../../model/value.ts";
import { searchLiveItems, soughtIn } from "../lifecycle/find_item.ts";
import { isSoftDeleted } from "../lifecycle/soft_delete.ts";
import type { ObservedObject } from "../observed.ts";
import { type Misgiving, misgivingOf } from "../steps/absence.ts";
import type { PhaseInputs } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";

/** How APIs refuse a key that is not in use, has the wrong form, or is somebody else's. */
const REFUSALS = [400, 403, 422];

/** Whether `error` is a response that may mean "no such object" as well as "not for you". */
export function isRefusal(error: unknown): boolean {
  return error instanceof StatusError && REFUSALS.includes(error.response.status);
}

/** Whether `json` holds nothing but empty values, as `{"data": null}` does. */
function saysNothing(json: unknown): boolean {
  if (json === undefined || isEmptyJson(json)) return true;
  return isJsonObject(json) && Object.values(json).every(saysNothing);
}

/** Reads of the object that one state addresses. */
export class Probe {
  /** All that the reads have shown, masks included. */
  readonly shown: ObservedObject = {};
  /** What speaks against the reads that found nothing. */
  readonly misgivings: Misgiving[] = [];
  /** The response of each read that showed the object. */
  readonly responses = new Map<Step, ApiResponse>();
  readonly #runner: StepRunner;

  constructor(readonly resource: Resource, inputs: PhaseInputs, address: Value) {
    // As after an import, a null is not a value that the object ever had.
    const known = Object.entries(isValueObject(address) ? address : {}).filter(([, value]) => value !== null);
    const prior = Object.fromEntries(known);
    this.#runner = new StepRunner(resource, { ...inputs, prior, planned: undefined, privateState: {} });
  }

  /** The address, with all that the reads have shown. */
  get state(): Value {
    return this.#runner.working.state;
  }

  /** What `step` shows, or `undefined` when nothing is there. Throws for any other failure, which proves nothing. */
  async read(step: Step): Promise<ObservedObject | undefined> {
    // The question is whether the object is there, not whether it is ready.
    const response = await this.#runner.call({ ...step, polling: undefined });
    const observed = this.#objectIn(step, response);
    if (observed) this.responses.set(step, response);
    const misgiving = observed ? undefined : misgivingOf(this.resource, step, response);
    if (misgiving) this.misgivings.push(misgiving);
    return observed;
  }

  #objectIn(step: Step, response: ApiResponse): ObservedObject | undefined {
    if (this.#runner.isMissing(response)) return undefined;
    if (!succeeded(response)) throw new StatusError(response, step);
    // A link between two objects may have nothing to show but its status.
    if (own(step.responses, String(response.status)) === null) return {};
    // Some APIs answer 200 for what does not exist yet.
    if (saysNothing(response.body())) return undefined;
    const observed = this.#receive(step, response);
    if (!this.#showsObject(observed)) return undefined;
    Object.assign(this.shown, observed);
    return observed;
  }

  #receive(step: Step, response: ApiResponse): ObservedObject {
    let shown: ObservedObject = {};
    this.#runner.receive(step, response, {
      // The default of a field that is left out would count as something shown.
      partial: true,
      pick: (items) => this.#pick(step, items),
      refine: (observed) => shown = observed,
    });
    return shown;
  }

  #pick({ item: match, operation }: Step, items: ObservedObject[]): ObservedObject | undefined {
    // Without keys, no item is at our address.
    if (!match || match.keys.length === 0 && !match.isEnvelope) return undefined;
    const search = searchLiveItems(this.resource, soughtIn(this.#runner.working), match, items);
    if ("found" in search) return search.found;
    if ("absent" in search || search.mayYetAppear) return undefined;
    if (match.isEnvelope && items.length === 1) return items[0];
    throw new Error(`${operation.method} ${operation.path} ${search.doubt}.`);
  }

  #showsObject(observed: ObservedObject): boolean {
    const { keys } = this.resource;
    if (saysNothing(observed)) return false;
    // Others answer with a blank object, in which even the key is empty.
    if (keys.some(({ path }) => memberAt(observed as Value, path) === "")) return false;
    return !isSoftDeleted(this.resource, observed as Value);
  }
}
