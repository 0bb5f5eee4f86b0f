/** Merges the occurrences of an entity, level by level, into one tree of attributes. */
import type { Attribute, ObjectType, Type } from "../../model/attribute.ts";
import { uniqueName } from "../schema/names.ts";
import { rulesOf, scalarType } from "../schema/rules.ts";
import { Expander, leaf, type Tree } from "../schema/tree.ts";
import { decide } from "./flags.ts";
import { type Occurrence, occurrencesOf, type TreeOccurrence } from "./occurrences.ts";
import { isInput, type Scope } from "./scope.ts";

function family({ kind }: Tree): string {
  if (kind === "object" || kind === "union") return "object";
  return kind === "array" || kind === "map" || kind === "json" ? kind : "scalar";
}

/** Whether one attribute can hold both. Scalars convert into each other on the wire, and JSON holds anything. */
function compatible(a: Tree, b: Tree): boolean {
  if (a.kind === "json" || b.kind === "json") return true;
  return family(a) === family(b) && (!a.items || !b.items || compatible(a.items, b.items));
}

function describe(tree: Tree): string {
  return tree.items ? `${tree.kind} of ${describe(tree.items)}` : tree.kind;
}

/** The occurrence whose schema decides the type: an input that users configure, else a response. */
function leadOf<T extends Occurrence | TreeOccurrence>(scope: Scope, occurrences: T[]): T {
  const own = occurrences.filter(({ matched }) => !matched);
  return own.find((site) => isInput(scope, site)) ?? own.find(({ direction }) => direction === "out") ?? occurrences[0];
}

/** Groups occurrences by attribute. A response field whose type clashes with the input gets `<name>_output`. */
function group(scope: Scope, occurrences: Occurrence[]): Map<string, Occurrence[]> {
  const groups = Map.groupBy(occurrences, ({ member }) => member.name);
  const taken = new Set(groups.keys());
  for (const [name, all] of groups) {
    const lead = leadOf(scope, all).member.tree;
    const clashing = all.filter(({ member }) => !compatible(lead, member.tree));
    if (!clashing.length) continue;
    groups.set(name, all.filter((occurrence) => !clashing.includes(occurrence)));
    const other = uniqueName(`${name}_${clashing[0].direction === "out" ? "output" : "input"}`, taken);
    const own = clashing.filter(({ matched }) => !matched);
    if (!own.length) continue;
    scope.context.warn(
      own[0].member.holder.at,
      `In ${scope.entity.name}, "${name}" is ${describe(own[0].member.tree)} here and ${describe(lead)} elsewhere, ` +
        `so this one becomes "${other}".`,
      "Rename one with x-speakeasy-name-override, or drop it with x-speakeasy-ignore.",
    );
    for (const { member } of own) member.name = other;
    groups.set(other, own);
  }
  return groups;
}

function mergeType(scope: Scope, all: TreeOccurrence[]): Type {
  const lead = leadOf(scope, all);
  if (lead.tree.kind === "json" || all.some(({ tree }) => tree.cyclic)) {
    const isText = ({ tree }: TreeOccurrence): boolean => tree.kind === "string" && scalarType(tree).format === "json";
    for (const site of all) if (!site.matched && !isText(site)) site.tree.kind = "json";
    return scalarType(leaf("json", lead.tree.node));
  }
  // An untyped schema at one site has the type that it has at the others.
  for (const site of all.filter(({ tree }) => tree.kind === "json")) {
    Object.assign(site.tree, new Expander(scope.context, site.direction).expand(lead.tree.node, lead.tree.hint));
    site.borrowed = true;
  }
  const rules = scope.configurable && isInput(scope, lead) ? rulesOf(scope.context, lead.tree) : undefined;
  switch (family(lead.tree)) {
    case "object": {
      const type = mergeObject(scope, all.flatMap((site) => occurrencesOf(site.tree.members, site)));
      return { ...type, rules, needsVariant: lead.tree.kind === "union" && isInput(scope, lead) };
    }
    case "scalar": {
      const type = scalarType(lead.tree);
      const isFractional = type.kind === "number" && all.some(({ tree }) => tree.kind === "number");
      return { ...type, format: isFractional && !isInput(scope, lead) ? undefined : type.format, rules };
    }
    default: {
      const items = all.flatMap((site) => site.tree.items ? [{ ...site, tree: site.tree.items }] : []);
      const isSet = all.some(({ tree }) => tree.node.keywords?.format === "set");
      const kind = lead.tree.kind === "map" ? "map" : isSet ? "set" : "list";
      const plain = scope.plain || items.some(({ tree }) => tree.items !== undefined);
      return {
        kind,
        element: mergeType({ ...scope, filled: true, plain, inSet: scope.inSet || kind === "set" }, items),
        rules,
      };
    }
  }
}

/** The object that `occurrences` are the attributes of. Members that get no attribute are marked as dropped. */
export function mergeObject(scope: Scope, occurrences: Occurrence[]): ObjectType {
  const attributes: Attribute[] = [];
  const groups = group(scope, occurrences);
  const taken = new Set(groups.keys());
  for (const [name, all] of groups) {
    const decision = decide(scope, name, all);
    const sites = all.map((site) => ({ ...site, tree: site.member.tree }));
    const type = decision && mergeType(decision.scope, sites);
    const isEmpty = type?.kind === "object" && !type.attributes.length &&
      !all.some(({ member }) => member.role === "variant");
    if (!decision || !type || isEmpty && scope.context.settings.terraform.excludeEmptyObjectSchemas) {
      for (const { member } of all) member.dropped = true;
      continue;
    }
    attributes.push(...decision.finish(type, taken));
  }
  return { kind: "object", attributes };
}
