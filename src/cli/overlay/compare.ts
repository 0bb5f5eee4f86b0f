/** `specform overlay compare`. */
import { basename } from "node:path";
import type { JsonObject } from "../../base/json.ts";
import type { Problem } from "../../model/diagnostic.ts";
import { checked } from "../../spec/check_schema.ts";
import { compareDocuments } from "../../spec/overlay/compare.ts";
import { readDocument } from "../../spec/source.ts";
import { defineCommand } from "../command.ts";
import { reportProblems } from "../output.ts";
import { RESULT_FLAGS, writeResult } from "./result.ts";

export default defineCommand({
  operands: [],
  flags: {
    before: { value: "FILE", required: true, help: "The document as it was" },
    after: { value: "FILE", required: true, help: "The document as it should be" },
    ...RESULT_FLAGS,
  },
  example: "--before openapi.yaml --after annotated.yaml --out terraform.yaml",
  async run(_, flags): Promise<void> {
    const problems: Problem[] = [];
    const documents = [await readDocument(flags.before, problems), await readDocument(flags.after, problems)];
    const [before, after] = documents.map((one) => checked<JsonObject>(one, { type: "object" }, "document"));
    const [from, to] = documents.map((one) => basename(one.locate("").file));
    reportProblems(problems);
    await writeResult(compareDocuments(before, after, `From ${from} to ${to}`), flags);
  },
});
