/** Tries a write again when the API refuses it only for now, as many do while another child of its parent is written. */
import { type ApiResponse, CallError, isError } from "../../api/call.ts";
import { matchesPattern } from "../../base/pattern.ts";
import { memberAt } from "../../model/value.ts";
import { Patience } from "./patience.ts";
import { type PhaseInputs, providerOf } from "./phase.ts";
import type { WorkingState } from "./working_state.ts";

/** Conflict and Locked. */
const BUSY = [409, 423];

/** For how many milliseconds after a write its parent may still be busy with it. */
const AFTERMATH = 10_000;

/** The writes of this provider that may get in each other's way. */
interface Neighbourhood {
  underWay: number;
  lastSuccess: number;
}

/** By the outermost parent's key. Objects without a parent go by their type. */
const neighbourhoods = new WeakMap<object, Map<unknown, Neighbourhood>>();

function neighbourhoodOf(provider: object, { entity, state }: WorkingState): Neighbourhood {
  const [parent] = entity.conflicts?.parents ?? [];
  // One parent's key may be a number in one type and a text in another.
  const name = parent ? JSON.stringify(memberAt(state, parent)).replaceAll('"', "") : entity;
  const all = neighbourhoods.get(provider) ?? new Map<unknown, Neighbourhood>();
  const neighbourhood = all.get(name) ?? { underWay: 0, lastSuccess: -Infinity };
  neighbourhoods.set(provider, all.set(name, neighbourhood));
  return neighbourhood;
}

/** The first response of `write` that is no passing refusal. Throws a `CallError` when the time for that is up. */
export async function despiteConflicts(
  write: () => Promise<ApiResponse>,
  working: WorkingState,
  inputs: PhaseInputs,
): Promise<ApiResponse> {
  const { parents, retryOn = [] } = working.entity.conflicts ?? {};
  const neighbourhood = neighbourhoodOf(providerOf(inputs), working);
  const isPassing = (response: ApiResponse, start: number): boolean => {
    if (retryOn.some((pattern) => matchesPattern(pattern, response.text?.() ?? ""))) return true;
    if (!BUSY.includes(response.status)) return false;
    if (response.headers.has("retry-after")) return true;
    // With nothing else of ours going on, the conflict is a real one, such as a name that is taken.
    return neighbourhood.underWay > 0 || neighbourhood.lastSuccess > start - (parents ? AFTERMATH : 0);
  };

  const patience = new Patience(inputs);
  while (true) {
    const start = performance.now();
    neighbourhood.underWay++;
    const response = await write().finally(() => neighbourhood.underWay--);
    if (!isError(response.status)) {
      neighbourhood.lastSuccess = performance.now();
      return response;
    }
    if (!isPassing(response, start)) return response;
    const reason = await patience.pause(response);
    if (reason) throw new CallError(`${response.describe()}\nIt was not tried again: ${reason}.`, { sent: false });
  }
}
