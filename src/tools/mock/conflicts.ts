/** Writes that are refused for now, on resources whose document says that writes get in each other's way. */
import type { Step } from "../../model/model.ts";
import { textsMatching } from "../sample/pattern.ts";
import { CONFLICT, Refusal } from "./http.ts";
import type { Route } from "./routes.ts";

/** Refuses each write step of an annotated resource once. */
export class PassingConflicts {
  readonly #refused = new Set<Step>();

  /** Throws a `Refusal` the first time that it is given the step of `route`. */
  check({ step, resource }: Route): void {
    // Every child has `parents`, and few of those APIs have conflicts.
    const { retryOn = [], serializeOn = [] } = resource?.conflicts ?? {};
    if (retryOn.length + serializeOn.length === 0 || this.#refused.has(step)) return;
    this.#refused.add(step);
    const [text = "Another write is under way."] = retryOn.length > 0 ? textsMatching(retryOn[0]) : [];
    // A pause would only make a test slow.
    throw new Refusal(CONFLICT, text, { "retry-after": "0" });
  }
}
