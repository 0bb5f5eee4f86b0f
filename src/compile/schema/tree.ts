/** Expands a schema node into a finite tree, as one request or response sees it. */
import pluralize from "pluralize";
import { type Json, own } from "../../base/json.ts";
import { type Context, EntityError, type Holder } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { attributeName, overriddenName, rootPath, uniqueName } from "./names.ts";
import { fixedValue, namedVariants } from "./variants.ts";

/** How many schemas one request or response may expand to. */
const MAX_NODES = 200_000;

/** How deeply they may nest, through `$ref`s too. */
const MAX_DEPTH = 256;

/** Whether JSON goes to the API or comes from it. */
export type Direction = "in" | "out";

/** One schema at one place. */
export interface Tree {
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
  items?: Tree;
  /** The value of a `const`. */
  value?: Json;
  /** It is JSON because the schema refers to itself here. */
  cyclic?: boolean;
  /** The name of the property that it stands in. */
  hint?: string;
}

/** A property, parameter or variant. */
export interface Member {
  role: "field" | "variant" | "rest";
  wire: string;
  /** The attribute that it becomes. */
  name: string;
  tree: Tree;
  holder: Holder;
  required?: boolean;
  /** The discriminator values of a variant. */
  tags?: string[];
  /** Its own members belong to the object that holds it. */
  flattened?: boolean;
  /** It is filled from the attribute at this path, and has none of its own. */
  match?: string[];
  prior?: boolean;
  /** The provider attribute that stands in for it. */
  global?: string;
  /** It has no attribute and is neither sent nor read. */
  dropped?: boolean;
  /** It was reported as having no source. */
  unsourced?: boolean;
}

/** A tree without members. */
export function leaf(kind: Tree["kind"], node: SchemaNode): Tree {
  return { kind, node, members: [] };
}

/** Builds the trees of one request or response. */
export class Expander {
  readonly #open = new Set<SchemaNode>();
  #size = 0;

  constructor(readonly context: Context, readonly direction: Direction) {}

  /** The tree of `node`. `hint` is the name of the property that it stands in. */
  expand(node: SchemaNode, hint = ""): Tree {
    if (++this.#size > MAX_NODES || this.#open.size > MAX_DEPTH) {
      const limit = this.#size > MAX_NODES ? `${MAX_NODES} nodes` : `${MAX_DEPTH} levels`;
      throw new EntityError(
        `its schemas expand to more than the limit of ${limit}`,
        node.at,
        "Cut a large branch with x-speakeasy-type-override: any.",
      );
    }
    const constant = node.keywords?.const;
    if (constant !== undefined) return { ...leaf("const", node), value: constant };
    if (this.context.get(node, "type-override")) return leaf("json", node);
    if (!node.variants && node.type !== "object" && node.type !== "array") {
      return node.type === "null" ? { ...leaf("const", node), value: null } : leaf(node.type ?? "json", node);
    }
    const identity = this.#identity(node);
    if (this.#open.has(identity)) return { ...leaf("json", node), cyclic: true };
    this.#open.add(identity);
    // Alternatives beside a `$ref` to an object only narrow it.
    const base = this.context.graph.nodes[node.base ?? -1];
    const tree = node.variants && !(base?.properties && !base.variants)
      ? this.#union(node, hint)
      : node.type === "array"
      ? this.#array(node, hint)
      : this.#object(node);
    this.#open.delete(identity);
    tree.hint = hint;
    return tree;
  }

  /** A property or parameter. `holder` has its annotations, and `name` overrides what its attribute is called. */
  field(wire: string, node: SchemaNode, options: { required: boolean; holder?: Holder; name?: string }): Member {
    const { context, direction } = this;
    const { required, holder = node } = options;
    const name = attributeName(options.name ?? overriddenName(context, node) ?? wire);
    const member: Member = { role: "field", wire, name, holder, required, tree: leaf("json", node) };
    const isElsewhere = holder.keywords?.[direction === "in" ? "readOnly" : "writeOnly"] === true;
    if (isElsewhere || node.type === "null" && !required || context.get(holder, "ignore")) {
      return { ...member, dropped: true };
    }
    if (context.get(holder, "terraform-ignore") !== true) member.tree = this.expand(node, wire);
    const match = direction === "in" ? context.get(holder, "match") : undefined;
    const path = typeof match === "object" ? match.path : match;
    if (path) member.match = rootPath(path);
    if (typeof match === "object" && match.usePriorState) member.prior = true;
    return member;
  }

  /** The schema that `node` only annotates, so that a cycle is seen where it closes. */
  #identity(node: SchemaNode): SchemaNode {
    const source = node.base ?? (node.members?.length === 1 ? node.members[0] : undefined);
    const inner = source === undefined ? undefined : this.context.graph.nodes[source];
    const isSame = inner && inner.properties?.length === node.properties?.length && inner.items === node.items &&
      inner.variants?.length === node.variants?.length;
    return isSame && inner.name !== undefined ? inner : node;
  }

