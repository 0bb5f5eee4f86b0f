/** One walk of the planner over a resource: what it is given, and what it gathers besides the planned state. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type Path, pathText, type Value } from "../../model/value.ts";
import type { CustomCode } from "../custom_code.ts";
import type { PrivateState } from "../state/private_state.ts";

/** What a plan takes into account besides configuration and state. */
export interface Given {
  /** The provider's configuration. */
  settings: Value;
  privateState?: PrivateState;
  custom?: CustomCode;
  /** See `plan_references.ts`. */
  references?: ReadonlySet<string>;
}

/** What every rule of one walk shares. */
export interface Walk extends Given {
  /** The API is known to be called, so read-only values may change. */
  updating: boolean;
  effects: Effects;
}

/** A walk that has gathered nothing yet. */
export function newWalk(given: Given, { updating }: { updating: boolean }): Walk {
  return { ...given, updating, effects: new Effects() };
}

/** `path` up to its first index or key. An element may have moved or be new, so Terraform might not find it. */
function upToCollection(path: Path): Path {
  const end = path.findIndex((step) => typeof step !== "string");
  return end < 0 ? path : path.slice(0, end);
}

/** What a plan leads to: a call to the API, a replacement, diagnostics. */
export class Effects {
  /** Whether an update must call the API. */
  writes = false;
  readonly diagnostics: Diagnostic[] = [];
  /** The attributes that force replacement, by the text of their whole paths. */
  readonly #replacing = new Map<string, Path>();

  /** Records that the change at `path` forces replacement. */
  requireReplace(path: Path): void {
    this.#replacing.set(pathText(path), path);
  }

  /** Takes back what the attributes, elements and entries below `path` required. */
  cancelReplaceInside(path: Path): void {
    for (const [key, other] of this.#replacing) {
      const isInside = other.length > path.length && pathText(other.slice(0, path.length)) === pathText(path);
      if (isInside) this.#replacing.delete(key);
    }
  }

  /** The paths that Terraform is told force replacement, each once. */
  replacePaths(): Path[] {
    const paths = [...this.#replacing.values()].map(upToCollection);
    const distinct = new Map(paths.map((path) => [pathText(path), path]));
    return [...distinct.values()];
  }

  /** Adds a diagnostic on the value at `path`. `predicate` continues a sentence that starts with the path. */
  report(path: Path, { severity, summary, predicate }: Complaint): void {
    // Terraform finds the line of a root attribute, but not always that of a nested one.
    const rootAttribute = path.slice(0, 1);
    this.diagnostics.push({ severity, summary, detail: `${pathText(path)} ${predicate}.`, path: rootAttribute });
  }
}

/** A diagnostic that still lacks the attribute that it is about. */
export interface Complaint extends Pick<Diagnostic, "severity" | "summary"> {
  predicate: string;
}
