/** Writes trees out as mappings, which tie each part of the JSON to its attribute. Nothing here changes a tree. */
import { jqFault } from "../../base/jq.ts";
import type { Json } from "../../base/json.ts";
import {
  type Attribute,
  attributeAt,
  isCollection,
  isConfigurable,
  isObservable,
  isScalar,
  type ObjectType,
  takesPlainText,
  type Type,
} from "../../model/attribute.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping, Variant } from "../../model/mapping.ts";
import { type Context, EntityError } from "../context.ts";
import { likeliestFirst } from "../likeliest.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { relativePath } from "../schema/names.ts";
import { type Direction, isObjectOrUnion, type Member, type Tree } from "../schema/tree.ts";
import { clearingFlags } from "./clearing.ts";
import { holdsReferences, markReferences } from "./references.ts";

/** Outside a union, a response's enum tells no variants apart. A longer one is left out, to keep the model small. */
const MAX_ENUM_LENGTH = 16;

/** The part of an entity that a tree is mapped to. */
export interface Target {
  context: Context;
  direction: Direction;
  root: ObjectType;
  /** The attribute names from `root` down to this part. */
  path: string[];
  /** The type of this part. */
  type: Type;
  /** This part is a variant, or lies inside one. */
  inUnion?: boolean;
  /** This part lies in the body of an update, where a value may have to be cleared. */
  inUpdate?: boolean;
  /** In the body of an update: the path of its operation. */
  updatePath?: string;
}

/** Whether an attribute of `type` can hold the values of `tree`. */
function fits(tree: Tree, type: Type): boolean {
  if (tree.kind === "json") return type.kind === "string";
  if (isObjectOrUnion(tree)) return type.kind === "object";
  if (!tree.items) return isScalar(type);
  if (!isCollection(type)) return false;
  if ((type.kind === "map") !== (tree.kind === "map")) return false;
  return fits(tree.items, type.element);
}

/** The attribute at `path`, which `member` is matched to. Stops the entity when there is none of its type. */
function matchedAttribute({ context, root }: Target, member: Member, path: string[]): Attribute | undefined {
  const attribute = attributeAt(root, path);
  if (attribute && fits(member.tree, attribute.type)) return attribute;

  const at = context.origin(member.holder, "match");
  const subject = `"${member.wire}" is matched to "${path.join(".")}"`;
  if (attribute) {
    const fix = "Match it to an attribute of its own type.";
    context.fail(new EntityError(`${subject}, which has another type`, at, fix));
    return undefined;
  }
  const candidates = root.attributes.filter(({ type }) => fits(member.tree, type)).map(({ name }) => name);
  const fix = `Match it to one of: ${likeliestFirst(path.join("_"), candidates).join(", ")}.`;
  context.fail(new EntityError(`${subject}, which is not an attribute`, at, fix));
  return undefined;
}

/** Whether even a PATCH of changed fields sends `member`: users cannot change it, yet the request declares it. */
function isAlwaysSent({ context, direction }: Target, member: Member, attribute: Attribute): boolean {
  if (direction === "out" || isConfigurable(attribute)) return false;
  return context.get(member.holder, "param-readonly") === true;
}

/** Whether a plan gives `attribute` a value when it is unset. The default may come from another request than this. */
function isDefaulted({ direction }: Target, attribute: Attribute): boolean {
  if (direction === "out") return false;
  return attribute.custom?.fallback !== undefined || (attribute.default ?? null) !== null;
}

/** What ties `member` to its attribute in the object `target`; `undefined` when it is neither sent nor read. */
export function bindingOf(target: Target, member: Member): (Binding & Pick<Field, "always">) | undefined {
  const { match, name, tree } = member;
  if (member.dropped) return undefined;
  if (member.flattened || tree.kind === "const") return { mapping: mappingOf(target, tree) };

  const attribute = match ? matchedAttribute(target, member, match) : attributeAt(target.type, [name]);
  if (!attribute) return undefined;
  const path = match ?? [...target.path, name];
  const mapping = mappingOf({ ...target, path, type: attribute.type }, tree);
  // The property that holds a union decides for its variants.
  const mayRefer = target.inUpdate && member.role !== "variant";
  if (mayRefer && holdsReferences(target.context, member, target.updatePath)) markReferences(mapping);
  const always = isAlwaysSent(target, member, attribute);
  const defaulted = isDefaulted(target, attribute) || undefined;
  return match ? { path, mapping, always, defaulted } : { attribute: name, mapping, always, defaulted };
}

/** The other attributes that receive the value of a response's `member`. */
function aliasesOf({ context, direction, root, path }: Target, member: Member): string[][] | undefined {
  if (direction === "in") return undefined;
  const written = context.get(member.holder, "terraform-alias-to");
  if (written === undefined) return undefined;
  const names = [...path];
  for (const part of relativePath(written)) {
    if (part === "..") names.pop();
    else names.push(part);
  }
  const attribute = attributeAt(root, names);
  if (attribute && fits(member.tree, attribute.type)) return [names];
  context.warn(
    context.origin(member.holder, "terraform-alias-to"),
    `"${written}" is not an attribute of the same type, so nothing is copied to it.`,
    "Write a path from the object that holds it, such as name or ../name.",
  );
  return undefined;
}

