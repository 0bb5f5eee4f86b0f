/** Global parameters: each is a provider attribute that stands in for the same parameter of any operation. */
import type { JsonObject } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import { type Context, textOr } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { type ParameterMember, parameterMember } from "../schema/parameters.ts";
import { rulesOf, scalarType } from "../schema/rules.ts";
import { Expander } from "../schema/tree.ts";

const found = new WeakMap<Context, ParameterMember[]>();

/** The document's global parameters. Only scalars can be global. */
export function globalsOf(context: Context): ParameterMember[] {
  let globals = found.get(context);
  if (!globals) {
    const sources = (context.get(context.root, "globals")?.parameters ?? []) as JsonObject[];
    globals = sources.map((source) => parameterMember(new Expander(context, "in"), source)).filter((member) => {
      if (["string", "integer", "number", "boolean"].includes(member.tree.kind)) return true;
      context.warn(
        member.holder.at,
        `The global parameter "${member.wire}" is not a scalar, so it is not global.`,
        "Make it a string, a number or a boolean.",
      );
      return false;
    });
    found.set(context, globals);
  }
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
