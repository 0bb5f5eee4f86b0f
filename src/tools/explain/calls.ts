/** The calls of a type, and where an attribute stands in them. */
import type { LeftOutParameter } from "../../compile/entities/call_options.ts";
import { parameterKey } from "../../compile/schema/parameter_kinds.ts";
import type { Binding, Field } from "../../model/mapping.ts";
import type { Lookup, Resource, Step } from "../../model/model.ts";
import type { Criterion } from "../../model/waiting.ts";
import { filledParameters, stepHabitLines } from "./habits.ts";

/** The steps of each phase that a type can have. */
export type Phases = [phase: string, steps: Step[]][];

/** The width of the column that names the phase. */
const LABEL_WIDTH = 8;

/** What it means for a phase to have no step. */
const WITHOUT_STEPS: Record<string, string> = {
  read: "No call: state stays as it was written.",
  update: "No call: every change replaces the resource.",
  delete: "No call: destroy forgets the object.",
};

function labelled(label: string, text: string): string {
  return `  ${label.padEnd(LABEL_WIDTH)}${text}`;
}

function criterionText({ pointer, pattern, value, negated }: Criterion): string {
  const subject = pointer ? ["body", ...pointer].join(".") : "the status";
  if (pattern !== undefined) return `${subject} matches /${pattern}/`;
  return `${subject} ${negated ? "!=" : "=="} ${JSON.stringify(value)}`;
}

function criteriaText(criteria: Criterion[]): string {
  return criteria.map(criterionText).join(" and ");
}

function stepLines({ operation, paging, polling, onlyChanged }: Step): string[] {
  const lines = [`${operation.method} ${operation.path}`];
  if (onlyChanged) lines.push("  sends only required fields and those that changed");
  if (paging) lines.push(`  pages by ${paging.kind}${paging.position ? `, in ${paging.position.name}` : ""}`);
  if (polling) {
    const { name, intervalSeconds, limitCount, success, failure } = polling;
    lines.push(
      `  polls (${name}) every ${intervalSeconds}s, up to ${limitCount} times, until ${criteriaText(success)}`,
    );
    if (failure.length) lines.push(`  fails when ${criteriaText(failure)}`);
  }
  return lines;
}

function importText({ read, keys, importJson }: Resource): string {
  if (!read.length) return "Not possible without a read step.";
  if (!keys.length) return "Any id: there is only one object.";
  const json = JSON.stringify(Object.fromEntries(keys.map(({ name }) => [name, "..."])));
  const plain = keys.map(({ name }) => `<${name}>`).join("/");
  if (keys.length > 1) return `${plain} or ${json}`;
  return importJson ? json : plain;
}

function phaseLines(phase: string, steps: Step[]): string[] {
  if (steps.length === 0) return [labelled(phase, WITHOUT_STEPS[phase] ?? "No call.")];
  const lines = steps.flatMap((
    step,
  ) => [...stepLines(step), ...stepHabitLines(step, phase).map((line) => `  ${line}`)]);
  return lines.map((line, index) => labelled(index === 0 ? phase : "", line));
}

/** The calls of each phase, then the import id of `resource`. */
export function callLines(phases: Phases, resource?: Resource): string[] {
  const lines = phases.flatMap(([phase, steps]) => phaseLines(phase, steps));
  if (resource) lines.push(labelled("import", importText(resource)));
  return lines;
}

function lookupText({ name, step }: Lookup): string {
  const [filter] = occurrenceTexts(step, name).filter((text) => text.startsWith("sent"));
  return `by ${name}: ${filter ?? "compared in every item"}`;
}

/** The call by which a data source finds its key, and how each name gets there. */
export function lookupLines(lookups: Lookup[] = []): string[] {
  if (lookups.length === 0) return [];
  const lines = [...stepLines(lookups[0].step), ...lookups.map((lookup) => `  ${lookupText(lookup)}`)];
  return lines.map((line, index) => labelled(index === 0 ? "lookup" : "", line));
}

/**
 * Each of `parameters`, and each that a habit fills in `phases`, with the reason why it is no attribute, and then how
 * to decide otherwise.
 */
export function leftOutLines(parameters: LeftOutParameter[], phases: Phases): string[] {
  const filled = filledParameters(phases.flatMap(([, steps]) => steps)).filter(({ isAttribute }) => !isAttribute);
  const filledKeys = filled.map((one) => parameterKey(one.in, one.name));
  // By its name alone, `If-Match` is a switch of one call.
  const others = parameters.filter(({ source }) => !filledKeys.includes(parameterKey(source.in, source.name)));
  const lines = [
    ...filled.map((one) => `  ${one.in} ${one.name}: ${one.reason}`),
    ...others.map(({ source, reason }) => `  ${source.in} ${source.name}: ${reason}`),
  ];
  if (lines.length === 0) return [];
  return [...new Set(lines), "  To keep one, put x-specform-parameter: attribute on it."];
}

/** The path of the attribute that `binding` is tied to, when it stands in the attribute at `parent`. */
function boundPath(binding: Binding, parent: string[]): string[] {
  if (binding.path) return binding.path;
  return binding.attribute === undefined ? parent : [...parent, binding.attribute];
}

/**
 * The places in `binding`, such as `body.tags[].name`, that hold the attribute with the dotted path `wanted`. The
 * binding itself is at `wire`, and stands in the attribute at `parent`.
 */
function wirePaths(binding: Binding & Partial<Field>, wanted: string, wire: string, parent: string[] = []): string[] {
  const path = boundPath(binding, parent);
  const holdsWanted = [path, ...binding.aliases ?? []].some((names) => names.join(".") === wanted);
  if (holdsWanted) return [binding.prior ? `${wire} (its value before the change)` : wire];

  const { mapping } = binding;
  switch (mapping.kind) {
    case "array":
    case "single":
      return wirePaths({ mapping: mapping.items }, wanted, `${wire}[]`, path);
    case "map":
      return wirePaths({ mapping: mapping.items }, wanted, `${wire}.*`, path);
    case "union":
      return mapping.variants.flatMap((variant) => wirePaths(variant, wanted, wire, path));
    case "object": {
      const inFields = mapping.fields.flatMap((field) => wirePaths(field, wanted, `${wire}.${field.wire}`, path));
      const inRest = mapping.rest ? wirePaths(mapping.rest, wanted, `${wire}.*`, path) : [];
      return [...inFields, ...inRest];
    }
    default:
      return [];
  }
}

/** Where `step` sends and reads the attribute with the dotted path `wanted`, each place once. */
function occurrenceTexts({ parameters, body, responses }: Step, wanted: string): string[] {
  const inParameters = parameters.flatMap((one) => wirePaths(one, wanted, `${one.in} parameter ${one.wire}`));
  const inBody = body ? wirePaths(body, wanted, "body") : [];
  const inResponses = Object.values(responses).flatMap((one) => one ? wirePaths(one, wanted, "response") : []);
  const sent = [...inParameters, ...inBody].map((at) => `sent as ${at}`);
  const read = inResponses.map((at) => `read from ${at}`);
  return [...new Set([...sent, ...read])];
}

/** For each step that has the attribute at `path`: where it is sent, and where it is read. */
export function wireLines(phases: Phases, path: string[]): string[] {
  return phases.flatMap(([phase, steps]) =>
    steps.flatMap((step) => {
      const texts = occurrenceTexts(step, path.join("."));
      if (texts.length === 0) return [];
      return [labelled(phase, `${step.operation.method} ${step.operation.path}: ${texts.join(", ")}`)];
    })
  );
}