function wireDefault({ direction }: Target, member: Member): Json | undefined {
  if (member.holder.keywords?.default !== null) return plannedDefault(member);
  // A request sends a default of null. In a response, a missing value is null already.
  return direction === "in" ? null : undefined;
}

/** The binding of a property or parameter, with what the wire needs to know of it. */
export function fieldOf(target: Target, member: Member): Field | undefined {
  const binding = bindingOf(target, member);
  if (!binding) return undefined;
  return {
    wire: member.wire,
    ...binding,
    required: member.required,
    nullable: member.tree.node.nullable,
    default: wireDefault(target, member),
    prior: member.prior,
    aliases: aliasesOf(target, member),
    emptyIfAbsent: isEmptyIfAbsent(target, member, binding) || undefined,
    ...target.inUpdate && clearingFlags(target.context, member),
  };
}

/** Whether state can lack a value for `member` only because a response left out an empty one, which a request needs. */
function isEmptyIfAbsent(target: Target, member: Member, { attribute: name }: Binding): boolean {
  if (target.direction !== "in" || !member.required || name === undefined) return false;
  const attribute = attributeAt(target.type, [name]);
  if (!attribute || !isObservable(attribute)) return false;
  return Boolean(attribute.required || attribute.notNull);
}

/** The type that the items of `tree` map to, when `tree` maps to `type`. A `single` has no collection in Terraform. */
export function itemType(tree: Tree, type: Type): Type {
  return tree.kind !== "single" && isCollection(type) ? type.element : type;
}

function itemsMapping(target: Target, tree: Tree): Mapping {
  if (!tree.items) return { kind: "json" };
  return mappingOf({ ...target, type: itemType(tree, target.type) }, tree.items);
}

function objectMapping(target: Target, { members, node }: Tree): ObjectMapping {
  const properties = members.filter(({ role }) => role === "field");
  const fields = properties.flatMap((member) => fieldOf(target, member) ?? []);
  const restMember = members.find(({ role }) => role === "rest");
  const rest = restMember && bindingOf(target, restMember);
  // A declared property without an attribute is not an additional one, and is not left over from another variant.
  const needsIgnored = rest !== undefined || target.inUpdate && target.inUnion;
  if (!needsIgnored) return { kind: "object", fields };
  const bound = new Set(fields.map(({ wire }) => wire));
  const ignored = properties.map(({ wire }) => wire).filter((wire) => !bound.has(wire));
  const patterns = restMember?.isAddition ? node.patterns : undefined;
  return { kind: "object", fields, rest, ignored, patterns };
}

function unionMapping(target: Target, { members, node }: Tree): UnionMapping {
  const variants = members.flatMap((member): Variant[] => {
    const binding = bindingOf({ ...target, inUnion: true }, member);
    return binding ? [{ mapping: binding.mapping, attribute: member.name, tags: member.tags }] : [];
  });
  const { unionStrategy, forwardCompatibleEnumsByDefault } = target.context.settings.terraform;
  const firstValid = unionStrategy === "left-to-right" && !forwardCompatibleEnumsByDefault;
  return { kind: "union", variants, discriminator: node.discriminator, firstValid };
}

function distinguishingEnum({ direction, inUnion }: Target, { node }: Tree): Json[] | undefined {
  const choices = node.keywords?.enum;
  if (direction === "in" || !Array.isArray(choices)) return undefined;
  return inUnion || choices.length <= MAX_ENUM_LENGTH ? choices : undefined;
}

function untransformedMapping(target: Target, tree: Tree): Mapping {
  const { kind } = tree;
  switch (kind) {
    case "const":
      return { kind, value: tree.value ?? null };
    case "array":
    case "map":
    case "single":
      return { kind, items: itemsMapping(target, tree), orOne: tree.orOne };
    case "object":
      return objectMapping(target, tree);
    case "union":
      return unionMapping(target, tree);
    default: {
      const binary = tree.node.keywords?.format === "binary";
      const takesText = takesPlainText(target.type) || undefined;
      return { kind, binary, enum: distinguishingEnum(target, tree), picks: tree.picks, takesText };
    }
  }
}

/** The jq program that runs on `tree` in this direction. Stops the entity when it is invalid. */
function transformOf({ context, direction }: Target, { node }: Tree): string | undefined {
  const annotation = direction === "in" ? "transform-to-api" : "transform-from-api";
  const program = context.get(node, annotation)?.jq;
  if (program === undefined) return undefined;
  const fault = jqFault(program);
  if (fault !== undefined) {
    context.fail(new EntityError(`its jq program is invalid: ${fault}`, context.origin(node, annotation, "/jq")));
  }
  return program;
}

function mappingOf(target: Target, tree: Tree): Mapping {
  const mapping = untransformedMapping(target, tree);
  mapping.jq = transformOf(target, tree);
  return mapping;
}
