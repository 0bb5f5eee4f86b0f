/** Finds steps, polling rules and marks that nothing reaches. A build never loads this. */
import { suggestion } from "../../base/spelling.ts";
import type { Context } from "../context.ts";
import { declaredEntities, endpoints, type Entity, PHASES } from "./entities.ts";
import { listOf, PREFIX } from "./schemas.ts";

function auditPhases(context: Context, declared: Entity[]): void {
  for (const { kind, name, uses } of declared) {
    const [first] = PHASES[kind];
    const makes = (entity: Pick<Entity, "uses">): boolean => entity.uses.some(({ phase }) => phase === first);
    if (makes({ uses })) continue;
    // A read without a create is a data source.
    for (const { endpoint, phase } of uses.filter(({ phase }) => phase !== "read")) {
      const others = declared.filter(makes).map((entity) => entity.name);
      context.warn(
        context.origin(endpoint, "entity-operation"),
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
    context.warn(context.origin(uses[0].endpoint, "entity-operation"), message, "Spell them alike, or rename one.");
  }
}

function auditPolling(context: Context, declared: Entity[]): void {
  const polled = declared.flatMap(({ uses }) => uses).filter(({ options }) => options.polling);
  for (const endpoint of endpoints(context)) {
    const chosen = polled.filter((use) => use.endpoint.keywords === endpoint.keywords);
    for (const [index, { name }] of (context.get(endpoint, "polling") ?? []).entries()) {
      if (chosen.some(({ options }) => options.polling?.name === name)) continue;
      context.notice(
        context.origin(endpoint, "polling", `/${index}`),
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
