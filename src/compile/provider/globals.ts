/** Global parameters: each is a provider attribute that stands in for the same parameter of any operation. */
import type { Json, JsonObject } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import { type Context, holderOf, textOr } from "../context.ts";
import { coerce, plannedDefault } from "../schema/defaults.ts";
import { Expander } from "../schema/expander.ts";
import { isAnnotatedParameter, parameterKey, soundsLikeCredential } from "../schema/parameter_kinds.ts";
import { type ParameterMember, parameterMember } from "../schema/parameters.ts";
import { rulesOf, scalarType } from "../schema/rules.ts";
import { isScalarTree } from "../schema/tree.ts";
import { type CommonParameter, commonParameters } from "./common_parameters.ts";
import { credentialName } from "./security_schemes.ts";

/** A global parameter. One that the document does not list among its globals has `common`. */
export interface Global extends ParameterMember {
  common?: CommonParameter;
}

const cache = new WeakMap<Context, Global[]>();

function memberOf(context: Context, source: JsonObject): ParameterMember {
  return parameterMember(new Expander(context, "in"), source);
}

function listedGlobals(context: Context): Global[] {
  const sources = (context.get(context.root, "globals")?.parameters ?? []) as JsonObject[];
  const members = sources.map((source) => memberOf(context, source));
  for (const { holder, wire } of members.filter(({ tree }) => !isScalarTree(tree))) {
    const message = `The global parameter "${wire}" is not a scalar, so it is not global.`;
    context.warn(holder.at, message, "Make it a string, a number or a boolean.");
  }
  return members.filter(({ tree }) => isScalarTree(tree));
}

function readGlobals(context: Context): Global[] {
  const globals = listedGlobals(context);
  for (const common of commonParameters(context)) {
    const member = memberOf(context, common.source);
    const name = credentialName(member.name);
    const key = parameterKey(member.in, member.wire);
    if (globals.some((other) => other.name === name || parameterKey(other.in, other.wire) === key)) continue;
    if (isScalarTree(member.tree)) {
      globals.push({ ...member, name, common });
    } else if (context.get(member.holder, "parameter") === "provider") {
      const message = `The parameter "${member.wire}" is not a scalar, so it is no setting of the provider.`;
      context.warn(member.holder.at, message, "Make it a string, a number or a boolean.");
    }
  }
  return globals;
}

/** The document's global parameters. Only scalars can be global. */
export function globalsOf(context: Context): Global[] {
  const globals = cache.get(context) ?? readGlobals(context);
  cache.set(context, globals);
  return globals;
}

function defaultOf(global: Global): Json | undefined {
  const declared = plannedDefault(global);
  if (declared !== undefined || !global.common?.isRequired) return declared;
  // A required parameter with one allowed value leaves the user nothing to choose.
  const allowed = global.holder.keywords?.enum;
  return Array.isArray(allowed) && allowed.length === 1 ? coerce(global.tree, allowed[0]) : undefined;
}

function attributeOf(context: Context, global: Global): Attribute {
  const { name, tree, holder, common, wire } = global;
  const whereSent = `Sent as the ${global.in} parameter \`${wire}\` of each call that takes it.`;
  return {
    name,
    type: { ...scalarType(tree), rules: rulesOf(context, tree) },
    optional: true,
    sensitive: context.get(holder, "param-sensitive") ?? (common && soundsLikeCredential(global.source)),
    default: defaultOf(global),
    description: textOr(holder.keywords?.description) ?? (common && whereSent),
  };
}

/** The provider attributes of the global parameters. */
export function globalAttributes(context: Context): Attribute[] {
  return globalsOf(context).map((global) => attributeOf(context, global));
}

/** The names of the provider attributes without which no call that takes them can be made. */
export function requiredSettings(context: Context): string[] {
  return globalsOf(context).filter(({ common }) => common?.isRequired).map(({ name }) => name);
}

/** The common parameter that `source` declares, unless an annotation keeps this declaration with its entity. */
export function commonGlobalOf(context: Context, source: JsonObject): Global | undefined {
  const key = parameterKey(source.in, source.name);
  const global = globalsOf(context).find((one) => one.common && parameterKey(one.in, one.wire) === key);
  if (!global || !isAnnotatedParameter(context, source)) return global;
  return context.get(holderOf(source), "parameter") === "provider" ? global : undefined;
}

/** `parameter`, tied to the provider attribute of the global parameter that it is, if any. */
export function withGlobal(context: Context, parameter: ParameterMember): ParameterMember {
  const common = commonGlobalOf(context, parameter.source);
  if (common) return { ...parameter, global: common.name, dropped: true };

  const global = globalsOf(context).find(({ wire, in: location, tree, common }) =>
    !common && wire === parameter.wire && location === parameter.in && tree.kind === parameter.tree.kind
  );
  if (!global || parameter.match) return parameter;
  if (!context.get(global.holder, "globals-hidden")) return { ...parameter, global: global.name };
  return { ...parameter, global: global.name, dropped: true };
}
