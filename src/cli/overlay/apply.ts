/** `specform overlay apply`. */
import type { Problem } from "../../model/diagnostic.ts";
import { Inputs } from "../../spec/inputs.ts";
import { applyOverlay } from "../../spec/overlay/apply.ts";
import { readOverlay } from "../../spec/overlay/read.ts";
import { readDocument } from "../../spec/source.ts";
import { extendedAddress } from "../../spec/url.ts";
import { defineCommand, UsageError } from "../command.ts";
import { reportProblems } from "../output.ts";
import { RESULT_FLAGS, writeResult } from "./result.ts";

export default defineCommand({
  operands: [],
  flags: {
    schema: { value: "FILE", short: "s", help: "The document. Default: the one that the first overlay extends" },
    overlay: { value: "FILE", short: "o", required: true, repeats: true, help: "An overlay. Several apply in order" },
    strict: { help: "Fail on a target that matches nothing" },
    ...RESULT_FLAGS,
  },
  example: "--schema openapi.yaml --overlay terraform.yaml --out annotated.yaml",
  async run(_, flags): Promise<void> {
    const problems: Problem[] = [];
    const overlays = [];
    for (const name of flags.overlay) overlays.push(await readOverlay(await readDocument(name, problems)));
    const extended = overlays[0].extends;
    const source = flags.schema ?? (extended && extendedAddress(extended, new Inputs(flags.overlay[0]).source));
    if (!source) throw new UsageError("--schema is required, since the overlay extends no document.");
    let document = await readDocument(source, problems);
    for (const overlay of overlays) document = applyOverlay(document, overlay, problems, { strict: flags.strict });
    reportProblems(problems);
    await writeResult(document.value, flags, source);
  },
});
