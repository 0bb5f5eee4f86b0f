/** `specform diff`. */
import type { Coded } from "../../load/code.ts";
import type { Change } from "../../tools/diff/change.ts";
import { diffModels, type Revision } from "../../tools/diff/diff.ts";
import { defineCommand } from "../command.ts";
import { counted, printable } from "../output.ts";
import { readSource, servedModel, SOURCE_FLAGS } from "../source.ts";

/** How many compatible changes the text lists. */
const MAX_COMPATIBLE = 20;

function line({ kind, name, attribute, message }: Change): string {
  return printable(`  ${kind} ${name}${attribute ? `: ${attribute}` : ""} ${message}.`);
}

function section(changes: Change[], noun: string, limit: number): string[] {
  if (changes.length === 0) return [];
  const lines = [`${counted(changes.length, noun)}:`, ...changes.slice(0, limit).map(line)];
  if (changes.length > limit) lines.push(`  And ${changes.length - limit} more, which --json lists.`);
  return [...lines, ""];
}

/** The result, as `--json` prints it. */
interface Comparison {
  version: string;
  nextVersion: string | null;
  breaking: Change[];
  compatible: Change[];
}

function comparisonText({ version, nextVersion, breaking, compatible }: Comparison): string {
  const lines = [
    ...section(breaking, "breaking change", Infinity),
    ...section(compatible, "compatible change", MAX_COMPATIBLE),
  ];
  if (breaking.length === 0) lines.push(compatible.length > 0 ? "No breaking changes." : "No changes.");
  if (nextVersion) lines.push(`Next version: ${nextVersion} (after ${version})`);
  else lines.push(`${JSON.stringify(version)} is no version such as 1.2.3.`);
  return lines.join("\n");
}

function revisionOf(read: Coded): Revision {
  return { ...servedModel(read), functions: read.extension?.signatures };
}

export default defineCommand({
  operands: ["OLD", "NEW"],
  flags: {
    json: { help: "Print the changes as JSON" },
    name: SOURCE_FLAGS.name,
    mapping: SOURCE_FLAGS.mapping,
    overlay: { ...SOURCE_FLAGS.overlay, help: "An overlay to apply to both OLD and NEW. Several apply in order" },
    edition: { ...SOURCE_FLAGS.edition, help: "The edition of NEW. Default: its x-specform-edition, else 1" },
    "old-edition": { ...SOURCE_FLAGS.edition, help: "The edition of OLD. Default: its x-specform-edition, else 1" },
  },
  example: "released/openapi.yaml openapi.yaml",
  async run([oldSource, newSource], { json, "old-edition": oldEdition, ...reading }): Promise<number> {
    const { nextVersion } = await import("../../tools/diff/version.ts");
    const before = revisionOf(await readSource(oldSource, { ...reading, edition: oldEdition }, { quiet: true }));
    // A warning about NEW may say why something is gone.
    const after = revisionOf(await readSource(newSource, reading));
    const changes = diffModels(before, after);
    const comparison: Comparison = {
      version: before.version,
      nextVersion: nextVersion(before.version, changes) ?? null,
      breaking: changes.filter((change) => change.breaking),
      compatible: changes.filter((change) => !change.breaking),
    };
    console.log("%s", json ? JSON.stringify(comparison, null, 2) : comparisonText(comparison));
    return comparison.breaking.length > 0 ? 1 : 0;
  },
});
