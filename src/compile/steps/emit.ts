/** Turns the trees of a step into shapes, once the attributes are settled. */
import { jqFault } from "../../base/jq.ts";
import { likeliestFirst } from "../../base/spelling.ts";
import { type Attribute, attributeAt, isConfigurable, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Field, Shape, Slot, Variant } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { type Context, EntityError } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { attributeName } from "../schema/names.ts";
import type { Direction, Member, Tree } from "../schema/tree.ts";
import type { Exchange } from "./expand.ts";
import { operationOf } from "./operation.ts";
import { pollingOf } from "./polling.ts";

/** Where in the entity a shape lands. */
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
  if (!tree.items) return type.kind !== "object" && !("element" in type);
  return "element" in type && (type.kind === "map") === (tree.kind === "map") && fits(tree.items, type.element);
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

function slotOf(target: Target, member: Member, holder: Type): (Slot & { always?: boolean }) | undefined {
  if (member.dropped) return undefined;
  if (member.dissolved || member.tree.kind === "const") return { shape: shapeOf(target, member.tree, holder) };
  const { match, name, tree } = member;
  const attribute = match ? matchTarget(target, member, match) : attributeAt(holder, [name]);
  if (!attribute) return undefined;
  return {
    ...match ? { path: match } : { attribute: name },
    shape: shapeOf({ ...target, path: match ?? [...target.path, name] }, tree, attribute.type),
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
  const slot = slotOf(target, member, holder);
  const declared = member.holder.keywords?.default;
  return slot && {
    wire: member.wire,
    ...slot,
    required: member.required,
    nullable: member.tree.node.nullable,
    default: declared === null && target.direction === "in" ? null : plannedDefault(member) ?? undefined,
    prior: member.prior,
    aliases: aliasesOf(target, member),
  };
}

function bareShape(target: Target, tree: Tree, type: Type): Shape {
  const { kind, node, members } = tree;
  switch (kind) {
    case "const":
      return { kind, value: tree.value ?? null };
    case "array":
    case "map":
    case "single": {
      const inner = kind !== "single" && "element" in type ? type.element : type;
      return { kind, items: tree.items ? shapeOf(target, tree.items, inner) : { kind: "json" } };
    }
    case "object": {
      const declared = members.filter(({ role }) => role === "field");
      const fields = declared.flatMap((member) => fieldOf(target, member, type) ?? []);
      const [rest] = members.filter(({ role }) => role === "rest").flatMap((one) => slotOf(target, one, type) ?? []);
      const ignored = rest && declared.map(({ wire }) => wire).filter((wire) => !fields.some((f) => f.wire === wire));
      return { kind, fields, rest, ignored };
    }
    case "union": {
      const { unionStrategy, forwardCompatibleEnumsByDefault } = target.context.settings.terraform;
      const variants = members.flatMap((member): Variant[] => {
        const slot = slotOf(target, member, type);
        return slot ? [{ shape: slot.shape, attribute: member.name, tags: member.tags }] : [];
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

function shapeOf(target: Target, tree: Tree, type: Type): Shape {
  const shape = bareShape(target, tree, type);
  const annotation = target.direction === "in" ? "transform-to-api" : "transform-from-api";
  shape.jq = target.context.get(tree.node, annotation)?.jq;
  const fault = shape.jq === undefined ? undefined : jqFault(shape.jq);
  if (fault !== undefined) {
    const at = target.context.origin(tree.node, annotation, "/jq");
    target.context.fail(new EntityError(`its jq program is invalid: ${fault}`, at));
  }
  return shape;
}

/** The step for `exchange`, in an entity whose attributes are `root`. */
export function emitStep(context: Context, exchange: Exchange, root: ObjectType): Step {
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
    return [{ wire: member.wire, in: member.in, shape: { kind: "const", value: fallback } }];
  });
  const body = exchange.request && slotOf(input, exchange.request.body, root);
  const output: Target = { ...input, direction: "out" };
  return {
    operation: operationOf(context, exchange),
    parameters,
    body: body && { ...body, required: exchange.request?.required },
    responses: Object.fromEntries(
      Object.entries(exchange.responses).map(([status, placed]) => [
        status,
        (placed && slotOf(output, placed.body, root)) ?? null,
      ]),
    ),
    onlyChanged: exchange.use.options.patch !== undefined,
    paging: exchange.paging,
    polling: pollingOf(context, exchange.use),
  };
}
