/** Expands a node of the graph, which may refer to itself, into a finite tree. */
import pluralize from "pluralize";
import { type Context, EntityError, type Holder } from "../context.ts";
import type { Family, SchemaNode } from "../graph.ts";
import { allowsAdditional, childrenTree, isUnionOfChildren, propertiesOfChildren } from "./children.ts";
import { attributeName, overriddenName, rootPath, uniqueName } from "./names.ts";
import { type Direction, leaf, type Member, type Tree } from "./tree.ts";
import { anyValue, commonValue, isBareObject } from "./undeclared.ts";
import { unionTree } from "./union.ts";

/** How many schemas one request or response may expand to. */
const MAX_NODES = 200_000;

/** How many schemas a child's property may add to its parent. A larger one is JSON, and the entity stays in the limit. */
const MAX_ADDED_NODES = 2_000;

/** How deeply they may nest, through `$ref`s too. */
const MAX_DEPTH = 256;

/** How a property or parameter differs from its schema. */
interface FieldOptions {
  required: boolean;
  /** What carries its annotations. Default: the schema. */
  holder?: Holder;
  /** What to name its attribute after. Default: a name override of the schema, else its name in the document. */
  name?: string;
}

/** Builds the trees of one request or response. Throws an `EntityError` when they grow past the limits. */
export class Expander {
  /** The schemas around the one that is being expanded. To meet one of them again is a cycle. */
  #ancestors = new Set<SchemaNode>();
  #size = 0;
  #maxSize = MAX_NODES;

  constructor(readonly context: Context, readonly direction: Direction) {}

  /** The tree of `node`, which is the schema of the property `propertyName` if of any. */
  expand(node: SchemaNode, propertyName = ""): Tree {
    this.#size++;
    if (this.#size > this.#maxSize) throw limitError(node, `${this.#maxSize} nodes`);
    if (this.#ancestors.size > MAX_DEPTH) throw limitError(node, `${MAX_DEPTH} levels`);

    const simple = leafOf(this.context, node);
    if (simple) return simple;

    const original = withoutAlias(this.context, node);
    // Terraform has no recursive types.
    if (this.#ancestors.has(original)) return { ...leaf("json", node), cyclic: true };
    this.#ancestors.add(original);
    const tree = this.#composite(node, propertyName);
    this.#ancestors.delete(original);
    tree.propertyName = propertyName;
    return tree;
  }

  /** The property or parameter called `wire`, whose schema is `node`. */
  field(wire: string, node: SchemaNode, options: FieldOptions): Member {
    const { context } = this;
    const { required, holder = node } = options;
    const name = attributeName(options.name ?? overriddenName(context, node) ?? wire);
    const member: Member = { role: "field", wire, name, holder, required, tree: leaf("json", node) };
    if (this.#isLeftOut(member)) return { ...member, dropped: true };
    // Merging drops an ignored attribute from every step, so it needs the member but not its tree.
    if (context.get(holder, "terraform-ignore") !== true) member.tree = this.expand(node, wire);
    // The setting used to leave this attribute out, so configurations that work do not have it.
    if (member.tree.wasObject && context.settings.terraform.excludeEmptyObjectSchemas) member.required = false;
    if (this.direction === "in") applyMatch(context, member);
    return member;
  }

  #isLeftOut({ holder, required, tree }: Member): boolean {
    const otherDirectionOnly = this.direction === "in" ? "readOnly" : "writeOnly";
    if (holder.keywords?.[otherDirectionOnly] === true) return true;
    // What can only be null or absent tells nothing.
    if (tree.node.type === "null" && !required) return true;
    return this.context.get(holder, "ignore") === true;
  }

  #composite(node: SchemaNode, propertyName: string): Tree {
    const { family } = node;
    if (family && isUnionOfChildren(this.context, node, family)) return this.#children(node, family);
    if (isUnion(this.context, node)) {
      return unionTree(this.context, node, propertyName, (variant) => this.expand(variant, propertyName));
    }
    if (node.type === "array") return this.#array(node, propertyName);
    return this.#object(node, family);
  }

  #array(node: SchemaNode, propertyName: string): Tree {
    const itemName = propertyName && pluralize.singular(propertyName);
    const items = this.expand(this.context.schema(node.items, node.at), itemName);
    // A constant has no attribute, but the elements of a list need a type.
    return { ...leaf("array", node), items: items.kind === "const" ? leaf("json", items.node) : items };
  }

  /** An expander at the same place, with a limit of its own. */
  #fork(maxSize: number): Expander {
    const fork = new Expander(this.context, this.direction);
    fork.#ancestors = new Set(this.#ancestors);
    fork.#maxSize = maxSize;
    return fork;
  }