  #array(node: SchemaNode, hint: string): Tree {
    const items = this.expand(this.context.schema(node.items, node.at), hint && pluralize.singular(hint));
    return { ...leaf("array", node), items: items.kind === "const" ? leaf("json", items.node) : items };
  }

  #object(node: SchemaNode): Tree {
    const { context } = this;
    const extra = typeof node.additional === "number"
      ? this.expand(context.graph.nodes[node.additional])
      : node.additional
      ? leaf("json", { at: node.at })
      : undefined;
    if (extra && !node.properties?.length) return { ...leaf("map", node), items: extra };
    const members = (node.properties ?? []).map(({ name, schema }) =>
      this.field(name, context.graph.nodes[schema], { required: node.required?.includes(name) ?? false })
    );
    if (extra) {
      const holder = { at: node.at };
      const name = attributeName(context.get(node, "additional-properties-name") ?? "additional_properties");
      const tree = extra.kind === "json" ? leaf("json", holder) : { ...leaf("map", holder), items: extra };
      members.push({ role: "rest", wire: "", name, holder, tree });
    }
    separate(members);
    return { kind: "object", node, members };
  }

  #union(node: SchemaNode, hint: string): Tree {
    const members = namedVariants(this.context, node, hint).map(({ name, variant, tag }) => {
      const tree = this.expand(variant, hint);
      const member: Member = {
        role: "variant",
        wire: "",
        name,
        holder: variant,
        tree: tree.kind === "const" ? literal(tree) : tree,
      };
      if (node.discriminator) this.#discriminate(member, node.discriminator, tag);
      return member;
    });
    // A property that is renamed beside the union is renamed in each variant that declares it again.
    for (const { name: wire, schema } of node.properties ?? []) {
      const name = overriddenName(this.context, this.context.graph.nodes[schema]);
      const fields = name ? members.flatMap(({ tree }) => tree.members).filter((field) => field.wire === wire) : [];
      for (const field of fields) field.name = attributeName(name ?? wire);
    }
    const sole = members.length === 1 ? members[0].tree : undefined;
    if (sole && sole.kind !== "object" && sole.kind !== "union") {
      return {
        ...sole,
        node: { ...sole.node, nullable: node.nullable, keywords: { ...sole.node.keywords, ...node.keywords } },
      };
    }
    return { kind: "union", node, members };
  }

  #discriminate(variant: Member, property: string, mapped: string | undefined): void {
    const field = variant.tree.members.find(({ wire }) => wire === property);
    const fixed = field && fixedValue(field.tree.node);
    const tag = mapped ?? (typeof fixed === "string" ? fixed : variant.tree.node.name);
    if (tag === undefined) return;
    variant.tags = [tag];
    if (field && this.context.settings.terraform.preApplyUnionDiscriminators) {
      field.tree = { ...leaf("const", field.tree.node), value: tag };
    }
  }
}

/** A constant that is a variant needs a value to be chosen by, so it is an enum of one. */
function literal({ node, value = null }: Tree): Tree {
  const kind = own({ string: "string", number: "number", boolean: "boolean" } as const, typeof value) ?? "json";
  return leaf(kind, { ...node, keywords: { ...node.keywords, enum: [value] } });
}

/** Numbers the properties of one object that would share a name. The one already spelled that way keeps it. */
function separate(members: Member[]): void {
  const named = members.filter((member) => !member.dropped && !member.match && member.tree.kind !== "const");
  const taken = new Set(named.map(({ name }) => name));
  if (taken.size === named.length) return;
  for (const group of Map.groupBy(named, ({ name }) => name).values()) {
    const keeper = group.find(({ wire, name }) => wire === name) ?? group[0];
    for (const member of group) if (member !== keeper) member.name = uniqueName(member.name, taken);
  }
}
