/** Makes the entities that a mapping file names. */
import { pointerOf } from "../../base/pointer.ts";
import { Context } from "../../compile/context.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Draft, part } from "../../spec/draft.ts";
import type { Document } from "../../spec/parse.ts";
import type { Project } from "../../spec/project.ts";
import { annotate } from "../annotate.ts";
import { listIn } from "../bodies.ts";
import { withEdits } from "../edits.ts";
import { type Call, type Candidate, PHASES, survey } from "../survey.ts";
import { faultsOf } from "../verify.ts";
import { Copier, tweaksOf } from "./copy.ts";
import { type Entry, readMapping } from "./read.ts";

/** An entry of the mapping, and the label of the copied operation behind each of its phases. */
interface Planned {
  name: string;
  written: Document;
  steps: [phase: typeof PHASES[number], label: string][];
}

function findCall(calls: Call[], { path, method }: NonNullable<Entry["read"]>, written: Document): Call {
  const onPath = calls.filter(({ operation }) => operation.path === path);
  const call = onPath.find(({ operation }) => operation.method === method.toUpperCase());
  if (call) return call;
  if (onPath.length) {
    throw new InputError(`The path ${path} has no ${method} operation.`, {
      place: written.locate("/method"),
      fix: `Use one of ${onPath.map(({ operation }) => operation.method).join(", ")}.`,
    });
  }
  const outline = (path: string): string => path.toLowerCase().replace(/\{[^}]*\}/g, "{}").replace(/s?\/|s$/g, "");
  const near = calls.find(({ operation }) => outline(operation.path) === outline(path));
  throw new InputError(`The document has no path ${path}.`, {
    place: written.locate("/path"),
    fix: near ? `Did you mean ${near.operation.path}?` : "Write it exactly as the document does.",
  });
}

/** `project` with a copy of each mapped operation, under its path with a fragment. */
function copyOperations(project: Project, file: Document): { copied: Project; planned: Planned[] } {
  const mapping = readMapping(file);
  const { root, documents, locate } = project;
  const context = new Context(project);
  const calls = survey(context);
  const draft = new Draft({ value: documents[root], locate: (pointer) => locate(root, pointer) });
  const problems: Problem[] = [...project.problems];
  const planned: Planned[] = [];
  for (const kind of ["resources", "data_sources"] as const) {
    for (const [name, entry] of Object.entries(mapping[kind] ?? {})) {
      const written = part(file, kind, name);
      if (!/^[a-z_]\w*$/i.test(name)) {
        throw new InputError(`"${name}" cannot be the name of a type.`, {
          place: written.locate(""),
          fix: "Use letters, digits and underscores.",
        });
      }
      const copier = new Copier(context, tweaksOf(entry), kind === "data_sources" ? snakeCase(name) : undefined);
      const steps = PHASES.flatMap((phase): Planned["steps"] => {
        if (!entry[phase]) return [];
        const call = findCall(calls, entry[phase], part(written, phase));
        const { method, at: [index, pointer] } = call.operation;
        const path = `${call.operation.path}#${kind}.${name}`;
        draft.set(["paths", path, method.toLowerCase()], {
          value: copier.copy(call),
          locate: (inner) => locate(context.graph.files[index], pointer + inner),
        });
        return [[phase, `${method} ${path}`]];
      });
      planned.push({ name, written, steps });
      for (const { text, alias, pointer } of copier.tweaks.filter((tweak) => !copier.applied.has(tweak))) {
        const message = `${name} has no ${alias ? "parameter" : "attribute"} "${text}", so this has no effect.`;
        problems.push({ severity: "warning", message, place: written.locate(`/schema${pointer}`) });
      }
    }
  }
  const copy = draft.snapshot();
  const copied: Project = {
    ...project,
    problems,
    documents: { ...documents, [root]: copy.value },
    locate: (url, pointer) => url === root ? copy.locate(pointer) : locate(url, pointer),
  };
  return { copied, planned };
}

/**
 * `project` with the resources and data sources that `file`, a `generator_config.yml`, names, and the provider's name.
 * Throws an `InputError` located in `file`, also for an entity that cannot work.
 */
export function applyMapping(project: Project, file: Document): { project: Project; name: string } {
  const { provider } = readMapping(file);
  const name = provider.name.toLowerCase().replaceAll("_", "-");
  if (!/^[a-z0-9]+(-[a-z0-9]+)*$/.test(name)) {
    throw new InputError(`"${provider.name}" cannot be a provider's name.`, {
      place: file.locate("/provider/name"),
      fix: "Use letters and digits, with single hyphens between them.",
    });
  }
  const { copied, planned } = copyOperations(project, file);
  if (!planned.length) {
    throw new InputError("The mapping has no resources or data_sources.", { place: file.locate("") });
  }
  if (provider.schema_ref !== undefined) {
    copied.problems.push({
      severity: "notice",
      message: "schema_ref has no effect: the provider's settings come from the document's servers and security.",
      place: file.locate(pointerOf(["provider", "schema_ref"])),
    });
  }

  const context = new Context(copied);
  const calls = new Map(survey(context).map((call) => [call.label, call]));
  const candidates = planned.map(({ name, steps }) => {
    const candidate: Candidate = { name };
    for (const [phase, label] of steps) candidate[phase] = calls.get(label);
    const { create, read } = candidate;
    return { ...candidate, plural: !create && read && listIn(context, read) !== undefined };
  });
  const mapped = withEdits(copied, annotate(copied, context, candidates, true));
  const faults = faultsOf(mapped);
  const broken = planned.find(({ name }) => faults.has(name));
  if (!broken) return { project: mapped, name };
  const fault = faults.get(broken.name)!.message.replace(/#(resources|data_sources)\.\w+/g, "");
  throw new InputError(`${broken.name} cannot work: ${fault}.`, {
    place: broken.written.locate(""),
    fix: "Check its operations, and tie parameters to attributes under schema.attributes.aliases.",
  });
}
