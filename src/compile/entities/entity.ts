/** What every kind of entity is compiled through: its exchanges, its attributes and its description. */
import type { Attribute, ObjectType } from "../../model/attribute.ts";
import type { Annotation, AnnotationName } from "../annotation_schemas.ts";
import type { Entity } from "../annotations/entities.ts";
import { addExamples } from "../attributes/examples.ts";
import { mergeObject } from "../attributes/merge.ts";
import { rootOccurrences } from "../attributes/occurrences.ts";
import { settleRelations } from "../attributes/relations.ts";
import { commonProperties, variantAddresses } from "../attributes/root_union.ts";
import { type Context, EntityError } from "../context.ts";
import type { Tree } from "../schema/tree.ts";
import { type ExpandedStep, outputsOf, readExchange } from "../steps/expand.ts";
import { entitySettings } from "./entity_settings.ts";

/** The trees of every step of `entity`. */
export function exchangesOf(context: Context, entity: Entity): ExpandedStep[] {
  const { name, uses } = entity;
  return uses.map((use, index) => {
    const { operation, phase, order } = use;
    const before = uses[index - 1];
    if (before?.phase === phase && before.order === order) {
      context.fail(
        new EntityError(
          `${before.operation.method} ${before.operation.path} is the same ${phase} step`,
          context.origin(operation, "entity-operation"),
          `Number the steps, as in ${name}#${phase}#2.`,
        ),
      );
    }
    return readExchange(context, entity, use);
  });
}

function entityTrees(exchanges: ExpandedStep[]): Tree[] {
  return exchanges.flatMap((exchange) => [...exchange.request ? [exchange.request] : [], ...outputsOf(exchange)])
    .map(({ entity }) => entity);
}

/** The first value of an annotation that stands beside the entity's mark, or on one of its operations. */
export function entityAnnotation<Name extends AnnotationName>(
  context: Context,
  exchanges: ExpandedStep[],
  name: Name,
): Annotation<Name> | undefined {
  const holders = [...entityTrees(exchanges).map(({ node }) => node), ...exchanges.map(({ use }) => use.operation)];
  for (const holder of holders) {
    const value = context.get(holder, name);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The attributes of an entity. Users configure what the first phase sends. */
export function attributesOf(context: Context, entity: Entity, exchanges: ExpandedStep[]): ObjectType {
  const common = commonProperties(context, exchanges);
  const occurrences = [...rootOccurrences(exchanges), ...[...common.values()].flatMap(({ sites }) => sites)];
  occurrences.push(...variantAddresses(exchanges[0], occurrences));
  const type = mergeObject({ context, entity, path: [], configurable: true, roots: occurrences }, occurrences);
  settleRelations(context, type);
  addExamples(type, exchanges.filter(({ use }) => use.phase === entity.uses[0].phase));
  const mirror = (attribute: Attribute): Attribute => {
    const entry = common.get(attribute.name);
    return entry ? { ...attribute, mirrors: entry.variants.map((variant) => [variant, entry.name]) } : attribute;
  };
  const request = exchanges[0].request;
  const needsVariant = request?.entity.kind === "union" && request.required;
  const attributes = [...type.attributes.map(mirror), ...entitySettings(context, entity, type.attributes)];
  return { kind: "object", attributes, needsVariant };
}
