/** `specform diff`. */
import type { Change } from "../../tools/diff/change.ts";
import { diffModels, type Revision } from "../../tools/diff/diff.ts";
import { nextVersion } from "../../tools/diff/version.ts";
import { defineCommand } from "../command.ts";
import { counted, printable } from "../output.ts";
import { readSource, SOURCE_FLAGS } from "../source.ts";

/** How many compatible changes the text lists. */
const MAX_COMPATIBLE = 20;

function line({ kind, name, attribute, message }: Change): string {
  return printable(`  ${kind} ${name}${attribute ? `: ${attribute}` : ""} ${message}.`);
}

function section(changes: Change[], noun: string, limit: number): string[] {
  if (changes.length === 0) return [];
  const rest = changes.length > limit ? [`  And ${changes.length - limit} more, which --json lists.`] : [];
  return [`${counted(changes.length, noun)}:`, ...changes.slice(0, limit).map(line), ...rest, ""];
}

export default defineCommand({
  operands: ["OLD", "NEW"],
  flags: {
    json: { help: "Print the changes as JSON" },
    name: SOURCE_FLAGS.name,
    mapping: SOURCE_FLAGS.mapping,
    overlay: { ...SOURCE_FLAGS.overlay, help: "An overlay to apply to both OLD and NEW. Several apply in order" },
  },
  example: "released/openapi.yaml openapi.yaml",
  async run(sources, { json, name, overlay, mapping }): Promise<number> {
    const revisions: Revision[] = [];
    for (const source of sources) {
      // A warning about NEW may say why something is gone.
      const { model, extension } = await readSource(source, { name, overlay, mapping }, {
        quiet: revisions.length === 0,
      });
      revisions.push({ ...extension?.extend?.(model) ?? model, functions: extension?.signatures });
    }
    const [before, after] = revisions;
    const changes = diffModels(before, after);
    const [breaking, compatible] = [true, false].map((is) => changes.filter((change) => change.breaking === is));
    const { version } = before;
    const next = nextVersion(version, changes);
    const lines = json ? [JSON.stringify({ version, nextVersion: next ?? null, breaking, compatible }, null, 2)] : [
      ...section(breaking, "breaking change", Infinity),
      ...section(compatible, "compatible change", MAX_COMPATIBLE),
      ...breaking.length ? [] : [changes.length ? "No breaking changes." : "No changes."],
      next ? `Next version: ${next} (after ${version})` : `${JSON.stringify(version)} is no version such as 1.2.3.`,
    ];
    console.log("%s", lines.join("\n"));
    return breaking.length ? 1 : 0;
  },
});
