/** What every kind of entity is compiled through: its exchanges, its attributes and its description. */
import type { Attribute, ObjectType } from "../model/attribute.ts";
import type { Annotation, AnnotationName } from "./annotations.ts";
import { type Context, EntityError } from "./context.ts";
import { type Exchange, outputsOf, readExchange } from "./exchange.ts";
import { type Scope, UnsourcedError } from "./flags.ts";
import { mergeObject } from "./merge.ts";
import { rootName } from "./names.ts";
import type { Entity } from "./operations.ts";
import { exposed } from "./placement.ts";
import { scalarType } from "./rules.ts";
import { rootSightings, type Sighting } from "./sighting.ts";
import type { Member, Tree } from "./tree.ts";

/** The trees of every step of `entity`. */
export function exchangesOf(context: Context, { name, uses }: Entity): Exchange[] {
  return uses.map((use, index) => {
    const { endpoint, phase, order } = use;
    const before = uses[index - 1];
    if (before?.phase === phase && before.order === order) {
      throw new EntityError(
        `${before.endpoint.method} ${before.endpoint.path} is the same ${phase} step`,
        context.origin(endpoint, "entity-operation"),
        `Number the steps, as in ${name}#${phase}#2.`,
      );
    }
    return readExchange(context, name, use);
  });
}

function entityTrees(exchanges: Exchange[]): Tree[] {
  return exchanges.flatMap((exchange) => [...exchange.request ? [exchange.request] : [], ...outputsOf(exchange)])
    .map(({ entity }) => entity);
}

/** The first value of an annotation that stands beside the entity's mark, or on one of its operations. */
export function entityAnnotation<Name extends AnnotationName>(
  context: Context,
  exchanges: Exchange[],
  name: Name,
): Annotation<Name> | undefined {
  const holders = [...entityTrees(exchanges).map(({ node }) => node), ...exchanges.map(({ use }) => use.endpoint)];
  for (const holder of holders) {
    const value = context.get(holder, name);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The scalar properties that every variant of a root union returns, each with the variants that hold it. */
function commonProperties(exchanges: Exchange[]): Map<string, { member: Member; site: Sighting; variants: string[] }> {
  const common = new Map<string, { member: Member; site: Sighting; variants: string[] }>();
  for (const exchange of exchanges.filter(({ use }) => use.phase !== "delete")) {
    for (const { entity, body } of outputsOf(exchange)) {
      if (entity.kind !== "union" || !body.dissolved) continue;
      const variants = exposed(entity.members);
      const properties = variants.map(({ tree }) => tree.kind === "object" ? exposed(tree.members) : []);
      for (const member of properties[0] ?? []) {
        const { kind } = scalarType(member.tree);
        const isSame = ({ name, tree }: Member): boolean =>
          name === member.name && ["string", "integer", "number", "boolean"].includes(tree.kind) &&
          scalarType(tree).kind === kind;
        if (!properties.every((list) => list.some(isSame))) continue;
        const name = rootName(member.name);
        const site: Sighting = { exchange, direction: "out", member: { ...member, name } };
        const entry = common.get(name) ?? { member, site, variants: [] };
        entry.variants = [...new Set([...entry.variants, ...variants.map((variant) => variant.name)])];
        common.set(name, entry);
      }
    }
  }
  return common;
}

/** The attributes of an entity. Users configure what the first phase sends. */
export function attributesOf(context: Context, entity: Entity, exchanges: Exchange[]): ObjectType {
  const first = entity.uses[0].phase;
  const scope: Scope = {
    context,
    entity: entity.name,
    managed: entity.kind === "terraform-resource",
    isInput: ({ exchange, direction }) => direction === "in" && exchange.use.phase === first,
    path: [],
    configurable: true,
  };
  const common = commonProperties(exchanges);
  const sightings = [...rootSightings(exchanges), ...[...common.values()].map(({ site }) => site)];
  let type: ObjectType;
  try {
    type = mergeObject(scope, sightings);
  } catch (error) {
    if (!(error instanceof UnsourcedError)) throw error;
    const sources = sightings.filter(({ exchange, member }) =>
      exchange.use.phase === first && !member.tree.members.length
    );
    const names = [...new Set(sources.map(({ member }) => member.name))].join(", ");
    throw new EntityError(error.message, error.at, `Point x-speakeasy-match at one of: ${names}.`);
  }
  const mirror = (attribute: Attribute): Attribute => {
    const entry = common.get(attribute.name);
    return entry ? { ...attribute, mirrors: entry.variants.map((variant) => [variant, entry.member.name]) } : attribute;
  };
  const request = exchanges[0].request;
  const needsVariant = request?.entity.kind === "union" && request.required;
  return { kind: "object", attributes: type.attributes.map(mirror), needsVariant };
}
