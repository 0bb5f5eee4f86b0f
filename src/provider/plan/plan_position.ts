/** What the planner knows at one position in a resource, and what it decides there. */
import { own } from "../../base/json.ts";
import { isValueObject, member, type Path, type Value } from "../../model/value.ts";
import { type Notes, notesOn } from "../state/private_state.ts";

/** One attribute or element, as configuration, prior state and private state have it. */
export interface Position {
  config: Value;
  /** Its value in prior state. `undefined` when it is a new element, or the object that holds it is new. */
  prior: Value | undefined;
  /**
   * What Terraform takes for the prior value. In a list that is the element at the same index, whereas `prior` follows
   * an element that moved. Terraform accepts this value, and no other, in place of the configured one.
   */
  aligned: Value;
  notes: Notes | undefined;
  /** `prior` may belong to another element, so no computed value is taken from it. */
  unsure: boolean;
  path: Path;
}

/** The plan for one position. */
export interface Planned<T extends Value = Value> {
  value: T;
  /** The configuration asks for something that is not equivalent to the prior value. */
  changed: boolean;
  /** A custom modifier's word on whether a change forces replacement. It overrules the attribute's flags. */
  replace?: boolean;
}

/** The position of a whole resource. A new one has no `prior`. */
export function rootPosition({ config, prior, notes }: { config: Value; prior?: Value; notes?: Notes }): Position {
  return { config, prior, aligned: prior ?? null, notes, unsure: false, path: [] };
}

/** The position of the attribute `name` of the object at `holder`. */
export function attributePosition(holder: Position, name: string): Position {
  return {
    config: member(holder.config, name),
    prior: isValueObject(holder.prior) ? member(holder.prior, name) : undefined,
    aligned: member(holder.aligned, name),
    notes: notesOn(holder.notes, name),
    unsure: holder.unsure,
    path: [...holder.path, name],
  };
}

/** The position of the entry `key` of the map at `map`. */
export function entryPosition(map: Position, key: string): Position {
  return {
    config: member(map.config, key),
    prior: isValueObject(map.prior) ? own(map.prior, key) : undefined,
    aligned: member(map.aligned, key),
    notes: notesOn(map.notes, key),
    unsure: map.unsure,
    path: [...map.path, { key }],
  };
}

/** Whether prior state has a value other than null here. */
export function hasPrior({ prior }: Position): boolean {
  return prior !== undefined && prior !== null;
}
