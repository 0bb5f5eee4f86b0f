/** Finds steps, polling rules and marks that nothing reaches. A build never loads this. */
import { suggestion } from "../../base/spelling.ts";
import { listOf, PREFIX } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import { declaredEntities, type Entity, firstPhase, inPhase, operationsOf } from "./entities.ts";

function auditPhases(context: Context, declared: Entity[]): void {
  for (const entity of declared) {
    const { name, steps } = entity;
    const first = firstPhase(entity);
    if (inPhase(steps, first).length > 0) continue;
    for (const { operation, phase } of steps) {
      // A read without a create is a data source.
      if (phase === "read") continue;
      const others = declared.filter((other) => inPhase(other.steps, first).length > 0).map((other) => other.name);
      context.warn(
        context.origin(operation, "entity-operation"),
        `${name}#${phase} never runs, because ${name} has no ${first} step.`,
        `Mark an operation as ${name}#${first}, or remove this step.${suggestion(name, others, { typosOnly: true })}`,
      );
    }
  }
}

function auditNames(context: Context, declared: Entity[]): void {
  const spellings = new Map<string, string>();
  for (const { name, steps, kind } of declared) {
    if (steps.length === 0) continue;
    // Steps that are keyed by their kind were kept apart from a data source on purpose.
    const isKeptApart = kind === "terraform-resource" && declared.every((other) =>
      other.name !== name || other.kind === kind
    ) &&
      inPhase(steps, "create").length > 0 && inPhase(steps, "read").length > 0;
    if (isKeptApart) continue;
    const first = spellings.get(name.toLowerCase()) ?? name;
    spellings.set(name.toLowerCase(), first);
    if (first === name) continue;
    const message = `The entities ${name} and ${first} differ only in case, and share no steps.`;
    context.warn(context.origin(steps[0].operation, "entity-operation"), message, "Spell them alike, or rename one.");
  }
}

function auditPolling(context: Context, declared: Entity[]): void {
  const polled = declared.flatMap(({ steps }) => steps).filter(({ options }) => options.polling);
  for (const operation of operationsOf(context)) {
    const chosen = polled.filter((step) => step.operation.keywords === operation.keywords);
    for (const [index, { name }] of (context.get(operation, "polling") ?? []).entries()) {
      if (chosen.some(({ options }) => options.polling?.name === name)) continue;
      context.notice(
        context.origin(operation, "polling", `/${index}`),
        `No step selects the polling rule "${name}", so nothing waits for it.`,
        `Give a step of this operation options: {polling: {name: ${name}}}.`,
      );
    }
  }
}

function auditMarks(context: Context, declared: Entity[]): void {
  const names = [...new Set(declared.map(({ name }) => name))];
  for (const node of context.graph.nodes) {
    for (const name of listOf(context.get(node, "entity")).filter((name) => !names.includes(name))) {
      context.notice(
        context.origin(node, "entity"),
        `No operation is a step of the entity ${name}, so this mark has no effect.`,
        `Name it in an ${PREFIX}entity-operation, or remove the mark.${suggestion(name, names, { typosOnly: true })}`,
      );
    }
  }
}

/** Reports to `context` what the document declares for entities and no entity uses. */
export function auditSteps(context: Context): void {
  const declared = declaredEntities(context);
  auditPhases(context, declared);
  auditNames(context, declared);
  auditPolling(context, declared);
  auditMarks(context, declared);
}
