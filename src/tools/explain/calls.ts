/** The calls of a type, and where an attribute stands in them. */
import type { Binding, Field } from "../../model/mapping.ts";
import type { Resource, Step } from "../../model/model.ts";
import type { Criterion } from "../../model/waiting.ts";

/** The steps of each phase that a type can have. */
export type Phases = [phase: string, steps: Step[]][];

const WITHOUT: Record<string, string> = {
  read: "No call: state stays as it was written.",
  update: "No call: every change replaces the resource.",
  delete: "No call: destroy forgets the object.",
};

function criteriaText(criteria: Criterion[]): string {
  return criteria.map(({ pointer, pattern, value, negated }) => {
    const test = pattern === undefined ? `${negated ? "!=" : "=="} ${JSON.stringify(value)}` : `matches /${pattern}/`;
    return `${pointer ? ["body", ...pointer].join(".") : "the status"} ${test}`;
  }).join(" and ");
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
  const bare = keys.map(({ name }) => `<${name}>`).join("/");
  return keys.length > 1 ? `${bare} or ${json}` : importJson ? json : bare;
}

/** The calls of each phase, then the import id of `resource`. */
export function callLines(phases: Phases, resource?: Resource): string[] {
  const rows = phases.flatMap(([phase, steps]) =>
    (steps.length ? steps.flatMap(stepLines) : [WITHOUT[phase] ?? "No call."]).map((line, i) => [i ? "" : phase, line])
  );
  if (resource) rows.push(["import", importText(resource)]);
  return rows.map(([label, line]) => `  ${label.padEnd(8)}${line}`);
}

/** The wire paths under `binding` that hold the attribute `wanted`. `parent` is the attribute that `binding` stands in. */
function wirePaths(binding: Binding & Partial<Field>, wanted: string, parent: string[], wire: string): string[] {
  const path = binding.path ?? (binding.attribute === undefined ? parent : [...parent, binding.attribute]);
  if ([path, ...binding.aliases ?? []].some((names) => names.join(".") === wanted)) {
    return [wire + (binding.prior ? " (its value before the change)" : "")];
  }
  const { mapping } = binding;
  if ("items" in mapping) {
    return wirePaths({ mapping: mapping.items }, wanted, path, wire + (mapping.kind === "map" ? ".*" : "[]"));
  }
  if (mapping.kind === "union") return mapping.variants.flatMap((variant) => wirePaths(variant, wanted, path, wire));
  if (mapping.kind !== "object") return [];
  return [...mapping.fields, ...mapping.rest ? [{ ...mapping.rest, wire: "*" }] : []]
    .flatMap((field) => wirePaths(field, wanted, path, `${wire}.${field.wire}`));
}

/** For each call that has the attribute at `path`: where it is sent, and where it is read. */
export function wireLines(phases: Phases, path: string[]): string[] {
  const find = (binding: Binding | null | undefined, wire: string): string[] =>
    binding ? wirePaths(binding, path.join("."), [], wire) : [];
  return phases.flatMap(([phase, steps]) =>
    steps.flatMap(({ operation, parameters, body, responses }) => {
      const sent = [
        ...parameters.flatMap((one) => find(one, `${one.in} parameter ${one.wire}`)),
        ...find(body, "body"),
      ];
      const read = Object.values(responses).flatMap((response) => find(response, "response"));
      const uses = new Set([...sent.map((at) => `sent as ${at}`), ...read.map((at) => `read from ${at}`)]);
      return uses.size ? [`  ${phase.padEnd(8)}${operation.method} ${operation.path}: ${[...uses].join(", ")}`] : [];
    })
  );
}
