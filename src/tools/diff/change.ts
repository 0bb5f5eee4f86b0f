/** What a comparison finds. */

/** The part of a provider that a change is in. */
export type Kind = "provider" | "resource" | "data source" | "ephemeral resource" | "action" | "list" | "function";

/** The sort of a change, for programs. */
export type Code =
  | "added"
  | "removed"
  | "required"
  | "read-only"
  | "not-computed"
  | "type"
  | "replaces"
  | "default"
  | "sensitive"
  | "write-only"
  | "validator"
  | "relation"
  | "relaxed"
  | "deprecated"
  | "environment"
  | "address"
  | "import"
  | "identity"
  | "version"
  | "operation";

/** One difference between two revisions of a provider. */
export interface Change {
  /** Some configuration or state that worked before fails, or plans a change. */
  breaking: boolean;
  code: Code;
  kind: Kind;
  /** The name of the type, the function or the provider. */
  name: string;
  /** As in `rules[*].port`. Absent for a change to the whole. */
  attribute?: string;
  /** A clause whose subject is the attribute, or the whole. */
  message: string;
}

/** Records the changes of one place. */
export class ChangeLog {
  readonly #changes: Change[];
  readonly #place: Pick<Change, "kind" | "name" | "attribute">;

  constructor(changes: Change[], place: Pick<Change, "kind" | "name" | "attribute">) {
    this.#changes = changes;
    this.#place = place;
  }

  /** Whether Terraform keeps state for this place. */
  get isManaged(): boolean {
    return this.#place.kind === "resource";
  }

  /** Whether an `output` block can show this place's values. */
  get hasOutputs(): boolean {
    return this.isManaged || this.#place.kind === "data source";
  }

  /** The log of the attribute `name` of this place. */
  at(name: string): ChangeLog {
    const { attribute } = this.#place;
    return new ChangeLog(this.#changes, { ...this.#place, attribute: attribute ? `${attribute}.${name}` : name });
  }

  /** The log of the elements of this place, which is a collection. */
  atElements(): ChangeLog {
    const { attribute = "" } = this.#place;
    return new ChangeLog(this.#changes, { ...this.#place, attribute: `${attribute}[*]` });
  }

  breaks(code: Code, message: string): void {
    this.#changes.push({ breaking: true, code, ...this.#place, message });
  }

  allows(code: Code, message: string): void {
    this.#changes.push({ breaking: false, code, ...this.#place, message });
  }
}

/** The clause for something that is gone. `successors` are the additions that look like it. */
export function removal(successors: string[]): string {
  return successors.length === 1 ? `was removed, or renamed to ${successors[0]}` : "was removed";
}
