/** `specform explain`. */
import { defineCommand } from "../command.ts";
import { printable } from "../output.ts";
import { modelOptions, SOURCE_FLAGS } from "../source.ts";

const { strict: _strict, code: _code, ...READING_FLAGS } = SOURCE_FLAGS;

export default defineCommand({
  operands: ["SOURCE", "TYPE[.ATTRIBUTE]"],
  flags: READING_FLAGS,
  example: "openapi.yaml library_book.isbn",
  async run([source, address], flags): Promise<void> {
    const { explain } = await import("../../tools/explain/explain.ts");
    console.log("%s", printable(await explain(source, address, modelOptions(flags))));
  },
});
