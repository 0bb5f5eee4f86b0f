/** Finds steps, polling rules and marks that nothing reaches. A build never loads this. */
import { suggestion } from "../../base/spelling.ts";
import { listOf, PREFIX } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import { declaredEntities, type Entity, operationsOf, PHASES } from "./entities.ts";

function auditPhases(context: Context, declared: Entity[]): void {
  for (const { kind, name, uses } of declared) {
    const [first] = PHASES[kind];
    const makes = (entity: Pick<Entity, "uses">): boolean => entity.uses.some(({ phase }) => phase === first);
    if (makes({ uses })) continue;
    // A read without a create is a data source.
    for (const { operation, phase } of uses.filter(({ phase }) => phase !== "read")) {
      const others = declared.filter(makes).map((entity) => entity.name);
      context.warn(
        context.origin(operation, "entity-operation"),
        `${name}#${phase} never runs, because ${name} has no ${first} step.`,
        `Mark an operation as ${name}#${first}, or remove this step.${suggestion(name, others, true)}`,
      );
    }
  }
}

function auditNames(context: Context, declared: Entity[]): void {
  const spellings = new Map<string, string>();
  for (const { name, uses } of declared.filter(({ uses }) => uses.length)) {
    const first = spellings.get(name.toLowerCase()) ?? name;
    spellings.set(name.toLowerCase(), first);
    if (first === name) continue;
    const message = `The entities ${name} and ${first} differ only in case, and share no steps.`;
    context.warn(context.origin(uses[0].operation, "entity-operation"), message, "Spell them alike, or rename one.");
  }
}

function auditPolling(context: Context, declared: Entity[]): void {
  const polled = declared.flatMap(({ uses }) => uses).filter(({ options }) => options.polling);
  for (const operation of operationsOf(context)) {
    const chosen = polled.filter((use) => use.operation.keywords === operation.keywords);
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
        `Name it in an ${PREFIX}entity-operation, or remove the mark.${suggestion(name, names, true)}`,
      );
    }
  }
}

/** Reports to `context` what the document declares for entities and no entity uses. */
export function auditSteps(context: Context): void {
  const declared = declaredEntities(context);
  for (const audit of [auditPhases, auditNames, auditPolling, auditMarks]) audit(context, declared);
}
