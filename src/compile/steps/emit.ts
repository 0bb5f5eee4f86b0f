/** Turns the trees of a step into mappings, once the attributes are settled. */
import { jqFault } from "../../base/jq.ts";
import { likeliestFirst } from "../../base/spelling.ts";
import {
  type Attribute,
  attributeAt,
  isCollection,
  isConfigurable,
  isScalar,
  type ObjectType,
  type Type,
} from "../../model/attribute.ts";
import type { Binding, Field, Mapping, Variant } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { type Context, EntityError } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { attributeName } from "../schema/names.ts";
import type { Direction, Member, Tree } from "../schema/tree.ts";
import type { ExpandedStep } from "./expand.ts";
import { operationOf } from "./operation.ts";
import { pollingOf } from "./polling.ts";

/** Where in the entity a mapping lands. */
interface Target {
  context: Context;
  direction: Direction;
  root: ObjectType;
  /** The attribute names down to the current object. */
  path: string[];
}

function fits(tree: Tree, type: Type): boolean {
  if (tree.kind === "json") return type.kind === "string";
  if (tree.kind === "object" || tree.kind === "union") return type.kind === "object";
  if (!tree.items) return isScalar(type);
  return isCollection(type) && (type.kind === "map") === (tree.kind === "map") && fits(tree.items, type.element);
}

function matchTarget({ context, root }: Target, member: Member, path: string[]): Attribute | undefined {
  const attribute = attributeAt(root, path);
  const at = context.origin(member.holder, "match");
  if (!attribute) {
    const candidates = root.attributes.filter(({ type }) => fits(member.tree, type)).map(({ name }) => name);
    const message = `"${member.wire}" is matched to "${path.join(".")}", which is not an attribute`;
    const fix = `Match it to one of: ${likeliestFirst(path.join("_"), candidates).join(", ")}.`;
    return context.fail(new EntityError(message, at, fix));
  }
  if (!fits(member.tree, attribute.type)) {
    const message = `"${member.wire}" is matched to "${path.join(".")}", which has another type`;
    return context.fail(new EntityError(message, at, "Match it to an attribute of its own type."));
  }
  return attribute;
}

function bindingOf(target: Target, member: Member, holder: Type): (Binding & { always?: boolean }) | undefined {
  if (member.dropped) return undefined;
  if (member.flattened || member.tree.kind === "const") return { mapping: mappingOf(target, member.tree, holder) };
  const { match, name, tree } = member;
  const attribute = match ? matchTarget(target, member, match) : attributeAt(holder, [name]);
  if (!attribute) return undefined;
  return {
    ...match ? { path: match } : { attribute: name },
    mapping: mappingOf({ ...target, path: match ?? [...target.path, name] }, tree, attribute.type),
    always: target.direction === "in" && !isConfigurable(attribute) &&
      target.context.get(member.holder, "param-readonly"),
  };
}

function aliasesOf({ context, direction, root, path }: Target, member: Member): string[][] | undefined {
  const text = direction === "out" ? context.get(member.holder, "terraform-alias-to") : undefined;
  if (text === undefined) return undefined;
  const names = [...path];
  for (const part of text.split("/")) {
    if (part === "..") names.pop();
    else if (part && part !== ".") names.push(attributeName(part));
  }
  const attribute = attributeAt(root, names);
  if (attribute && fits(member.tree, attribute.type)) return [names];
  const at = context.origin(member.holder, "terraform-alias-to");
  context.warn(
    at,
    `"${text}" is not an attribute of the same type, so nothing is copied to it.`,
    "Write a path from the object that holds it, such as name or ../name.",
  );
  return undefined;
}

function fieldOf(target: Target, member: Member, holder: Type): Field | undefined {
  const binding = bindingOf(target, member, holder);
  const declared = member.holder.keywords?.default;
  return binding && {
    wire: member.wire,
    ...binding,
    required: member.required,
    nullable: member.tree.node.nullable,
    default: declared === null && target.direction === "in" ? null : plannedDefault(member) ?? undefined,
    prior: member.prior,
    aliases: aliasesOf(target, member),
  };
}

