/** What a union at the root of an entity adds to the root besides its variants. */
import type { Context } from "../context.ts";
import { exposed } from "../schema/entity_root.ts";
import { rootName } from "../schema/names.ts";
import { scalarType } from "../schema/rules.ts";
import { Expander, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, outputsOf } from "../steps/expand.ts";
import type { Occurrence } from "./occurrences.ts";

/** A property that is copied to the root. */
export interface Common {
  /** Its name in the variants. */
  name: string;
  variants: string[];
  sites: Occurrence[];
}

function isScalar({ kind }: Tree): boolean {
  return ["string", "integer", "number", "boolean"].includes(kind);
}

function propertiesOf(union: Tree): Member[][] {
  return exposed(union.members).map(({ tree }) => tree.kind === "object" ? exposed(tree.members) : []);
}

/** What every variant returns, by its name at the root: scalars, and other values that no request sends. */
export function commonProperties(context: Context, exchanges: ExpandedStep[]): Map<string, Common> {
  const common = new Map<string, Common>();
  const sent = exchanges.flatMap(({ request }) =>
    request?.entity.kind === "union" ? propertiesOf(request.entity).flat() : []
  );
  for (const exchange of exchanges.filter(({ use }) => use.phase !== "delete")) {
    for (const { entity, body } of outputsOf(exchange)) {
      if (entity.kind !== "union" || !body.flattened) continue;
      const properties = propertiesOf(entity);
      for (const member of properties[0] ?? []) {
        const { name, tree } = member;
        const isSame = (other: Member): boolean =>
          other.name === name &&
          (isScalar(tree)
            ? isScalar(other.tree) && scalarType(other.tree).kind === scalarType(tree).kind
            : other.tree.node === tree.node);
        if (!properties.every((list) => list.some(isSame))) continue;
        if (!isScalar(tree) && sent.some((other) => other.name === name)) continue;
        const copy = {
          ...member,
          name: rootName(name),
          tree: new Expander(context, "out").expand(tree.node, tree.hint),
        };
        const entry = common.get(copy.name) ??
          { name, variants: [], sites: [] };
        entry.sites.push({ exchange, direction: "out", member: copy });
        entry.variants = [...new Set([...entry.variants, ...exposed(entity.members).map((variant) => variant.name)])];
        common.set(copy.name, entry);
      }
    }
  }
  return common;
}

/** A parameter that only the variants of a root union hold, each of them, is asked for at the root as well. */
export function variantAddresses(first: ExpandedStep, occurrences: Occurrence[]): Occurrence[] {
  if (first.request?.entity.kind !== "union") return [];
  const variants = exposed(first.request.entity.members);
  return occurrences.filter(({ parameter, member: { name, required } }) =>
    parameter && required && occurrences.every((other) => other.member.name !== name || other.parameter) &&
    variants.every(({ tree }) => tree.members.some((member) => member.name === name))
  ).map((site) => ({ ...site, exchange: first }));
}
