/** Makes the entities that a generator config names. */
import { Context } from "../../compile/context.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Document } from "../../spec/parse.ts";
import type { Project } from "../../spec/project.ts";
import { annotate } from "../annotate.ts";
import type { Candidate } from "../candidate.ts";
import { withEdits } from "../edits.ts";
import { responseList } from "../envelope.ts";
import { operationsWithRoles } from "../operation.ts";
import { faultsOf } from "../verify.ts";
import { type CopiedEntry, copyEntries } from "./entries.ts";
import { type GeneratorConfig, readGeneratorConfig } from "./read.ts";

/** The provider's name as Terraform allows it: `my-api` for `My_API`. */
function providerName({ provider }: GeneratorConfig, file: Document): string {
  const name = provider.name.toLowerCase().replaceAll("_", "-");
  if (/^[a-z0-9]+(-[a-z0-9]+)*$/.test(name)) return name;
  throw new InputError(`"${provider.name}" cannot be a provider's name.`, {
    place: file.locate("/provider/name"),
    fix: "Use letters and digits, with single hyphens between them.",
  });
}

function candidatesOf(context: Context, entries: CopiedEntry[]): Candidate[] {
  const byLabel = new Map(operationsWithRoles(context).map((operation) => [operation.label, operation]));
  return entries.map(({ name, steps }) => {
    const candidate: Candidate = { name };
    for (const { phase, label } of steps) candidate[phase] = byLabel.get(label);
    const { create, read } = candidate;
    if (!create && read) candidate.plural = responseList(context, read) !== undefined;
    return candidate;
  });
}

/** Throws an `InputError` at the first of `entries` that does not compile. */
function checkEntries(annotated: Project, entries: CopiedEntry[]): void {
  const faults = faultsOf(annotated);
  for (const { name, written } of entries) {
    const fault = faults.get(name);
    if (!fault) continue;
    // The compiler quotes the paths of the copies, which the user never wrote. A resource and a data source may share
    // a name, and the fault may be of either.
    let reason = fault.message;
    for (const { pathSuffix } of entries.filter((entry) => entry.name === name)) {
      reason = reason.replaceAll(pathSuffix, "");
    }
    throw new InputError(`${name} cannot work: ${reason}.`, {
      place: written.locate(""),
      fix: "Check its operations, and tie parameters to attributes under schema.attributes.aliases.",
    });
  }
}

/**
 * `project` with the resources and data sources that `file`, a `generator_config.yml`, names, and the provider's name.
 * Throws an `InputError` located in `file`, also for an entity that cannot work.
 */
export function applyGeneratorConfig(project: Project, file: Document): { project: Project; name: string } {
  const config = readGeneratorConfig(file);
  const name = providerName(config, file);
  const { copied, entries } = copyEntries(project, config, file);
  if (entries.length === 0) {
    throw new InputError("The mapping has no resources or data_sources.", { place: file.locate("") });
  }
  if (config.provider.schema_ref !== undefined) {
    copied.problems.push({
      severity: "notice",
      message: "schema_ref has no effect: the provider's settings come from the document's servers and security.",
      place: file.locate("/provider/schema_ref"),
    });
  }

  const context = new Context(copied);
  const edits = annotate(copied, context, candidatesOf(context, entries), "generator-config");
  const annotated = withEdits(copied, edits);
  checkEntries(annotated, entries);
  return { project: annotated, name };
}
