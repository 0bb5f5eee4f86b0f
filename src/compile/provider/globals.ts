/** Global parameters: each is a provider attribute that stands in for the same parameter of any operation. */
import type { JsonObject } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import { type Context, textOr } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { Expander } from "../schema/expander.ts";
import { type ParameterMember, parameterMember } from "../schema/parameters.ts";
import { rulesOf, scalarType } from "../schema/rules.ts";
import { isScalarTree } from "../schema/tree.ts";

const cache = new WeakMap<Context, ParameterMember[]>();

function readGlobals(context: Context): ParameterMember[] {
  const sources = (context.get(context.root, "globals")?.parameters ?? []) as JsonObject[];
  const members = sources.map((source) => parameterMember(new Expander(context, "in"), source));
  for (const { holder, wire } of members.filter(({ tree }) => !isScalarTree(tree))) {
    const message = `The global parameter "${wire}" is not a scalar, so it is not global.`;
    context.warn(holder.at, message, "Make it a string, a number or a boolean.");
  }
  return members.filter(({ tree }) => isScalarTree(tree));
}

/** The document's global parameters. Only scalars can be global. */
export function globalsOf(context: Context): ParameterMember[] {
  const globals = cache.get(context) ?? readGlobals(context);
  cache.set(context, globals);
  return globals;
}

/** The provider attributes of the global parameters. */
export function globalAttributes(context: Context): Attribute[] {
  return globalsOf(context).map((member) => ({
    name: member.name,
    type: { ...scalarType(member.tree), rules: rulesOf(context, member.tree) },
    optional: true,
    sensitive: context.get(member.holder, "param-sensitive"),
    default: plannedDefault(member),
    description: textOr(member.holder.keywords?.description),
  }));
}

/** `parameter`, tied to the provider attribute of the global parameter that it is, if any. */
export function withGlobal(context: Context, parameter: ParameterMember): ParameterMember {
  const global = globalsOf(context).find(({ wire, in: location, tree }) =>
    wire === parameter.wire && location === parameter.in && tree.kind === parameter.tree.kind
  );
  if (!global || parameter.match) return parameter;
  if (!context.get(global.holder, "globals-hidden")) return { ...parameter, global: global.name };
  return { ...parameter, global: global.name, dropped: true };
}
