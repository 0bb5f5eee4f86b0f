/** The pauses of a wait whose length nobody knows, such as that for a job. */
import type { ApiResponse } from "../../api/call.ts";
import { retryAfter, withJitter } from "../../api/transport/retry.ts";
import { abortReason, wait } from "../../api/wait.ts";
import type { PhaseInputs } from "./phase.ts";

/** How long a wait may last when the resource's timeouts do not say. */
const DEFAULT_MINUTES = 20;

/** In milliseconds. Short work is seen to end soon, and long work is not asked about too often. */
const [FIRST_PAUSE, LONGEST_PAUSE] = [100, 5000];
const GROWTH = 1.6;

/** One wait. */
export class Patience {
  readonly #deadline: number;
  #pause = FIRST_PAUSE;

  constructor(readonly inputs: Pick<PhaseInputs, "signal" | "bounded">) {
    this.#deadline = inputs.bounded ? Infinity : performance.now() + DEFAULT_MINUTES * 60_000;
  }

  /** Pauses, for as long as `response` asks. Gives a clause that says why, if the wait has to end instead. */
  async pause(response?: ApiResponse): Promise<string | undefined> {
    const { signal } = this.inputs;
    const own = withJitter(this.#pause, Math.random());
    // `Retry-After: 0`, or a date that has passed, would have the API asked without a break.
    const pause = retryAfter(response?.headers) || own;
    this.#pause = Math.min(this.#pause * GROWTH, LONGEST_PAUSE);
    if (performance.now() + pause > this.#deadline) {
      return `it would take longer than ${DEFAULT_MINUTES} minutes. The resource's timeouts can allow more`;
    }
    return await wait(pause, signal).then(() => undefined, () => abortReason(signal));
  }
}