function bareMapping(target: Target, tree: Tree, type: Type): Mapping {
  const { kind, node, members } = tree;
  switch (kind) {
    case "const":
      return { kind, value: tree.value ?? null };
    case "array":
    case "map":
    case "single": {
      const inner = kind !== "single" && isCollection(type) ? type.element : type;
      return { kind, items: tree.items ? mappingOf(target, tree.items, inner) : { kind: "json" } };
    }
    case "object": {
      const declared = members.filter(({ role }) => role === "field");
      const fields = declared.flatMap((member) => fieldOf(target, member, type) ?? []);
      const [rest] = members.filter(({ role }) => role === "rest").flatMap((one) => bindingOf(target, one, type) ?? []);
      const ignored = rest && declared.map(({ wire }) => wire).filter((wire) => !fields.some((f) => f.wire === wire));
      return { kind, fields, rest, ignored };
    }
    case "union": {
      const { unionStrategy, forwardCompatibleEnumsByDefault } = target.context.settings.terraform;
      const variants = members.flatMap((member): Variant[] => {
        const binding = bindingOf(target, member, type);
        return binding ? [{ mapping: binding.mapping, attribute: member.name, tags: member.tags }] : [];
      });
      const firstValid = unionStrategy === "left-to-right" && !forwardCompatibleEnumsByDefault;
      return { kind, variants, discriminator: node.discriminator, firstValid };
    }
    default: {
      const { enum: choices, format } = node.keywords ?? {};
      const tellsApart = target.direction === "out" && Array.isArray(choices) && choices.length <= 16;
      return { kind, binary: format === "binary", enum: tellsApart ? choices : undefined };
    }
  }
}

function mappingOf(target: Target, tree: Tree, type: Type): Mapping {
  const mapping = bareMapping(target, tree, type);
  const annotation = target.direction === "in" ? "transform-to-api" : "transform-from-api";
  mapping.jq = target.context.get(tree.node, annotation)?.jq;
  const fault = mapping.jq === undefined ? undefined : jqFault(mapping.jq);
  if (fault !== undefined) {
    const at = target.context.origin(tree.node, annotation, "/jq");
    target.context.fail(new EntityError(`its jq program is invalid: ${fault}`, at));
  }
  return mapping;
}

/** The step for `exchange`, in an entity whose attributes are `root`. */
export function emitStep(context: Context, exchange: ExpandedStep, root: ObjectType): Step {
  const input: Target = { context, direction: "in", root, path: [] };
  const parameters = exchange.parameters.flatMap((member): Step["parameters"] => {
    const field = fieldOf(input, member, root);
    if (field) return [{ ...field, in: member.in }];
    if (member.global || member.unsourced || member.match && !member.dropped) return [];
    const fallback = plannedDefault(member);
    if (fallback === undefined && member.in === "path") {
      context.fail(
        new EntityError(
          `the path parameter "${member.wire}" is ignored, so the path cannot be filled`,
          member.holder.at,
          "Stop ignoring it, or give it a default.",
        ),
      );
    }
    if (fallback === undefined || context.get(member.holder, "ignore") && member.in !== "path") return [];
    return [{ wire: member.wire, in: member.in, mapping: { kind: "const", value: fallback } }];
  });
  const body = exchange.request && bindingOf(input, exchange.request.body, root);
  const output: Target = { ...input, direction: "out" };
  return {
    operation: operationOf(context, exchange),
    parameters,
    body: body && { ...body, required: exchange.request?.required },
    responses: Object.fromEntries(
      Object.entries(exchange.responses).map(([status, placed]) => [
        status,
        (placed && bindingOf(output, placed.body, root)) ?? null,
      ]),
    ),
    onlyChanged: exchange.use.options.patch !== undefined,
    paging: exchange.paging,
    polling: pollingOf(context, exchange.use),
  };
}