  #children(node: SchemaNode, family: Family): Tree {
    // A child may be the parent itself, or only another name for it, and neither is a cycle.
    const expandChild = (child: SchemaNode): Tree =>
      child.type === "object" && !child.variants ? this.#object(child) : this.expand(child);
    const later = this.#fork(MAX_NODES);
    return { ...childrenTree(this.context, node, family, expandChild), asObject: () => later.#object(node, family) };
  }

  /** An object or a map. With `family`, it also has the properties of those children. */
  #object(node: SchemaNode, family?: Family): Tree {
    const { properties = [], required = [] } = node;
    const values = this.#otherProperties(node);
    if (properties.length === 0 && values) return this.#map(node, values);

    const members = properties.map(({ name, schema }) =>
      this.field(name, this.context.graph.nodes[schema], { required: required.includes(name) })
    );
    const isDeclared = allowsAdditional(node);
    if (values && isDeclared) members.push(restMember(this.context, node, values));
    numberEqualNames(members);

    // Where additional properties are declared, those of the children are among them already.
    const additions = family && !isDeclared ? this.#fieldsOfChildren(node, family) : [];
    if (values && !isDeclared) additions.push(restMember(this.context, node, values));
    const taken = new Set(members.map(({ name }) => name));
    for (const member of additions) members.push({ ...member, name: uniqueName(member.name, taken), isAddition: true });
    return { kind: "object", node, members };
  }

  #map(node: SchemaNode, values: Tree): Tree {
    const map = { ...leaf("map", node), items: values };
    if (allowsAdditional(node)) return map;
    const members = isBareObject(node) ? [] : [{ ...restMember(this.context, node, values), isAddition: true }];
    const wasObject = !this.context.compatibility.mapsUndeclaredObjects;
    return { ...map, isImpliedMap: true, wasObject, asObject: () => ({ kind: "object", node, members }) };
  }

  /** The tree of each value whose property has no name in the document, if the object has any. */
  #otherProperties(node: SchemaNode): Tree | undefined {
    const { additional, undeclared = [], at } = node;
    const { graph, compatibility } = this.context;
    if (compatibility.mapsUndeclaredObjects && isBareObject(node)) return anyValue(node);
    // Beside named properties, the others are one JSON text. A map has a value for each, and most are strings.
    const valuesTakeText = compatibility.mapsUndeclaredObjects && !node.properties?.length;
    if (additional === true) return valuesTakeText ? anyValue(node) : leaf("json", { at });

    const declared = typeof additional === "number" ? this.expand(graph.nodes[additional]) : undefined;
    if (valuesTakeText && declared?.kind === "json" && !declared.cyclic) declared.takesText = true;
    // Patterns may widen the type of a declared map, which only a new edition may do.
    if (undeclared.length === 0 || (declared && !compatibility.mapsUndeclaredObjects)) return declared;
    const patterned = undeclared.filter((id) => id !== additional).map((id) => this.expand(graph.nodes[id]));
    return commonValue(node, declared ? [declared, ...patterned] : patterned);
  }

  #fieldsOfChildren(node: SchemaNode, family: Family): Member[] {
    const options = { required: false };
    const isInsideAddition = this.#maxSize === MAX_ADDED_NODES;
    return [...propertiesOfChildren(this.context, node, family)].map(([wire, schema]) => {
      if (isInsideAddition) return this.field(wire, schema, options);
      try {
        return this.#fork(MAX_ADDED_NODES).field(wire, schema, options);
      } catch (error) {
        if (!(error instanceof EntityError)) throw error;
        return this.field(wire, { at: schema.at, keywords: schema.keywords }, options);
      }
    });
  }
}

