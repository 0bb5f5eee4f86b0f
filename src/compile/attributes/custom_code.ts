/** The names of custom code that an attribute refers to. */
import type { CustomNames } from "../../model/attribute.ts";
import type { Reference } from "../../model/callbacks.ts";
import { type AnnotationName, listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../graph.ts";
import type { Evidence } from "./evidence.ts";
import { isManaged } from "./scope.ts";

/** Some documents use a date such as 20240101 as the version, and do not mean that many upgraders. */
const MAX_UPGRADERS = 50;

/** The last identifier before the arguments of a Go expression: `pkg.Trimmed{}` is `Trimmed`. */
function nameIn(expression = ""): string | undefined {
  const [beforeArguments] = expression.split(/[({[]/);
  return /(\w+)\s*$/.exec(beforeArguments)?.[1];
}

/** Records that `annotation` names the custom code `name`, so that missing code can be reported there. */
function refer({ scope, own }: Evidence, annotation: AnnotationName, kind: Reference["kind"], name: string): void {
  const { context } = scope;
  const { member } = own.find(({ member }) => context.get(member.holder, annotation)) ?? own[0];
  context.refer(context.origin(member.holder, annotation), { kind, name });
}

function listedCode(evidence: Evidence, kind: "validators" | "modifiers"): string[] | undefined {
  const annotation = `plan-${kind}` as const;
  const names = listOf(evidence.annotation(annotation));
  for (const name of names) refer(evidence, annotation, kind, name);
  return names.length > 0 ? names : undefined;
}

function customDefault(evidence: Evidence): string | undefined {
  const name = nameIn(evidence.annotation("terraform-custom-default")?.schemaDefinition);
  if (name) refer(evidence, "terraform-custom-default", "defaults", name);
  return name;
}

function customType(evidence: Evidence): string | undefined {
  const name = nameIn(evidence.annotation("terraform-custom-type")?.schemaType);
  if (name) refer(evidence, "terraform-custom-type", "types", name);
  return name;
}

/** The custom code of one attribute, if it has any. Each name is recorded with its place. */
export function customNames(evidence: Evidence, { settable }: { settable: boolean }): CustomNames | undefined {
  const isPlanned = isManaged(evidence.scope);
  const names: CustomNames = {
    validators: settable ? listedCode(evidence, "validators") : undefined,
    modifiers: isPlanned ? listedCode(evidence, "modifiers") : undefined,
    fallback: isPlanned && settable ? customDefault(evidence) : undefined,
    type: customType(evidence),
  };
  return Object.values(names).some(Boolean) ? names : undefined;
}

/** Records the upgraders that the resource `typeName` needs to reach `version`, as references at `at`. */
export function referToUpgraders(context: Context, at: Origin, typeName: string, version = 0): void {
  for (let each = 1; each <= Math.min(version, MAX_UPGRADERS); each++) {
    context.refer(at, { kind: "upgraders", name: typeName, version: each });
  }
}
