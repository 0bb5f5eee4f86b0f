/**
 * Merges the occurrences of an entity, level by level, into one tree of attributes. It is one walk: an attribute's flags
 * set the scope of those inside it, and its secrecy depends on theirs.
 */
import {
  type Attribute,
  type CollectionType,
  isJsonText,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { Expander } from "../schema/expander.ts";
import { agreeOnForm } from "../schema/forms.ts";
import { rulesOf, scalarRulesOf, scalarType } from "../schema/rules.ts";
import { isSetSchema, type Tree } from "../schema/tree.ts";
import { noticePatternedKeys, warnOfBareObject } from "../schema/undeclared.ts";
import { Evidence } from "./evidence.ts";
import { decideFlags, descriptionOf, innerScope } from "./flags.ts";
import { familyOf } from "./family.ts";
import { decidingOccurrence, groupByAttribute } from "./grouping.ts";
import { type Occurrence, occurrencesOf, type TreeOccurrence } from "./occurrences.ts";
import { isInput, type Scope } from "./scope.ts";
import { secrecyFlags } from "./secrecy.ts";
import { withCompanions } from "./write_only.ts";

/** Changes the trees to free-form JSON, which is what their attribute holds. */
function retypeAsJson(occurrences: TreeOccurrence[]): void {
  for (const { tree, matched } of occurrences) {
    // The tree of a matched field is checked against the attribute when its step is emitted.
    if (matched) continue;
    // JSON that the wire carries inside a string stays a string.
    if (tree.kind === "string" && isJsonText(scalarType(tree))) continue;
    tree.kind = "json";
  }
}

/** Gives the occurrences that have no type in the document that of `deciding`. */
function retypeUntyped(context: Context, occurrences: TreeOccurrence[], deciding: Tree): void {
  for (const occurrence of occurrences.filter(({ tree }) => tree.kind === "json")) {
    const typed = new Expander(context, occurrence.direction).expand(deciding.node, deciding.propertyName);
    Object.assign(occurrence.tree, typed);
    agreeOnForm([deciding, occurrence.tree]);
    occurrence.untyped = true;
  }
}

function mergeScalar(scope: Scope, occurrences: TreeOccurrence[], deciding: TreeOccurrence): ScalarType {
  const type = scalarType(deciding.tree);
  if (type.kind !== "number") return type;
  const isFloat = occurrences.some(({ tree }) => tree.node.keywords?.format === "float");
  if (isFloat && type.format === undefined) return { kind: "number", format: "float" };
  if (isInput(scope, deciding)) return type;
  // One response says integer and another says number, so the attribute must hold fractions.
  const mayHaveFraction = occurrences.some(({ tree }) => tree.kind === "number");
  return mayHaveFraction ? { kind: "number" } : type;
}

function collectionKind(occurrences: TreeOccurrence[], deciding: Tree): CollectionType["kind"] {
  if (deciding.kind === "map") return "map";
  return occurrences.some(({ tree }) => isSetSchema(tree.node)) ? "set" : "list";
}

function mergeCollection(scope: Scope, occurrences: TreeOccurrence[], deciding: Tree): CollectionType {
  const kind = collectionKind(occurrences, deciding);
  const elements = occurrences.flatMap((occurrence) => {
    const { items } = occurrence.tree;
    return items ? [{ ...occurrence, tree: items }] : [];
  });
  const holdsCollections = elements.some(({ tree }) => tree.items !== undefined);
  const elementScope: Scope = {
    ...scope,
    serverMayFill: true,
    inPlainType: scope.inPlainType || holdsCollections,
    inSet: scope.inSet || kind === "set",
  };
  return { kind, element: mergeType(elementScope, elements) };
}

/** Whether `tree` is a map or a union of children in the first edition, whose first release gave it no attributes. */
function wasEmptyObject({ context }: Scope, tree: Tree): boolean {
  if (tree.wasObject) return true;
  return tree.kind === "union" && tree.asObject !== undefined && !context.compatibility.makesChildrenVariants;
}

/** The one type that holds the values of all `occurrences`. Their trees are changed to agree with it. */
function mergeType(scope: Scope, occurrences: TreeOccurrence[]): Type {
  const deciding = decidingOccurrence(scope, occurrences);
  const { tree } = deciding;
  if (tree.kind === "json" || occurrences.some((occurrence) => occurrence.tree.cyclic)) {
    retypeAsJson(occurrences);
    return { kind: "string", format: "json", takesText: tree.takesText };
  }
  retypeUntyped(scope.context, occurrences, tree);

  // Only what users configure is checked. Responses are never held to the document's rules.
  const isConfigured = isInput(scope, deciding);
  const isChecked = scope.configurable && isConfigured;
  if (familyOf(tree) === "scalar") {
    const checks = isChecked ? scalarRulesOf(scope.context, tree) : {};
    return { ...mergeScalar(scope, occurrences, deciding), ...checks, wasJsonText: tree.wasJsonText };
  }
  const rules = isChecked ? rulesOf(scope.context, tree) : undefined;
  if (isChecked) {
    warnOfBareObject(scope.context, scope.path, tree);
    noticePatternedKeys(scope.context, scope.path, tree);
  }
  if (familyOf(tree) !== "object") {
    return { ...mergeCollection(scope, occurrences, tree), rules, wasEmptyObject: wasEmptyObject(scope, tree) };
  }
  const members = occurrences.flatMap((occurrence) => occurrencesOf(occurrence.tree.members, occurrence));
  const needsVariant = tree.kind === "union" && isConfigured;
  return { ...mergeObject(scope, members), rules, needsVariant, wasEmptyObject: wasEmptyObject(scope, tree) };
}

/** Whether `gen.yaml` leaves out the attribute for being an object without attributes. */
function isExcludedEmptyObject({ scope, all }: Evidence, type: Type): boolean {
  if (!scope.context.settings.terraform.excludeEmptyObjectSchemas) return false;
  if (type.kind !== "object" || type.attributes.length > 0) return false;
  // Setting an empty variant still chooses it.
  return !all.some(({ member }) => member.role === "variant");
}

function mergeAttribute(evidence: Evidence): Attribute | undefined {
  const flags = decideFlags(evidence);
  if (!flags) return undefined;
  const trees = evidence.all.map((occurrence) => ({ ...occurrence, tree: occurrence.member.tree }));
  const type = mergeType(innerScope(evidence, flags), trees);
  if (isExcludedEmptyObject(evidence, type)) return undefined;
  const description = descriptionOf(evidence, flags);
  const added = evidence.all.every(({ member }) => member.isAddition);
  return { name: evidence.name, type, description, added, ...flags, ...secrecyFlags(evidence, type, flags) };
}

function mergeObject(scope: Scope, occurrences: Occurrence[]): ObjectType {
  const attributes: Attribute[] = [];
  const groups = groupByAttribute(scope, occurrences);
  const taken = new Set(groups.keys());
  for (const [name, group] of groups) {
    const evidence = new Evidence(scope, name, group);
    const attribute = mergeAttribute(evidence);
    if (attribute) {
      attributes.push(...withCompanions(attribute, evidence, taken));
    } else {
      for (const { member } of group) member.dropped = true;
    }
  }
  return { kind: "object", attributes };
}

/**
 * The attributes of `entity`, from the occurrences at its root. Their members are changed to agree: one that gets no
 * attribute is dropped, one whose type clashes is renamed, and each takes the type of its attribute.
 */
export function mergeAttributes(context: Context, entity: Entity, rootOccurrences: Occurrence[]): ObjectType {
  return mergeObject({ context, entity, rootOccurrences, path: [], configurable: true }, rootOccurrences);
}
