/** What a type does, and why its attributes have their flags. */
import { suggestion } from "../../base/spelling.ts";
import { entities, type Kind, NOUNS, type Phase, PHASES } from "../../compile/annotations/entities.ts";
import { compileIn, typeNameOf } from "../../compile/compile.ts";
import { Context } from "../../compile/context.ts";
import { type LeftOutParameter, leftOutParameters } from "../../compile/entities/call_options.ts";
import { type Flag, type Reason, Trace } from "../../compile/trace.ts";
import { loadModel, type ModelOptions } from "../../load/model.ts";
import { type Attribute, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import { InputError, placeText, problemText } from "../../model/diagnostic.ts";
import type { Block, DataSource, Model, Resource, Step } from "../../model/model.ts";
import { callLines, leftOutLines, lookupLines, type Phases, wireLines } from "./calls.ts";
import { attributeHabitLines, resourceHabitLines } from "./habits.ts";

/** One type of the provider. */
interface Subject {
  kind: Kind;
  noun: string;
  name: string;
  block: Block;
  phases: Phases;
}

/** The types of one kind by name, each with the steps of its phases. */
type Blocks = Record<string, Block & Partial<Record<Phase, Step[]>>>;

function subjectsOfKind(kind: Kind, blocks: Blocks = {}): Subject[] {
  return Object.entries(blocks).map(([name, block]) => {
    const phases: Phases = PHASES[kind].map((phase) => [phase, block[phase] ?? []]);
    return { kind, noun: NOUNS[kind], name, block, phases };
  });
}

function subjectsOf(model: Model): Subject[] {
  return [
    ...subjectsOfKind("terraform-resource", model.resources),
    ...subjectsOfKind("terraform-datasource", model.dataSources),
    ...subjectsOfKind("terraform-ephemeral-resource", model.ephemeralResources),
    ...subjectsOfKind("terraform-action", model.actions),
  ];
}

function childrenOf(type: Type): Attribute[] {
  if (isCollection(type)) return childrenOf(type.element);
  return type.kind === "object" ? type.attributes.filter(({ hidden }) => !hidden) : [];
}

/** The attribute at `path`, or a sentence on the name that leads nowhere. */
function follow({ block, noun, name }: Subject, path: string[]): Attribute | string {
  let found: Attribute = { name, type: block.type };
  for (const [index, part] of path.entries()) {
    const children = childrenOf(found.type);
    const child = children.find(({ name }) => name === part);
    if (!child) {
      const names = children.map(({ name }) => name);
      const hint = suggestion(part, names) || (names.length ? ` It has ${names.join(", ")}.` : "");
      return `The ${noun} ${[name, ...path.slice(0, index)].join(".")} has no attribute ${part}.${hint}`;
    }
    found = child;
  }
  return found;
}

function typeText(type: Type): string {
  return isCollection(type) ? `${type.kind} of ${typeText(type.element)}` : type.kind;
}

/** Whether a flag holds, and the words for that. */
interface Verdict {
  flag: Flag;
  holds: boolean;
  word: string;
}

/** What each flag is called when it holds, and when it does not. */
const WORDS: Record<Flag, { yes: string; no: string }> = {
  required: { yes: "required", no: "optional" },
  computed: { yes: "computed", no: "not computed" },
  sensitive: { yes: "sensitive", no: "not sensitive" },
  stable: { yes: "stable", no: "not stable" },
  replaces: { yes: "replaces", no: "does not replace" },
};

function verdicts(attribute: Attribute): Verdict[] {
  const { required, computed, sensitive, stable, forceNew } = attribute;
  const values = { required, computed, sensitive, stable, replaces: forceNew };
  // What cannot be configured is neither required nor optional.
  const flags = (Object.keys(WORDS) as Flag[]).filter((flag) => flag !== "required" || isConfigurable(attribute));
  return flags.map((flag) => {
    const holds = Boolean(values[flag]);
    return { flag, holds, word: holds ? WORDS[flag].yes : WORDS[flag].no };
  });
}

function summary(attribute: Attribute): string {
  const shown = verdicts(attribute).filter(({ flag, holds }) => holds || flag === "required");
  const words = [typeText(attribute.type), ...shown.map(({ word }) => word)];
  if (attribute.writeOnly) words.push("write-only");
  if (attribute.chosenAtCreate) words.push("replaces when chosen");
  if (attribute.follows) words.push(`follows ${attribute.follows.join(" and ")}`);
  return words.join(", ");
}

/** `lines` under a heading, after an empty line; nothing when there are none. */
function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", `${heading}:`, ...lines] : [];
}

function childLines(type: Type): string[] {
  const children = childrenOf(type);
  const width = Math.max(0, ...children.map(({ name }) => name.length));
  return children.map((child) => `  ${child.name.padEnd(width)}  ${summary(child)}`);
}

