/** Relations between attributes: conflicts-with, xor-with and required-with. */
import { nestedObject, type ObjectType, type Relation } from "../../model/attribute.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../graph.ts";
import { attributeName, rootName } from "../schema/names.ts";
import type { Evidence } from "./scope.ts";

const RELATIONS = [["conflicts-with", "conflicts"], ["xor-with", "xor"], ["required-with", "requires"]] as const;

const origins = new WeakMap<Relation, Origin>();

/** The relations of an attribute as they are written. {@link settleRelations} checks their paths. */
export function relationsOf(evidence: Evidence): Relation[] | undefined {
  const relations = RELATIONS.flatMap(([annotation, kind]): Relation[] => {
    const paths = listOf(evidence.stated(annotation)).map((path) =>
      path.split("/").filter((part) => part && part !== ".").map((part) => part === ".." ? part : attributeName(part))
    );
    const relation = { kind, paths };
    origins.set(relation, evidence.scope.context.origin(evidence.own[0].member.holder, annotation));
    return paths.length ? [relation] : [];
  });
  return relations.length ? relations : undefined;
}

/** `path` with reserved root names replaced; `undefined` when it leads to no attribute. */
function resolve(holders: ObjectType[], path: string[]): string[] | undefined {
  const stack: (ObjectType | undefined)[] = [...holders];
  const names: string[] = [];
  for (const step of path) {
    const name = step !== ".." && stack.length === 1 ? rootName(step) : step;
    names.push(name);
    if (name === "..") {
      if (stack.length > 1) stack.pop();
      continue;
    }
    const type = stack.at(-1)?.attributes.find((attribute) => attribute.name === name)?.type;
    if (!type) return undefined;
    stack.push(type.kind === "object" ? type : undefined);
  }
  return names;
}

/** Drops each path in `type` that leads nowhere, since it could make an attribute impossible to set. */
export function settleRelations(context: Context, type: ObjectType, enclosing: ObjectType[] = []): void {
  const holders = [...enclosing, type];
  for (const attribute of type.attributes) {
    for (const relation of attribute.relations ?? []) {
      relation.paths = relation.paths.flatMap((path) => {
        const resolved = resolve(holders, path);
        const at = origins.get(relation) ?? context.root.at;
        if (!resolved) {
          context.warn(
            at,
            `"${path.join("/")}" is not an attribute, so ${attribute.name} is not checked against it.`,
            "Write a path from the object that holds it, such as name or ../name.",
          );
        }
        return resolved ? [resolved] : [];
      });
    }
    attribute.relations &&= attribute.relations.filter(({ paths }) => paths.length);
    const inner = nestedObject(attribute.type);
    if (inner) settleRelations(context, inner, holders);
  }
}
