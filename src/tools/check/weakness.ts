/** What the rules about resources look at, and what they find. */
import type { Annotation } from "../../compile/annotation_schemas.ts";
import type { Entity, Phase } from "../../compile/annotations/entities.ts";
import type { Context } from "../../compile/context.ts";
import type { Resource } from "../../model/model.ts";
import { callName } from "../../model/step.ts";

/** A resource, with what it was compiled from. */
export interface Subject {
  context: Context;
  entity: Entity;
  name: string;
  resource: Resource;
}

/** One weakness of one resource. It is reported at the first operation of `phase`. */
export interface Weakness {
  kind: Annotation<"accept">[number];
  phase: Phase;
  message: string;
  fix: string;
}

/** The method and path of the first step of `phase`. */
export function labelOf({ resource }: Subject, phase: "create" | "read" | "update"): string {
  return callName(resource[phase][0].operation);
}