function reasonLines(attribute: Attribute, reasonFor: (flag: Flag) => Reason | undefined): string[] {
  const lines = verdicts(attribute).flatMap(({ flag, holds, word }) => {
    const reason = reasonFor(flag);
    // A pass may have overruled the decision without giving a reason of its own.
    if (reason?.holds !== holds) return [];
    return [`  ${word}: ${reason.text}`, ...new Set(reason.places.map((place) => `    at ${placeText(place)}`))];
  });
  return lines.length > 0 ? lines : ["  Specform adds this attribute; it is no field of the document."];
}

function resourceOf({ kind, block }: Subject): Resource | undefined {
  return kind === "terraform-resource" ? block as Resource : undefined;
}

function describeType(subject: Subject, leftOut: LeftOutParameter[]): string {
  const { kind, noun, name, block, phases } = subject;
  const resource = resourceOf(subject);
  const lookups = kind === "terraform-datasource" ? (block as DataSource).lookups : undefined;
  return [
    `${noun} ${name}`,
    ...section("Calls", [...lookupLines(lookups), ...callLines(phases, resource)]),
    ...section("Habits", resource ? resourceHabitLines(resource) : []),
    ...section("Attributes", childLines(block.type)),
    ...section("Parameters that are no attributes", leftOutLines(leftOut, phases)),
  ].join("\n");
}

function describeAttribute(subject: Subject, path: string[], attribute: Attribute, trace: Trace): string {
  const { kind, noun, name, phases } = subject;
  const resource = resourceOf(subject);
  return [
    `${noun} ${[name, ...path].join(".")}: ${summary(attribute)}`,
    ...section("Why", reasonLines(attribute, (flag) => trace.reason(kind, name, path, flag))),
    ...section("Calls", wireLines(phases, path)),
    ...section("Habits", resource ? attributeHabitLines(resource, path) : []),
    ...section("Attributes", childLines(attribute.type)),
  ].join("\n");
}

/** The attribute at `path` in each of `subjects` that has it. Throws an `InputError` when none does. */
function describeAttributes(subjects: Subject[], path: string[], trace: Trace): string[] {
  const texts: string[] = [];
  const misses: string[] = [];
  for (const subject of subjects) {
    const found = follow(subject, path);
    if (typeof found === "string") misses.push(found);
    else texts.push(describeAttribute(subject, path, found, trace));
  }
  if (texts.length === 0) throw new InputError(misses.join("\n"));
  return texts;
}

/** The parts of `data.shop_order.items[0].sku`. Every element has the same attributes, so indexes are dropped. */
function parseAddress(address: string): { onlyData: boolean; typeName: string; path: string[] } {
  const [typeName, ...path] = address.replace(/^data\./, "").replace(/\[[^\]]*\]/g, "").split(".");
  return { onlyData: address.startsWith("data."), typeName, path };
}

/** The model of `source`, with the context that compiled it under `trace`. */
async function loadTraced(
  source: string,
  options: ModelOptions,
  trace: Trace,
): Promise<{ model: Model; context: Context }> {
  let context!: Context;
  const compiler: ModelOptions["compiler"] = (project, given) => {
    context = new Context(project, trace);
    return compileIn(context, project, given);
  };
  const { model } = await loadModel(source, { ...options, compiler });
  return { model, context };
}

function leftOutIn(context: Context, model: Model, { kind, name }: Subject): LeftOutParameter[] {
  const entity = entities(context).find((one) => one.kind === kind && typeNameOf(context, model, one) === name);
  return entity ? leftOutParameters(context, entity) : [];
}

/**
 * The explanation of `address`, which is `[data.]TYPE[.ATTRIBUTE…]`, for each kind of type that has it. Throws an
 * `InputError` with the nearest spelling when none does.
 */
export async function explain(
  source: string,
  address: string,
  options: ModelOptions = {},
): Promise<string> {
  const trace = new Trace();
  const { model, context } = await loadTraced(source, options, trace);
  const { onlyData, typeName, path } = parseAddress(address);
  const all = subjectsOf(model).filter(({ kind }) => !onlyData || kind === "terraform-datasource");
  const subjects = all.filter(({ name }) => name === typeName);
  const faults = trace.whyLeftOut(typeName).map(problemText);
  if (subjects.length === 0) {
    if (faults.length > 0) throw new InputError(faults.join("\n"));
    const names = all.map(({ name }) => name);
    const hint = suggestion(`${model.name}_${typeName}`, names) || suggestion(typeName, names);
    throw new InputError(`There is no ${onlyData ? "data source" : "type"} ${typeName}.${hint}`);
  }
  const leftOutOf = (subject: Subject): LeftOutParameter[] => leftOutIn(context, model, subject);
  const texts = path.length === 0
    ? subjects.map((subject) => describeType(subject, leftOutOf(subject)))
    : describeAttributes(subjects, path, trace);
  return [...texts, ...faults].join("\n\n");
}
