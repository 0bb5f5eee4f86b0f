/** The reasons that the compiler gives for its decisions. They are no part of the model. */
import type { Place, Problem } from "../model/diagnostic.ts";

/** A question about an attribute. A settable one that is not required is optional. */
export type Flag = "required" | "computed" | "sensitive" | "stable" | "replaces";

/** Why a flag holds or does not. */
export interface Reason {
  flag: Flag;
  holds: boolean;
  text: string;
  places: Place[];
}

/** The decisions of one compilation. A later one about a flag replaces an earlier one. */
export class Trace {
  readonly #reasons = new Map<string, Reason>();
  readonly #leftOut = new Map<Problem, string>();
  #entity = "";

  /** Starts on the entity that later notes are about. */
  begin(kind: string, typeName: string): void {
    this.#entity = `${kind} ${typeName}`;
  }

  /** Records a decision about the attribute at `path`. */
  note(path: string[], reason: Reason): void {
    this.#reasons.set(`${this.#entity} ${path.join(".")} ${reason.flag}`, reason);
  }

  /** Records that `problem` keeps a type called `typeName` out of the provider. */
  noteLeftOut(typeName: string, problem: Problem): void {
    this.#leftOut.set(problem, typeName);
  }

  /** The problems that keep types called `typeName` out of the provider. */
  whyLeftOut(typeName: string): Problem[] {
    return [...this.#leftOut].filter(([, name]) => name === typeName).map(([problem]) => problem);
  }

  /** The last decision about `flag`, if one was made. */
  reason(kind: string, typeName: string, path: string[], flag: Flag): Reason | undefined {
    return this.#reasons.get(`${kind} ${typeName} ${path.join(".")} ${flag}`);
  }
}
