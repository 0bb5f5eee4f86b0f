/** The names of custom code that an attribute refers to. */
import type { CustomNames } from "../../model/attribute.ts";
import type { Reference } from "../../model/callbacks.ts";
import { type AnnotationName, listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../graph.ts";
import type { Evidence } from "./scope.ts";

/** A version may be a date, which is not that many upgraders. */
const MAX_UPGRADERS = 50;

/** The last identifier before the arguments of a Go expression: `pkg.Trimmed{}` is `Trimmed`. */
function nameIn(expression: string | undefined): string[] {
  return /(\w+)\s*$/.exec(expression?.split(/[({[]/)[0] ?? "")?.slice(1) ?? [];
}

/** The custom code of one attribute, if it has any. Each name is recorded with its place. */
export function customNames(evidence: Evidence, settable: boolean): CustomNames | undefined {
  const { scope: { context, entity }, own } = evidence;
  const managed = entity.kind === "terraform-resource";
  const refer = (kind: Reference["kind"], annotation: AnnotationName, names: string[]): string[] | undefined => {
    if (!names.length) return undefined;
    const { holder } = (own.find(({ member }) => context.get(member.holder, annotation)) ?? own[0]).member;
    for (const name of names) context.refer(context.origin(holder, annotation), { kind, name });
    return names;
  };
  const stated = evidence.stated.bind(evidence);
  const names: CustomNames = {
    validators: refer("validators", "plan-validators", settable ? listOf(stated("plan-validators")) : []),
    modifiers: refer("modifiers", "plan-modifiers", managed ? listOf(stated("plan-modifiers")) : []),
    fallback: refer(
      "defaults",
      "terraform-custom-default",
      managed && settable ? nameIn(stated("terraform-custom-default")?.schemaDefinition) : [],
    )?.[0],
    type: refer("types", "terraform-custom-type", nameIn(stated("terraform-custom-type")?.schemaType))?.[0],
  };
  return Object.values(names).some(Boolean) ? names : undefined;
}

/** Records the upgraders that the resource `typeName` needs to reach `version`, as references at `at`. */
export function referToUpgraders(context: Context, at: Origin, typeName: string, version = 0): void {
  for (let each = 1; each <= Math.min(version, MAX_UPGRADERS); each++) {
    context.refer(at, { kind: "upgraders", name: typeName, version: each });
  }
}
