/** `specform overlay validate`. */
import type { Problem } from "../../model/diagnostic.ts";
import { readOverlay } from "../../spec/overlay/read.ts";
import { readDocument } from "../../spec/source.ts";
import { defineCommand } from "../command.ts";
import { counted, reportProblems } from "../output.ts";

export default defineCommand({
  operands: [],
  flags: { overlay: { value: "FILE", short: "o", required: true, help: "The overlay" } },
  example: "--overlay terraform.yaml",
  async run(_, flags): Promise<void> {
    const problems: Problem[] = [];
    const { version, actions } = await readOverlay(await readDocument(flags.overlay, problems), { pedantic: true });
    reportProblems(problems);
    console.log(`This is a valid Overlay ${version} with ${counted(actions.length, "action")}.`);
  },
});
