/** What the attributes of one object inherit from the entity and from the attributes around them. */
import { type Entity, firstPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { Occurrence, OccurrenceContext } from "./occurrences.ts";

/** One object of an entity. */
export interface Scope {
  context: Context;
  entity: Entity;
  /** Everything that appears at the root of the entity. */
  rootOccurrences: Occurrence[];
  /** The attribute names down to this object. */
  path: string[];
  /** Configuration may set this object. */
  configurable: boolean;
  /** It, or an object around it, is computed, a variant or an element. */
  serverMayFill?: boolean;
  /** An attribute around it suppresses computed differences. */
  stable?: boolean;
  /** It lies in a collection of collections. To Terraform that is one plain value, with no computed parts. */
  inPlainType?: boolean;
  inSet?: boolean;
}

/** Whether the entity is a managed resource, the only kind that is planned and updated. */
export function isManaged({ entity }: Scope): boolean {
  return entity.kind === "terraform-resource";
}

/** Whether users configure what is sent there: in a create step of a resource, or the first phase of another kind. */
export function isInput({ entity }: Scope, { step, direction }: OccurrenceContext): boolean {
  return direction === "in" && step.phase === firstPhase(entity);
}
