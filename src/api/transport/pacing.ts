/** The pace of requests, which all resources of a provider share. */
import { wait } from "../wait.ts";

/** Spaces requests evenly, and holds them all back when the API asks for a pause. */
export class Pacer {
  readonly #interval: number;
  #nextTurn = 0;
  #pausedUntil = 0;

  constructor(requestsPerSecond = Infinity) {
    this.#interval = 1000 / requestsPerSecond;
  }

  /** Lets no request start for `ms` milliseconds. */
  pause(ms: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + ms);
  }

  /** Resolves, in order of asking, when a request may start. Rejects when `signal` aborts first. */
  async turn(signal: AbortSignal): Promise<void> {
    let start: number;
    // A pause that begins during the wait voids the turn, and a new one is taken after the pause.
    do {
      const now = performance.now();
      start = Math.max(now, this.#nextTurn, this.#pausedUntil);
      this.#nextTurn = start + this.#interval;
      if (start > now) await wait(start - now, signal);
    } while (this.#pausedUntil > start);
  }
}
