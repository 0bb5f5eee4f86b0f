/**
 * Finds the level of a body that is the entity, and flattens what stands above it. In
 * `{ data: { name }, meta: { etag } }` with `data` marked, both `name` and `etag` become root attributes.
 */
import { listOf } from "../annotation_schemas.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Content } from "../content.ts";
import type { Context } from "../context.ts";
import { warnOfConditionalProperties } from "./conditional.ts";
import { makeObject } from "./forms.ts";
import { attributeName, rootName, uniqueName } from "./names.ts";
import { attributeMembers, isObjectOrUnion, type Member, type Tree } from "./tree.ts";
import { warnOfBareBody } from "./undeclared.ts";
import { schemaName } from "./variants.ts";

/** The body of a request or response. */
export interface Body extends Content {
  /** The whole body. Unless it is flattened, it is one attribute. */
  member: Member;
  /** The tree in it that stands for the entity. */
  entityTree: Tree;
}

/** The body of a request. */
export interface RequestBody extends Body {
  required: boolean;
}

/** The trees from the top of a body down to one inside it. */
type Route = Tree[];

/** The trees directly inside `tree` that the entity could be, or lie in. */
function searchableChildren(context: Context, tree: Tree): Tree[] {
  if (context.get(tree.node, "wrapped-attribute")) return [];
  if (tree.kind === "array" && tree.items) return [tree.items];
  if (tree.kind !== "object") return [];
  const members = tree.members.filter(({ dropped, match, isAddition }) => !dropped && !match && !isAddition);
  return members.map((member) => member.tree);
}

/** The shortest route from `top` to a tree that passes `test`. */
function findRoute(context: Context, top: Tree, test: (tree: Tree) => boolean): Route | undefined {
  // The loop also visits the routes that it appends, so the search is breadth first.
  const queue: Route[] = [[top]];
  for (const route of queue) {
    const last = route[route.length - 1];
    if (test(last)) return route;
    for (const child of searchableChildren(context, last)) queue.push([...route, child]);
  }
  return undefined;
}

function routeToMark(context: Context, entity: Entity, top: Tree): Route | undefined {
  return findRoute(context, top, ({ node }) => listOf(context.get(node, "entity")).includes(entity.name));
}

function hasOneWayProperty({ members, items, wasObject }: Tree): boolean {
  if (wasObject) return false;
  if (items && hasOneWayProperty(items)) return true;
  return members.filter(({ isAddition }) => !isAddition).some(({ holder, tree }) =>
    holder.keywords?.readOnly || holder.keywords?.writeOnly || hasOneWayProperty(tree)
  );
}

/** The route to a schema that a request of `entity` sends as its whole body. */
function routeToSentSchema(context: Context, entity: Entity, top: Tree): Route | undefined {
  return findRoute(context, top, (tree) => {
    if (!isObjectOrUnion(tree) && !tree.isImpliedMap) return false;
    if (!entity.schemas.has(tree.node.name ?? "")) return false;
    return !(context.compatibility.splitsOneWaySchemas && hasOneWayProperty(tree));
  });
}

/** Whether `member` is an object beside the entity, such as `meta`, whose properties join those of the entity. */
function isSiblingObject(context: Context, member: Member): boolean {
  if (member.tree.kind !== "object" || member.match || member.isAddition) return false;
  return context.get(member.holder, "terraform-ignore") === undefined;
}

function makeEmptyObject(tree: Tree): void {
  makeObject(tree);
  tree.members = [];
}

/** Flattens the members of `tree` that lead to the end of `route`, and the objects beside them. */
function flattenAbove(context: Context, tree: Tree, route: Route): void {
  if (tree === route.at(-1)) return;
  if (tree.kind === "array" && tree.items) {
    tree.kind = "single";
    flattenAbove(context, tree.items, route);
    return;
  }
  for (const member of tree.members) {
    // It never had an attribute here, and configurations that work would lack a required one.
    if (member.tree.wasObject && member.required) makeEmptyObject(member.tree);
    if (!isSiblingObject(context, member) && !route.includes(member.tree)) continue;
    member.flattened = true;
    flattenAbove(context, member.tree, route);
  }
}

