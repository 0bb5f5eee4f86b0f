/** Write-only arguments: those that the document asks for, and the companion that each secret gets. */
import type { Attribute } from "../../model/attribute.ts";
import type { Evidence } from "./scope.ts";

/** Whether Terraform lets the attribute be write-only, and no call needs its value once the apply is over. */
function isEligible({ scope, own, all }: Evidence): boolean {
  const isNeededLater = all.some(({ direction, exchange: { use }, parameter }) =>
    direction === "in" && (use.phase === "read" || use.phase === "delete" || parameter === "path")
  );
  return scope.entity.kind === "terraform-resource" && !scope.inSet && !scope.plain && !isNeededLater &&
    own.every(({ member }) => member.role === "field");
}

/** Whether the attribute is annotated as write-only and can be. */
export function isWriteOnly(evidence: Evidence): boolean {
  const { scope: { context, entity }, own } = evidence;
  if (entity.kind !== "terraform-resource" || !evidence.stated("terraform-write-only")) return false;
  const isScalar = own.every(({ member: { tree } }) => !tree.items && tree.kind !== "object" && tree.kind !== "union");
  const isPlainCollection = own.every(({ member: { tree } }) =>
    tree.items && !tree.items.members.length && tree.node.keywords?.format !== "set"
  );
  if (isEligible(evidence) && (isScalar || isPlainCollection)) return true;
  context.warn(
    context.origin(own[0].member.holder, "terraform-write-only"),
    "This cannot be write-only, so it is sensitive and kept in state: it is an object or a set, lies in a set, or is " +
      "needed to read or delete.",
    "Annotate the scalars in it, or make the set a list.",
  );
  return false;
}

/** `attribute`, followed by its write-only companion and that one's version where it can have them. */
export function withCompanions(attribute: Attribute, evidence: Evidence, taken: ReadonlySet<string>): Attribute[] {
  const { name, type, required, optional, updatable, forceNew } = attribute;
  const [companion, version] = [`${name}_wo`, `${name}_wo_version`];
  // A generated provider has it as required, and schemas stay as that has them.
  const canYield = optional || required && !evidence.scope.context.isGenerated;
  const isSecret = attribute.sensitive && type.kind === "string" && !attribute.writeOnly;
  if (!isSecret || !canYield || !isEligible(evidence) || taken.has(companion) || taken.has(version)) return [attribute];
  if (required) evidence.because("required", false, `Either it or its write-only companion ${companion} must be set.`);
  const effect = forceNew ? "replace the resource" : "send a new value";
  return [{ ...attribute, required: false, optional: true, notNull: attribute.notNull || required, companion }, {
    name: companion,
    type,
    description: `\`${name}\`, kept out of plan and state. Needs Terraform 1.11. Change \`${version}\` to ${effect}.`,
    optional: true,
    sensitive: true,
    secret: true,
    writeOnly: true,
    relations: [{ kind: "conflicts", paths: [[name]] }],
  }, {
    name: version,
    type: { kind: "number", format: "integer" },
    description: `The version of \`${companion}\`.${forceNew ? " Requires replacement if changed." : ""}`,
    optional: true,
    updatable,
    forceNew,
    versionOf: name,
    relations: [{ kind: "requires", paths: [[companion]] }],
  }];
}
