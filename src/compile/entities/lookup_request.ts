/** The request of a look-up: the list's parents and paging, and its filter for a name if it has one. */
import type { Json, JsonObject } from "../../base/json.ts";
import type { Field, Mapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { pathTemplateOf } from "../../model/step.ts";
import type { OperationObject } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { placeholders } from "../path_template.ts";
import { commonGlobalOf } from "../provider/globals.ts";
import { plannedDefault } from "../schema/defaults.ts";
import { parameterKind } from "../schema/parameter_kinds.ts";
import { type ParameterMember, parameterObjects, parameterSchema } from "../schema/parameters.ts";
import type { Member, Tree } from "../schema/tree.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";

/** A name as the items of a list have it. */
export type NameField = Required<Pick<Field, "wire" | "attribute">>;

/** The properties of a filter that ask for equality, in snake case: `{"name": {"any_": ["a"]}}`. */
const EQUALITY = /^(eq|equals?|exact|is|in|any|any_of|one_of)$/;

/** What a body calls the object that holds its filters, unless that is named for the collection. */
const FILTERS = /^(filters?|where|criteria)$/;

function isSameName(a: unknown, b: string): boolean {
  return snakeCase(String(a)) === snakeCase(b);
}

/** `list` without the parameters that no look-up sends. Some lists have hundreds of filters. */
export function withNeededParameters(
  context: Context,
  list: OperationObject,
  { read, names }: { read: Step; names: NameField[] },
): OperationObject {
  const pagingInputs = context.get(list, "pagination")?.inputs ?? [];
  const wanted = [...read.operation.parameters, ...pagingInputs].map(({ name }) => name);
  const isNeeded = (source: JsonObject): boolean => {
    if (source.in === "path" || source.required === true || commonGlobalOf(context, source)) return true;
    return wanted.includes(String(source.name)) || names.some(({ wire }) => isSameName(source.name, wire));
  };
  const parameters = parameterObjects(list).filter(isNeeded);
  return { ...list, keywords: { ...list.keywords, parameters }, pathItem: { ...list.pathItem, parameters: [] } };
}

/** The parameter of `read` that `parameter` of the list is: at the same place in the path, or else of the same name. */
function counterpartIn(read: Step, list: ExpandedStep, parameter: ParameterMember): Field | undefined {
  const position = placeholders(list.operation.path).indexOf(parameter.wire);
  const wire = parameter.in === "path" ? placeholders(read.operation.path)[position] : parameter.wire;
  return read.parameters.find((one) => one.in === parameter.in && one.wire === wire);
}

/** The page or offset that `position` starts at, where the document says. Some servers count pages from 0. */
function firstPosition(position: Member): Json | undefined {
  return plannedDefault(position) ?? (position.holder.keywords?.minimum === 0 ? 0 : undefined);
}

/** How many items `list` returns at most, if it has a limit by default. It matters where it cannot be paged. */
export function defaultLimitOf(context: Context, list: OperationObject): number | undefined {
  const limits = parameterObjects(list).filter((source) => parameterKind(source) === "paging" && isLimit(source));
  const defaults = limits.map((source) => parameterSchema(context, source).keywords?.default);
  return defaults.filter((limit) => typeof limit === "number").find((limit) => limit > 0);
}

function isLimit({ name }: JsonObject): boolean {
  return /limit|max|size|per/i.test(String(name));
}

/** What `list` is sent whatever name is looked for; `undefined` when it needs a value that `read` does not have. */
export function scopeParameters(list: ExpandedStep, read: Step): Step["parameters"] | undefined {
  const sent: Step["parameters"] = [];
  for (const parameter of list.parameters) {
    const { wire, required, global, dropped } = parameter;
    if (global && dropped) continue;
    if (wire === list.paging?.position?.name) {
      const value = firstPosition(parameter);
      if (value !== undefined) sent.push({ wire, in: parameter.in, mapping: { kind: "const", value } });
      continue;
    }
    const counterpart = counterpartIn(read, list, parameter);
    const value = plannedDefault(parameter);
    if (counterpart && isScope(parameter)) sent.push({ ...counterpart, wire, in: parameter.in });
    else if (!required) continue;
    else if (value === undefined) return undefined;
    else sent.push({ wire, in: parameter.in, mapping: { kind: "const", value } });
  }
  const properties = list.request?.member.tree.members ?? [];
  const needsBody = properties.some(({ wire, required }) => required && wire !== list.paging?.position?.name);
  return needsBody ? undefined : sent;
}

/** Whether `parameter` may say where the objects are. A `?fields=` that suits the read could hide the list's names. */
function isScope({ required, source }: ParameterMember): boolean {
  return required === true || parameterKind(source) === undefined;
}

/** How a filter of type `tree` takes one name, if it can. */
function textMapping({ kind, items }: Tree): Mapping | undefined {
  if (kind === "string") return { kind };
  return kind === "array" && items?.kind === "string" ? { kind: "single", items: { kind: "string" } } : undefined;
}

/** The query parameter of `list` that filters by `name`. */
export function filterParameter(list: ExpandedStep, name: NameField): Step["parameters"][number] | undefined {
  const parameter = list.parameters.find((one) => one.in === "query" && isSameName(one.wire, name.wire));
  const mapping = parameter && textMapping(parameter.tree);
  return mapping && { wire: parameter.wire, in: "query", attribute: name.attribute, mapping };
}

function within(holder: Member, field: Field): Field {
  return { wire: holder.wire, mapping: { kind: "object", fields: [field] } };
}

function textField({ wire, tree }: Member, { attribute }: NameField): Field | undefined {
  const mapping = textMapping(tree);
  return mapping && { wire, attribute, mapping };
}

/** The one of `members` that filters by `name`: with the name itself, or with an operator that takes it. */
function filterAmong(members: Member[], name: NameField): Field | undefined {
  const filter = members.find(({ wire }) => isSameName(wire, name.wire));
  if (!filter) return undefined;
  if (filter.tree.kind !== "object") return textField(filter, name);
  const operators = filter.tree.members.filter(({ wire }) => EQUALITY.test(snakeCase(wire)));
  const [operator] = operators.flatMap((member) => textField(member, name) ?? []);
  return operator && within(filter, operator);
}

/** The body for `list`, if it takes one. It holds the filter for `name` when there is one, and is else empty. */
export function filterBody(list: ExpandedStep, read: Step, name: NameField): Step["body"] {
  if (!list.request || list.operation.method === "GET") return undefined;
  const { members } = list.request.member.tree;
  // A body may filter by related objects too, each under its own collection's name, and these have names as well.
  const collection = snakeCase(pathTemplateOf(read).split("/").at(-2) ?? "");
  const holders = members.filter(({ wire }) => FILTERS.test(snakeCase(wire)) || snakeCase(wire) === collection);
  const nested = holders.flatMap((holder) => {
    const field = filterAmong(holder.tree.members, name);
    return field ? [within(holder, field)] : [];
  });
  const filter = nested.at(0) ?? filterAmong(members, name);
  const position = members.find(({ wire }) => wire === list.paging?.position?.name);
  const value = position && firstPosition(position);
  const start: Field[] = position && value !== undefined
    ? [{ wire: position.wire, mapping: { kind: "const", value } }]
    : [];
  return { mapping: { kind: "object", fields: filter ? [filter, ...start] : start }, required: true };
}
