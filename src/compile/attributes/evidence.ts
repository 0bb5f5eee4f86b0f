/** The occurrences of one attribute, sorted for the rules that decide its flags. */
import type { Annotation, AnnotationName } from "../annotation_schemas.ts";
import type { Phase } from "../annotations/entities.ts";
import type { Flag } from "../trace.ts";
import type { Occurrence } from "./occurrences.ts";
import { isInput, type Scope } from "./scope.ts";

/** One flag with its value, such as `{ required: false }`. */
type Decision = { [Name in Flag]: Record<Name, boolean> }[Flag];

function partsOf(decision: Decision): { flag: Flag; holds: boolean } {
  const [[flag, holds]] = Object.entries(decision);
  return { flag: flag as Flag, holds };
}

/** The flags of an attribute are decided from this, and each decision is recorded through it for `explain`. */
export class Evidence {
  /** The occurrences that declare the attribute: all but the fields that are matched to it. */
  readonly own: Occurrence[];
  /** Those in responses that reach state, which that of a delete does not. */
  readonly outputs: Occurrence[];
  /** Those in requests that users configure. */
  readonly inputs: Occurrence[];

  constructor(readonly scope: Scope, readonly name: string, readonly all: Occurrence[]) {
    this.own = all.filter(({ matched }) => !matched);
    this.outputs = this.own.filter(({ direction, step }) => direction === "out" && step.phase !== "delete");
    this.inputs = all.filter((occurrence) => isInput(scope, occurrence) && !this.#isSuppliedEarlier(occurrence));
  }

  /** A parameter that an earlier step of the same phase returned is not the user's to give. */
  #isSuppliedEarlier({ step, parameter }: Occurrence): boolean {
    if (parameter === undefined) return false;
    return this.outputs.some((output) => output.step.phase === step.phase && output.step.order < step.order);
  }

  /** The attribute names from the root down to this attribute. */
  get path(): string[] {
    return [...this.scope.path, this.name];
  }

  /** Whether the attribute is one alternative of a union. */
  get isVariant(): boolean {
    return this.own.some(({ member }) => member.role === "variant");
  }

  /** The provider attribute that stands in for it, if it is a global parameter. */
  get global(): string | undefined {
    return this.own.find(({ member }) => member.global)?.member.global;
  }

  /** The occurrences in the requests of `phase`. */
  sentIn(phase: Phase): Occurrence[] {
    return this.all.filter(({ step, direction }) => step.phase === phase && direction === "in");
  }

  /** The occurrences in the responses of `phase`. */
  returnedIn(phase: Phase): Occurrence[] {
    return this.all.filter(({ step, direction }) => step.phase === phase && direction === "out");
  }

  /** The first value that any occurrence gives the annotation `name`. */
  annotation<Name extends AnnotationName>(name: Name): Annotation<Name> | undefined {
    for (const { member } of this.own) {
      const value = this.scope.context.get(member.holder, name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** Records that `occurrences` led to `decision`, for the reason `text`. Gives its value, so that a rule can return it. */
  because(decision: Decision, text: string, occurrences: Occurrence[] = []): boolean {
    const { flag, holds } = partsOf(decision);
    const { context } = this.scope;
    if (!context.trace) return holds;
    const places = occurrences.map(({ member }) => context.place(member.holder.at));
    context.trace.note(this.path, { flag, holds, text, places });
    return holds;
  }

  /** {@link because}, where the reason is the annotation `name`. */
  becauseAnnotated(decision: Decision, name: AnnotationName): boolean {
    const { flag, holds } = partsOf(decision);
    const { context } = this.scope;
    if (!context.trace) return holds;
    const holder = this.own.map(({ member }) => member.holder).find((one) => context.get(one, name) !== undefined);
    if (!holder) return holds;
    const text = `It has ${context.key(holder, name)}: ${JSON.stringify(context.get(holder, name))}.`;
    context.trace.note(this.path, { flag, holds, text, places: [context.place(context.origin(holder, name))] });
    return holds;
  }
}
