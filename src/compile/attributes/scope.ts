/** What the attributes of one object inherit, and what the occurrences of one of them add up to. */
import type { Annotation, AnnotationName } from "../annotation_schemas.ts";
import type { Entity, Phase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { Direction } from "../schema/tree.ts";
import type { Flag } from "../trace.ts";
import type { Occurrence, Site } from "./occurrences.ts";

/** One object of an entity. */
export interface Scope {
  context: Context;
  entity: Entity;
  /** The attribute names down to this object. */
  path: string[];
  configurable: boolean;
  /** Everything that shows up at the root of the entity. */
  roots?: Occurrence[];
  /** The server may fill the object: it or one around it is computed, a variant or an element. */
  filled?: boolean;
  stable?: boolean;
  /** It is part of a plain Terraform type, whose attributes cannot be computed. */
  plain?: boolean;
  /** It lies in a set. */
  inSet?: boolean;
}

/** Whether users configure what is sent at `site`: the create steps of a resource, or the first phase of another kind. */
export function isInput({ entity }: Scope, { exchange, direction }: Site): boolean {
  return direction === "in" && exchange.use.phase === entity.uses[0].phase;
}

/** The occurrences of one attribute. */
export class Evidence {
  /** Those that are not only the target of a match. */
  readonly own: Occurrence[];
  /** In responses that are kept. */
  readonly outputs: Occurrence[];
  /** In requests that users configure. */
  readonly inputs: Occurrence[];

  constructor(readonly scope: Scope, readonly all: Occurrence[], readonly name: string) {
    this.own = all.filter(({ matched }) => !matched);
    this.outputs = this.own.filter(({ direction, exchange }) => direction === "out" && exchange.use.phase !== "delete");
    // A parameter that an earlier step of the same phase returned is not the user's to give.
    const isReturned = ({ exchange: { use }, parameter }: Occurrence): boolean =>
      parameter !== undefined &&
      this.outputs.some(({ exchange }) => exchange.use.phase === use.phase && exchange.use.order < use.order);
    this.inputs = all.filter((site) => isInput(scope, site) && !isReturned(site));
  }

  /** The occurrences in the requests or responses of `phase`. */
  at(phase: Phase, direction: Direction): Occurrence[] {
    return this.all.filter((site) => site.exchange.use.phase === phase && site.direction === direction);
  }

  /** Gives `holds`, and records under a trace that `sites` decided `flag` in that way. */
  because<T extends boolean | undefined>(flag: Flag, holds: T, text: string, sites: Occurrence[] = []): T {
    const { context, path } = this.scope;
    context.trace?.note([...path, this.name], {
      flag,
      holds: Boolean(holds),
      text,
      places: sites.map(({ member }) => context.place(member.holder.at)),
    });
    return holds;
  }

  /** Gives `holds`, and records under a trace that the annotation `name` decided `flag` in that way. */
  annotated<T extends boolean | undefined>(flag: Flag, holds: T, name: AnnotationName): T {
    const { context, path } = this.scope;
    const holder = context.trace &&
      this.own.map(({ member }) => member.holder).find((holder) => context.get(holder, name) !== undefined);
    if (!holder) return holds;
    context.trace?.note([...path, this.name], {
      flag,
      holds: Boolean(holds),
      text: `It has ${context.key(holder, name)}: ${JSON.stringify(context.get(holder, name))}.`,
      places: [context.place(context.origin(holder, name))],
    });
    return holds;
  }

  /** The first value that any occurrence gives the annotation `name`. */
  stated<Name extends AnnotationName>(name: Name): Annotation<Name> | undefined {
    for (const { member } of this.own) {
      const value = this.scope.context.get(member.holder, name);
      if (value !== undefined) return value;
    }
    return undefined;
  }
}
