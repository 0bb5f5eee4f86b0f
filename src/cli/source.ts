/** What the commands that read a SOURCE share. */
import type { Coded } from "../load/code.ts";
import { type Edition, EDITIONS, NEWEST_EDITION } from "../load/edition.ts";
import type { ModelOptions } from "../load/model.ts";
import { hasErrors, InputError, problemText } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { Flags, Values } from "./command.ts";
import { counted, report, reportProblems } from "./output.ts";

/** The flags that say how SOURCE is read. */
export const SOURCE_FLAGS = {
  name: { value: "NAME", help: "The provider's name, as in terraform-provider-NAME" },
  overlay: { value: "FILE", repeats: true, help: "An overlay to apply to SOURCE. Several apply in order" },
  mapping: { value: "FILE", help: "A generator_config.yml that names the resources and data sources of SOURCE" },
  edition: {
    value: "N",
    choices: EDITIONS.map(String),
    help: "The edition of the schemas. Default: the document's x-specform-edition, else 1",
  },
  code: { value: "FILE", help: "The custom code. Default: specform.ts in the project's folder, if there is one" },
  strict: { help: "Fail on warnings" },
} as const satisfies Flags;

/** `--edition` of the commands that write an overlay. */
export const NEW_EDITION_FLAG = {
  ...SOURCE_FLAGS.edition,
  help: `The edition to write into the overlay. Default: ${NEWEST_EDITION}, unless SOURCE names one or has entities`,
} as const;

/** The flag that overrides the provider's source address. */
export const ADDRESS_FLAGS = {
  address: { value: "ADDRESS", help: "The source address in required_providers, as [HOST/]NAMESPACE/NAME" },
} as const satisfies Flags;

type SourceFlags = Partial<Values<typeof SOURCE_FLAGS>>;

/** The edition that a flag names, if it was given. */
export function editionOfFlag(text: string | undefined): Edition | undefined {
  return EDITIONS.find((edition) => String(edition) === text);
}

/** How `flags` say that SOURCE becomes a model. */
export function modelOptions({ name, overlay, mapping, edition }: SourceFlags): ModelOptions {
  return { name, overlays: overlay, mapping, edition: editionOfFlag(edition) };
}

/**
 * Compiles `source`, loads its custom code and prints its problems; when `quiet`, only if they stop the work. Throws an
 * `InputError` on an error, or on a warning under `--strict`.
 */
export async function readSource(
  source: string,
  flags: SourceFlags,
  options: { quiet?: boolean } = {},
): Promise<Coded> {
  const { strict, code } = flags;
  const { loadModel, withoutNotices } = await import("../load/model.ts");
  const { withCode } = await import("../load/code.ts");
  const loaded = await loadModel(source, modelOptions(flags));
  const read = await withCode(withoutNotices(loaded), code);
  const { problems, notes = [] } = read;
  if (!options.quiet) { for (const note of notes) report("note", problemText(note)); }
  if (!options.quiet || strict || hasErrors(problems)) reportProblems(problems, strict ? Infinity : undefined);
  if (hasErrors(problems)) throw new InputError(`${source} has errors.`);
  if (strict && problems.length > 0) {
    throw new InputError(`${source} has ${counted(problems.length, "warning")}, and --strict allows none.`);
  }
  return read;
}

/** The model with the types that its custom code adds. */
export function servedModel({ model, extension }: Coded): Model {
  return extension?.extend?.(model) ?? model;
}

/** The provider's name and version, and how much it serves. */
export function describeProvider(read: Coded): string {
  const { name, version, resources, dataSources } = servedModel(read);
  const resourceCount = counted(Object.keys(resources).length, "resource");
  const dataSourceCount = counted(Object.keys(dataSources).length, "data source");
  return `${name} ${version} (${resourceCount}, ${dataSourceCount})`;
}
