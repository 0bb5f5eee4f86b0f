/** Relations between attributes: conflicts-with, xor-with and required-with. */
import { type Attribute, nestedObject, type ObjectType, type Relation } from "../../model/attribute.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../graph.ts";
import { relativePath, rootName } from "../schema/names.ts";
import type { Evidence } from "./evidence.ts";

const RELATIONS = [["conflicts-with", "conflicts"], ["xor-with", "xor"], ["required-with", "requires"]] as const;

/** Where each relation was written, which the model has no field for. */
const origins = new WeakMap<Relation, Origin>();

/** The relations of an attribute as they are written. {@link resolveRelations} checks their paths. */
export function relationsOf(evidence: Evidence): Relation[] | undefined {
  const relations: Relation[] = [];
  for (const [annotation, kind] of RELATIONS) {
    const paths = listOf(evidence.annotation(annotation)).map(relativePath);
    if (paths.length === 0) continue;
    const relation = { kind, paths };
    origins.set(relation, evidence.scope.context.origin(evidence.own[0].member.holder, annotation));
    relations.push(relation);
  }
  return relations.length > 0 ? relations : undefined;
}

/**
 * `path` with reserved root names replaced; `undefined` when it leads to no attribute. It starts at the last of
 * `objects`, which run from the root inwards.
 */
function resolvePath(objects: ObjectType[], path: string[]): string[] | undefined {
  // `undefined` stands for an attribute that has no attributes inside it.
  const stack: (ObjectType | undefined)[] = [...objects];
  const names: string[] = [];
  for (const part of path) {
    const isAtRoot = stack.length === 1;
    if (part === "..") {
      names.push(part);
      if (!isAtRoot) stack.pop();
      continue;
    }
    const name = isAtRoot ? rootName(part) : part;
    const attribute = stack.at(-1)?.attributes.find((candidate) => candidate.name === name);
    if (!attribute) return undefined;
    names.push(name);
    stack.push(attribute.type.kind === "object" ? attribute.type : undefined);
  }
  return names;
}

function resolvedPaths(context: Context, objects: ObjectType[], attribute: Attribute, relation: Relation): string[][] {
  return relation.paths.flatMap((path) => {
    const resolved = resolvePath(objects, path);
    if (resolved) return [resolved];
    context.warn(
      origins.get(relation) ?? context.root.at,
      `"${path.join("/")}" is not an attribute, so ${attribute.name} is not checked against it.`,
      "Write a path from the object that holds it, such as name or ../name.",
    );
    return [];
  });
}

/** Drops each path in `type` that leads nowhere, since it could make an attribute impossible to set. */
export function resolveRelations(context: Context, type: ObjectType, enclosing: ObjectType[] = []): void {
  const objects = [...enclosing, type];
  for (const attribute of type.attributes) {
    if (attribute.relations) {
      for (const relation of attribute.relations) relation.paths = resolvedPaths(context, objects, attribute, relation);
      attribute.relations = attribute.relations.filter(({ paths }) => paths.length > 0);
    }
    const inner = nestedObject(attribute.type);
    if (inner) resolveRelations(context, inner, objects);
  }
}
