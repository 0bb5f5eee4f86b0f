/** Write-only arguments: those that the document asks for, and the companion that each sensitive string gets. */
import type { Attribute } from "../../model/attribute.ts";
import { isObjectOrUnion, isSetSchema, type Tree } from "../schema/tree.ts";
import type { Evidence } from "./evidence.ts";
import { REPLACEMENT_NOTE } from "./lifecycle_flags.ts";
import type { Occurrence } from "./occurrences.ts";
import { isManaged } from "./scope.ts";

/** Whether the request needs the value from state, since a read or a delete has no configuration. */
function needsState({ direction, step, parameter }: Occurrence): boolean {
  if (direction === "out") return false;
  return step.phase === "read" || step.phase === "delete" || parameter === "path";
}

/** Whether the attribute, whatever its type, can be kept out of state. */
function canStayOutOfState({ scope, own, all }: Evidence): boolean {
  // Terraform allows write-only arguments only in managed resources, and not in these two places.
  if (!isManaged(scope) || scope.inSet || scope.inPlainType) return false;
  if (all.some(needsState)) return false;
  return own.every(({ member }) => member.role === "field");
}

function isSingleValue(tree: Tree): boolean {
  return !tree.items && !isObjectOrUnion(tree);
}

/** Whether `tree` is a list or map whose elements have no attributes. */
function isListOrMapOfValues({ items, node }: Tree): boolean {
  return items !== undefined && items.members.length === 0 && !isSetSchema(node);
}

/** Whether the attribute is annotated as write-only and can be. Warns of one that cannot. */
export function isWriteOnly(evidence: Evidence): boolean {
  const { scope, own } = evidence;
  if (!isManaged(scope) || !evidence.annotation("terraform-write-only")) return false;
  const trees = own.map(({ member }) => member.tree);
  const hasAllowedType = trees.every(isSingleValue) || trees.every(isListOrMapOfValues);
  if (hasAllowedType && canStayOutOfState(evidence)) return true;
  scope.context.warn(
    scope.context.origin(own[0].member.holder, "terraform-write-only"),
    "This cannot be write-only, so it is sensitive and kept in state: it is an object or a set, lies in a set, or is " +
      "needed to read or delete.",
    "Annotate the scalars in it, or make the set a list.",
  );
  return false;
}

function canHaveCompanion(attribute: Attribute, evidence: Evidence): boolean {
  if (!attribute.sensitive || attribute.type.kind !== "string" || attribute.writeOnly) return false;
  if (!canStayOutOfState(evidence)) return false;
  if (attribute.optional) return true;
  // The companion is set in its place, so a required attribute would have to become optional.
  return Boolean(attribute.required) && !evidence.scope.context.compatibility.keepsSecretsRequired;
}

/**
 * `attribute`, followed where it can have them by its write-only companion and that one's version: `password`,
 * `password_wo` and `password_wo_version`. It has neither when one of those names is among `taken`.
 */
export function withCompanions(attribute: Attribute, evidence: Evidence, taken: ReadonlySet<string>): Attribute[] {
  if (!canHaveCompanion(attribute, evidence)) return [attribute];
  const { name, type, required, updatable, forceNew } = attribute;
  const companion = `${name}_wo`;
  const version = `${name}_wo_version`;
  if (taken.has(companion) || taken.has(version)) return [attribute];

  if (required) {
    evidence.because({ required: false }, `Either it or its write-only companion ${companion} must be set.`);
  }
  const original = { ...attribute, required: false, optional: true, notNull: attribute.notNull || required, companion };
  const effect = forceNew ? "replace the resource" : "send a new value";
  const companionAttribute: Attribute = {
    name: companion,
    type,
    description: `\`${name}\`, kept out of plan and state. Needs Terraform 1.11. Change \`${version}\` to ${effect}.`,
    optional: true,
    sensitive: true,
    secret: true,
    writeOnly: true,
    relations: [{ kind: "conflicts", paths: [[name]] }],
  };
  const versionAttribute: Attribute = {
    name: version,
    type: { kind: "number", format: "integer" },
    description: `The version of \`${companion}\`.${forceNew ? ` ${REPLACEMENT_NOTE}` : ""}`,
    optional: true,
    updatable,
    forceNew,
    versionOf: name,
    relations: [{ kind: "requires", paths: [[companion]] }],
  };
  return [original, companionAttribute, versionAttribute];
}
