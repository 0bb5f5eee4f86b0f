/** What a type does, and why its attributes have their flags. */
import { suggestion } from "../../base/spelling.ts";
import { type Kind, PHASES } from "../../compile/annotations/entities.ts";
import { compileIn } from "../../compile/compile.ts";
import { Context } from "../../compile/context.ts";
import { type Flag, type Reason, Trace } from "../../compile/trace.ts";
import { loadModel } from "../../load/model.ts";
import { type Attribute, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import { InputError, problemText } from "../../model/diagnostic.ts";
import type { Block, Model, Resource, Step } from "../../model/model.ts";
import { callLines, type Phases, wireLines } from "./calls.ts";
import { placeText } from "./place.ts";

interface Subject {
  kind: Kind;
  noun: string;
  name: string;
  block: Block;
  phases: Phases;
}

function subjectsOf(model: Model): Subject[] {
  const kinds: [Kind, string, Record<string, Block & Partial<Record<(typeof PHASES)[Kind][number], Step[]>>>?][] = [
    ["terraform-resource", "resource", model.resources],
    ["terraform-datasource", "data source", model.dataSources],
    ["terraform-ephemeral-resource", "ephemeral resource", model.ephemeralResources],
    ["terraform-action", "action", model.actions],
  ];
  return kinds.flatMap(([kind, noun, blocks = {}]) =>
    Object.entries(blocks).map(([name, block]) => {
      const phases: Phases = PHASES[kind].map((phase) => [phase, block[phase] ?? []]);
      return { kind, noun, name, block, phases };
    })
  );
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

/** Each flag, whether it holds, and its name in that case. */
function verdicts(attribute: Attribute): [Flag, boolean, string][] {
  const { required = false, computed = false, sensitive = false, stable = false, forceNew = false } = attribute;
  const all: [Flag, boolean, string][] = [
    ["computed", computed, computed ? "computed" : "not computed"],
    ["sensitive", sensitive, sensitive ? "sensitive" : "not sensitive"],
    ["stable", stable, stable ? "stable" : "not stable"],
    ["replaces", forceNew, forceNew ? "replaces" : "does not replace"],
  ];
  return isConfigurable(attribute) ? [["required", required, required ? "required" : "optional"], ...all] : all;
}

function summary(attribute: Attribute): string {
  const flags = verdicts(attribute).filter(([flag, holds]) => holds || flag === "required").map(([, , word]) => word);
  return [typeText(attribute.type), ...flags, ...attribute.writeOnly ? ["write-only"] : []].join(", ");
}

function childLines(type: Type): string[] {
  const children = childrenOf(type);
  const width = Math.max(0, ...children.map(({ name }) => name.length));
  const rows = children.map((child) => `  ${child.name.padEnd(width)}  ${summary(child)}`);
  return rows.length ? ["", "Attributes:", ...rows] : [];
}

function reasonLines(attribute: Attribute, reasonFor: (flag: Flag) => Reason | undefined): string[] {
  const lines = verdicts(attribute).flatMap(([flag, holds, word]) => {
    const reason = reasonFor(flag);
    if (reason?.holds !== holds) return [];
    return [`  ${word}: ${reason.text}`, ...new Set(reason.places.map((place) => `    at ${placeText(place)}`))];
  });
  return lines.length ? lines : ["  Specform adds this attribute; it is no field of the document."];
}

function describe(subject: Subject, path: string[], attribute: Attribute, trace: Trace): string[] {
  const { kind, noun, name, block, phases } = subject;
  if (!path.length) {
    const resource = kind === "terraform-resource" ? block as Resource : undefined;
    return [`${noun} ${name}`, "", "Calls:", ...callLines(phases, resource), ...childLines(block.type)];
  }
  const wires = wireLines(phases, path);
  return [
    `${noun} ${[name, ...path].join(".")}: ${summary(attribute)}`,
    "",
    "Why:",
    ...reasonLines(attribute, (flag) => trace.reason(kind, name, path, flag)),
    ...wires.length ? ["", "Calls:", ...wires] : [],
    ...childLines(attribute.type),
  ];
}

/**
 * The explanation of `address`, which is `[data.]TYPE[.ATTRIBUTE…]`, for each kind of type that has it. Throws an
 * `InputError` with the nearest spelling when none does.
 */
export async function explain(
  source: string,
  address: string,
  options: Parameters<typeof loadModel>[1] = {},
): Promise<string> {
  const trace = new Trace();
  const { model, problems } = await loadModel(source, {
    ...options,
    compiler: (project, given) => compileIn(new Context(project, trace), project, given),
  });
  const onlyData = address.startsWith("data.");
  const [typeName, ...path] = address.replace(/^data\./, "").replace(/\[[^\]]*\]/g, "").split(".");
  const all = subjectsOf(model).filter(({ kind }) => !onlyData || kind === "terraform-datasource");
  const subjects = all.filter(({ name }) => name === typeName);
  const faults = problems.filter(({ message }) => message.includes(` ${typeName} is left out`)).map(problemText);
  if (!subjects.length) {
    const names = all.map(({ name }) => name);
    const hint = suggestion(`${model.name}_${typeName}`, names) || suggestion(typeName, names);
    throw new InputError(faults.join("\n") || `There is no ${onlyData ? "data source" : "type"} ${typeName}.${hint}`);
  }
  const found = subjects.map((subject) => follow(subject, path));
  const texts = found.flatMap((attribute, index) =>
    typeof attribute === "string" ? [] : [describe(subjects[index], path, attribute, trace).join("\n")]
  );
  if (!texts.length) throw new InputError(found.join("\n"));
  return [...texts, ...faults].join("\n\n");
}