/** Makes the last object or union of `route` the entity of `body`. A body without one stays a single attribute. */
function flattenAlong(context: Context, body: Body, route: Route): void {
  const last = route[route.length - 1];
  if (last.isImpliedMap) makeObject(last);
  // A marked list or scalar is an attribute of the object that holds it.
  const index = route.findLastIndex(isObjectOrUnion);
  if (index < 0) return;
  body.entityTree = route[index];
  body.member.flattened = true;
  flattenAbove(context, body.member.tree, route.slice(0, index + 1));
}

/** A response that has a name both inside and outside the entity means the inner one. */
function dropShadowedMembers({ member, entityTree }: Body): void {
  const inner = attributeMembers(entityTree.members);
  for (const outer of attributeMembers([member])) {
    if (inner.includes(outer)) continue;
    if (inner.some(({ name }) => name === outer.name)) outer.dropped = true;
  }
}

/** Renames the members that flattening has brought to the root, where Terraform reserves names such as `count`. */
export function renameReserved(body: Body): void {
  const members = attributeMembers([body.member]);
  const names = members.map(({ name }) => name);
  for (const member of members) {
    const allowed = rootName(member.name);
    // Each gets its own set, since members of one name are one attribute and must be renamed alike.
    if (allowed !== member.name) member.name = uniqueName(allowed, new Set(names));
  }
}

/** Flattens a request body down to the schema that is marked as `entity`, else to its top level. */
export function flattenRequest(context: Context, entity: Entity, body: RequestBody): void {
  const { member } = body;
  const { tree } = member;
  warnOfConditionalProperties(context, tree);
  const isOptionalMap = !body.required && tree.isImpliedMap;
  if (!isOptionalMap) flattenAlong(context, body, routeToMark(context, entity, tree) ?? [tree]);
  renameReserved(body);
  // An optional body without properties is either sent or not, and it takes an attribute to say which.
  const isOptionalAndEmpty = !body.required && tree.kind === "object" && !tree.node.properties?.length;
  if (isOptionalMap || isOptionalAndEmpty) {
    member.flattened = false;
    member.name = rootName(attributeName(schemaName(context, tree.node) ?? member.name));
  }
  if (member.flattened) warnOfBareBody(context, body.entityTree);
  else member.required = body.required;
}

/**
 * Flattens a response body down to the schema that is marked as `entity`, else to one that its requests send, else to
 * its top level. A body with `wrapped-attribute` becomes that one attribute instead.
 */
export function flattenResponse(context: Context, entity: Entity, body: Body): void {
  const { tree } = body.member;
  const wrapper = context.get(tree.node, "wrapped-attribute");
  if (wrapper) {
    body.member.name = rootName(attributeName(wrapper));
    return;
  }
  const route = routeToMark(context, entity, tree) ?? routeToSentSchema(context, entity, tree) ?? [tree];
  flattenAlong(context, body, route);
  if (!body.member.flattened) return;
  dropShadowedMembers(body);
  renameReserved(body);
}

/**
 * Keeps the entity from being a union of children in some bodies and an object in others, where the attributes of the
 * one would never get the values of the other. `writes` are the requests that carry the entity.
 */
export function agreeOnEntityForm(writes: Body[], responses: Body[]): void {
  const unions = [...writes, ...responses].filter(({ entityTree }) =>
    entityTree.asObject && entityTree.kind === "union"
  );
  const discriminators = unions.map(({ entityTree }) => entityTree.node.discriminator);
  // A response such as `{ id }` fits either form.
  const whole = responses.filter(({ entityTree }) =>
    entityTree.members.some(({ wire }) => discriminators.includes(wire))
  );
  if (![...writes, ...whole].some(({ entityTree }) => entityTree.kind === "object")) return;
  for (const body of unions) {
    makeObject(body.entityTree);
    renameReserved(body);
  }
}
