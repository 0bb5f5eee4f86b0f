/** The properties of schemas and trees, with their places on the wire. */
import type { Pointer } from "../../model/habits.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import type { Body } from "../schema/entity_root.ts";
import type { Member, Tree } from "../schema/tree.ts";
import { snakeCase } from "../wasm.ts";

/** A property of a schema. */
export interface SchemaField {
  pointer: Pointer;
  /** The words of `pointer` in snake case, with a dot between levels: `metadata.target_id`. */
  name: string;
  node: SchemaNode;
}

/** The properties of `node`, and those of its objects down to `depth` levels. The shallowest come first. */
export function schemaFields(context: Context, node: SchemaNode | undefined, depth = 1): SchemaField[] {
  const own = (node?.properties ?? []).map(({ name, schema }): SchemaField => ({
    pointer: [name],
    name: snakeCase(name),
    node: context.graph.nodes[schema],
  }));
  if (depth === 1) return own;
  const inner = own.flatMap((outer) =>
    schemaFields(context, outer.node, depth - 1).map(({ pointer, name, node }) => ({
      pointer: [...outer.pointer, ...pointer],
      name: `${outer.name}.${name}`,
      node,
    }))
  );
  return [...own, ...inner];
}

/** The schema of the body with which `operation` answers `status`, if it declares one. */
export function responseSchema(
  context: Context,
  { keywords }: OperationObject,
  status: string,
): SchemaNode | undefined {
  const schema = chooseContent(objectOr(objectOr(keywords.responses)[status]))?.source.schema;
  return typeof schema === "number" ? context.graph.nodes[schema] : undefined;
}

/** The schema of the request body of `operation`, if it declares one. */
export function requestSchema(context: Context, { keywords }: OperationObject): SchemaNode | undefined {
  const schema = chooseContent(objectOr(keywords.requestBody))?.source.schema;
  return typeof schema === "number" ? context.graph.nodes[schema] : undefined;
}

/** A property in a body. */
export interface BodyField {
  member: Member;
  pointer: Pointer;
  /** The attribute that it becomes, as names from the root. */
  attribute: string[];
}

function fieldsIn(tree: Tree, pointer: Pointer, attribute: string[]): BodyField[] {
  if (tree.kind !== "object") return [];
  return tree.members.filter(({ role }) => role === "field").flatMap((member) => {
    const field = {
      member,
      pointer: [...pointer, member.wire],
      attribute: member.flattened ? attribute : [...attribute, member.name],
    };
    return [field, ...member.dropped ? [] : fieldsIn(member.tree, field.pointer, field.attribute)];
  });
}

/** The properties of `body` at any depth, but for those in collections and unions. Dropped ones are among them. */
export function bodyFields(body: Body | undefined): BodyField[] {
  return body?.member.flattened ? fieldsIn(body.member.tree, [], []) : [];
}

/** Where the entity is in `body`. It is the whole body unless there is an envelope. */
export function entityPointer(body: Body): Pointer {
  return bodyFields(body).find(({ member }) => member.tree === body.entityTree)?.pointer ?? [];
}
