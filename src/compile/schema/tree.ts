/**
 * Trees: a schema as one request or response has it, with every reference followed. Each request and response has trees
 * of its own, which the passes in `entities/passes.ts` change in place.
 */
import type { Json } from "../../base/json.ts";
import type { Holder } from "../context.ts";
import type { SchemaNode } from "../graph.ts";

/** Whether JSON goes to the API (`in`) or comes from it (`out`). */
export type Direction = "in" | "out";

/** One schema at one place. */
export interface Tree {
  /** `json` is any JSON, held as a string. `single` is an array on the wire, and one of its items in Terraform. */
  kind:
    | "string"
    | "integer"
    | "number"
    | "boolean"
    | "json"
    | "const"
    | "array"
    | "map"
    | "single"
    | "object"
    | "union";
  node: SchemaNode;
  /** The properties of an object or the variants of a union. */
  members: Member[];
  /** The elements of an `array`, a `map` or a `single`. */
  items?: Tree;
  /** The value of a `const`. */
  value?: Json;
  /** It is JSON because the schema refers to itself here. */
  cyclic?: boolean;
  /** The property whose schema this is. Inline variants may be named after it. */
  propertyName?: string;
  /** A `json` tree whose text is sent as a string when it is no JSON. */
  takesText?: boolean;
  /** Of a scalar or of JSON that stands for a union: the variants. A value is valid if it is any of them. */
  alternatives?: Tree[];
  /** A scalar that the first edition has as JSON text. */
  wasJsonText?: boolean;
  /** An array whose only element may also stand by itself. */
  orOne?: boolean;
  /** A scalar that a response has as this property of an object. */
  picks?: string;
  /** A map that no `additionalProperties` declares. */
  isImpliedMap?: boolean;
  /** An implied map that releases of this edition had as an object without attributes. */
  wasObject?: boolean;
  /** A variant that a discriminator names, and that has a meaning even when it is empty. */
  isTagged?: boolean;
  /** Of an implied map, or of a union of a parent's children: the same schema as an object. See `forms.ts`. */
  asObject?: () => Tree;
}

/** A property, parameter, variant or whole body. */
export interface Member {
  /** `rest` stands for the additional properties of an object that declares others too. */
  role: "field" | "variant" | "rest";
  /** Its name in the document. */
  wire: string;
  /** The attribute that it becomes. */
  name: string;
  tree: Tree;
  /** What carries its annotations. */
  holder: Holder;
  required?: boolean;
  /** The discriminator values of a variant. */
  tags?: string[];
  /** It has no attribute, and its own members become attributes of the object around it. */
  flattened?: boolean;
  /** It is filled from the attribute at this path, and has none of its own. */
  match?: string[];
  /** An update fills it with the value from before the change. */
  prior?: boolean;
  /** The provider attribute that stands in for it. */
  global?: string;
  /** It has no attribute and is neither sent nor read. */
  dropped?: boolean;
  /** It comes from a child of the object, or from a pattern. It has no say in where the entity lies. */
  isAddition?: boolean;
  /** A variant in an update that can change its fields, but cannot make an object this variant. */
  keepsVariant?: boolean;
  /** A fault has been reported because nothing supplies its value. */
  unsupplied?: boolean;
}

/** A tree without members. */
export function leaf(kind: Tree["kind"], node: SchemaNode): Tree {
  return { kind, node, members: [] };
}

/** `tree` where the schema `outer` stood, whose keywords and annotations go on holding. */
export function inPlaceOf(outer: SchemaNode, tree: Tree): Tree {
  const keywords = { ...tree.node.keywords, ...outer.keywords };
  return { ...tree, node: { ...tree.node, nullable: outer.nullable, keywords } };
}

/** Changes `tree` into `other`, for all that hold it. */
export function become(tree: Tree, other: Tree): void {
  const { propertyName } = tree;
  for (const key of Object.keys(tree)) Reflect.deleteProperty(tree, key);
  Object.assign(tree, other, { propertyName });
}

function copyOfTree(tree: Tree): Tree {
  return { ...tree, members: tree.members.map(copyOfMember), items: tree.items && copyOfTree(tree.items) };
}

/** A copy of `member` that the passes can change without changing `member`. */
export function copyOfMember(member: Member): Member {
  return { ...member, tree: copyOfTree(member.tree) };
}

/** Whether `tree` is a string, an integer, a number or a boolean. Free-form JSON and constants are not. */
export function isScalarTree({ kind }: Tree): boolean {
  return kind === "string" || kind === "integer" || kind === "number" || kind === "boolean";
}

/** Whether `tree` becomes a Terraform object, with an attribute for each property or variant. */
export function isObjectOrUnion({ kind }: Tree): boolean {
  return kind === "object" || kind === "union";
}

/** Whether the schema asks for a Terraform set rather than a list. */
export function isSetSchema(node: SchemaNode): boolean {
  return node.keywords?.format === "set";
}

/** The members that become attributes of the object which holds `members`, looking through those that are flattened. */
export function attributeMembers(members: Member[]): Member[] {
  return members.flatMap((member) => {
    if (member.dropped || member.tree.kind === "const") return [];
    if (!member.flattened) return [member];
    let { tree } = member;
    while (tree.kind === "single" && tree.items) tree = tree.items;
    return attributeMembers(tree.members);
  });
}
