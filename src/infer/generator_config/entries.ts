/** Gives each entry of a generator config its own copies of the operations that it names. */
import { Context } from "../../compile/context.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Draft, part } from "../../spec/draft.ts";
import { mainDocument, withMainDocument } from "../../spec/main_document.ts";
import type { Document } from "../../spec/parse.ts";
import type { Project } from "../../spec/project.ts";
import { PHASES } from "../candidate.ts";
import { operationsWithRoles, type OperationWithRole } from "../operation.ts";
import { Copier } from "./copy.ts";
import { isAlias, optionsOf, type SchemaOption } from "./options.ts";
import type { GeneratorConfig, OperationName } from "./read.ts";

/** An entry whose operations have been copied. */
export interface CopiedEntry {
  name: string;
  /** The entry as it was written. */
  written: Document;
  /** What the path of each copy has after that of its original, as in `#resources.thing`. */
  pathSuffix: string;
  /** The label of the copy for each of its phases. */
  steps: { phase: typeof PHASES[number]; label: string }[];
}

/** `path` without what is easily got wrong: case, plurals, slashes and the names of parameters. */
function roughPath(path: string): string {
  return path.toLowerCase().replace(/\{[^}]*\}/g, "{}").replace(/s?\/|s$/g, "");
}

function findOperation(operations: OperationWithRole[], wanted: OperationName, written: Document): OperationWithRole {
  const { path, method } = wanted;
  const onPath = operations.filter(({ declared }) => declared.path === path);
  if (onPath.length === 0) {
    const similar = operations.find(({ declared }) => roughPath(declared.path) === roughPath(path));
    throw new InputError(`The document has no path ${path}.`, {
      place: written.locate("/path"),
      fix: similar ? `Did you mean ${similar.declared.path}?` : "Write it exactly as the document does.",
    });
  }
  const found = onPath.find(({ declared }) => declared.method === method.toUpperCase());
  if (found) return found;
  throw new InputError(`The path ${path} has no ${method} operation.`, {
    place: written.locate("/method"),
    fix: `Use one of ${onPath.map(({ declared }) => declared.method).join(", ")}.`,
  });
}

function checkTypeName(name: string, written: Document): void {
  if (/^[a-z_]\w*$/i.test(name)) return;
  throw new InputError(`"${name}" cannot be the name of a type.`, {
    place: written.locate(""),
    fix: "Use letters, digits and underscores.",
  });
}

function unappliedWarning({ name, written }: CopiedEntry, option: SchemaOption): Problem {
  const noun = isAlias(option) ? "parameter" : "attribute";
  return {
    severity: "warning",
    message: `${name} has no ${noun} "${option.subject}", so this has no effect.`,
    place: written.locate(option.pointer),
  };
}

/**
 * `project` with a copy of each operation for each entry of `config` that names it, and with a warning for each option
 * that has no effect. Throws an `InputError` located in `file`, which `config` was read from.
 */
export function copyEntries(
  project: Project,
  config: GeneratorConfig,
  file: Document,
): { copied: Project; entries: CopiedEntry[] } {
  const context = new Context(project);
  const operations = operationsWithRoles(context);
  const draft = new Draft(mainDocument(project));
  const problems = [...project.problems];
  const entries: CopiedEntry[] = [];

  /** Adds a copy of `operation`, located at the original, and gives its label. */
  function addCopy(copier: Copier, operation: OperationWithRole, pathSuffix: string): string {
    const { method, path, at: [fileIndex, pointer] } = operation.declared;
    draft.set(["paths", path + pathSuffix, method.toLowerCase()], {
      value: copier.copy(operation),
      locate: (inner) => project.locate(context.graph.files[fileIndex], pointer + inner),
    });
    return `${method} ${path}${pathSuffix}`;
  }

  for (const kind of ["resources", "data_sources"] as const) {
    for (const [name, entry] of Object.entries(config[kind] ?? {})) {
      const written = part(file, kind, name);
      checkTypeName(name, written);
      const listName = kind === "data_sources" ? snakeCase(name) : undefined;
      const copier = new Copier(context, optionsOf(entry), listName);
      const copiedEntry: CopiedEntry = { name, written, pathSuffix: `#${kind}.${name}`, steps: [] };
      for (const phase of PHASES) {
        if (!entry[phase]) continue;
        const operation = findOperation(operations, entry[phase], part(written, phase));
        copiedEntry.steps.push({ phase, label: addCopy(copier, operation, copiedEntry.pathSuffix) });
      }
      entries.push(copiedEntry);
      for (const option of copier.unapplied) problems.push(unappliedWarning(copiedEntry, option));
    }
  }
  return { copied: withMainDocument({ ...project, problems }, draft.snapshot()), entries };
}
