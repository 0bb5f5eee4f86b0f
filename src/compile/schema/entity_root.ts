/** Decides which level of a body is the root of the entity, and dissolves what stands above it. */
import { listOf } from "../annotation_schemas.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { attributeName, rootName, uniqueName } from "./names.ts";
import type { Direction, Member, Tree } from "./tree.ts";

/** A body, and the schema that stands for the entity in it. */
export interface Placed {
  body: Member;
  entity: Tree;
}

/** The trees from `tree` down to the nearest one that is the entity. */
function routeTo(context: Context, tree: Tree, isEntity: (tree: Tree) => boolean): Tree[] | undefined {
  for (let routes = [[tree]]; routes.length;) {
    const next: Tree[][] = [];
    for (const route of routes) {
      const last = route[route.length - 1];
      if (isEntity(last)) return route;
      if (context.get(last.node, "wrapped-attribute")) continue;
      if (last.kind === "array" && last.items) next.push([...route, last.items]);
      if (last.kind !== "object") continue;
      for (const member of last.members) if (!member.dropped && !member.match) next.push([...route, member.tree]);
    }
    routes = next;
  }
  return undefined;
}

/** The members that become attributes of the object which holds `members`. */
export function exposed(members: Member[]): Member[] {
  return members.flatMap((member) => {
    if (member.dropped || member.tree.kind === "const") return [];
    if (!member.flattened) return [member];
    let { tree } = member;
    while (tree.kind === "single" && tree.items) tree = tree.items;
    return exposed(tree.members);
  });
}

function dissolve(context: Context, tree: Tree, route: Tree[]): void {
  if (tree === route.at(-1)) return;
  if (tree.kind === "array" && tree.items) {
    tree.kind = "single";
    return dissolve(context, tree.items, route);
  }
  for (const member of tree.members) {
    const isSibling = member.tree.kind === "object" && !member.match &&
      context.get(member.holder, "terraform-ignore") === undefined;
    if (!isSibling && !route.includes(member.tree)) continue;
    member.flattened = true;
    dissolve(context, member.tree, route);
  }
}

function isOneWay({ members, items }: Tree): boolean {
  return items !== undefined && isOneWay(items) ||
    members.some(({ holder: { keywords }, tree }) => keywords?.readOnly || keywords?.writeOnly || isOneWay(tree));
}

/** The route to the schema that is marked as `entity`; failing that, in a response, to one that its requests send. */
function findEntity(context: Context, tree: Tree, entity: Entity, direction: Direction): Tree[] {
  const marked = routeTo(context, tree, ({ node }) => listOf(context.get(node, "entity")).includes(entity.name));
  if (marked || direction === "in") return marked ?? [tree];
  // To a generated provider, a schema with one-way properties is one schema in requests and another in responses.
  const isImplied = (tree: Tree): boolean =>
    (tree.kind === "object" || tree.kind === "union") && entity.schemas.has(tree.node.name ?? "") &&
    !(context.isGenerated && isOneWay(tree));
  return routeTo(context, tree, isImplied) ?? [tree];
}

/** Places the body `tree` of a request or response of `entity`. */
export function placeBody(context: Context, tree: Tree, entity: Entity, direction: Direction): Placed {
  const body: Member = { role: "field", wire: "", name: "data", tree, holder: tree.node, required: true };
  const wrapper = direction === "out" ? context.get(tree.node, "wrapped-attribute") : undefined;
  if (wrapper) return { body: { ...body, name: rootName(attributeName(wrapper)) }, entity: tree };
  const route = findEntity(context, tree, entity, direction);
  // A marked list or scalar is an attribute of the object that holds it.
  while (route.length && !["object", "union"].includes(route[route.length - 1].kind)) route.pop();
  const marked = route.at(-1);
  if (!marked) return { body: direction === "in" ? { ...body, name: "request_body" } : body, entity: tree };
  body.flattened = true;
  dissolve(context, tree, route);
  const inner = exposed(marked.members);
  for (const member of exposed([body])) {
    // A response that has a name both inside and outside the entity means the inner one.
    if (direction === "out" && !inner.includes(member) && inner.some(({ name }) => name === member.name)) {
      member.dropped = true;
    }
  }
  const members = exposed([body]);
  const taken = members.map(({ name }) => name);
  for (const member of members.filter(({ name }) => rootName(name) !== name)) {
    member.name = uniqueName(rootName(member.name), new Set(taken));
  }
  return { body, entity: marked };
}