function limitError(node: SchemaNode, limit: string): EntityError {
  const fix = "Cut a large branch with x-speakeasy-type-override: any.";
  return new EntityError(`its schemas expand to more than the limit of ${limit}`, node.at, fix);
}

/** The tree of a schema that has no others inside it; `undefined` for an object, an array or a union. */
function leafOf(context: Context, node: SchemaNode): Tree | undefined {
  const constant = node.keywords?.const;
  if (constant !== undefined) return { ...leaf("const", node), value: constant };
  if (context.get(node, "type-override")) return leaf("json", node);
  if (node.variants || node.type === "object" || node.type === "array") return undefined;
  // Without a type these are JSON in the first edition, which works.
  if (!node.type && node.undeclared && context.compatibility.mapsUndeclaredObjects) return undefined;
  if (!node.type && node.family && context.compatibility.makesChildrenVariants) return undefined;
  if (node.type === "null") return { ...leaf("const", node), value: null };
  return leaf(node.type ?? "json", node);
}

function isUnion(context: Context, node: SchemaNode): boolean {
  if (!node.variants) return false;
  if (node.base === undefined) return true;
  // Alternatives beside a `$ref` to an object only narrow that object.
  const base = context.graph.nodes[node.base];
  const refersToObject = base.properties !== undefined && !base.variants;
  return !refersToObject;
}

/**
 * The named schema that `node` only annotates, as a `$ref` with siblings or an `allOf` of one does; else `node` itself.
 * Comparing these finds a cycle where it closes, and not one level deeper.
 */
function withoutAlias(context: Context, node: SchemaNode): SchemaNode {
  const onlyMember = node.members?.length === 1 ? node.members[0] : undefined;
  const id = node.base ?? onlyMember;
  if (id === undefined) return node;
  const target = context.graph.nodes[id];
  if (target.name === undefined) return node;
  const hasSameStructure = target.properties?.length === node.properties?.length &&
    target.items === node.items &&
    target.variants?.length === node.variants?.length;
  return hasSameStructure ? target : node;
}

/** Records on `member` which other attribute its `match` annotation fills it from. */
function applyMatch(context: Context, member: Member): void {
  const annotation = context.get(member.holder, "match");
  const match = typeof annotation === "string" ? { path: annotation } : annotation;
  if (match?.path) member.match = rootPath(match.path);
  if (match?.usePriorState) member.prior = true;
}

/** The member that holds the additional properties of `node`: a map of `values`, or JSON if they have no type. */
function restMember(context: Context, node: SchemaNode, values: Tree): Member {
  const holder = { at: node.at };
  const name = attributeName(context.get(node, "additional-properties-name") ?? "additional_properties");
  const isOneJsonText = values.kind === "json" && !values.takesText;
  const tree = isOneJsonText ? leaf("json", holder) : { ...leaf("map", holder), items: values };
  return { role: "rest", wire: "", name, holder, tree };
}

/** Numbers the properties of one object that would share a name: beside `user_id`, `userId` becomes `user_id1`. */
function numberEqualNames(members: Member[]): void {
  const named = members.filter((member) => !member.dropped && !member.match && member.tree.kind !== "const");
  const taken = new Set(named.map(({ name }) => name));
  if (taken.size === named.length) return;
  for (const group of Map.groupBy(named, ({ name }) => name).values()) {
    const keeper = group.find(({ wire, name }) => wire === name) ?? group[0];
    for (const member of group) {
      if (member !== keeper) member.name = uniqueName(member.name, taken);
    }
  }
}
