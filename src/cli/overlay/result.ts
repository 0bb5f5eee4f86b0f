/** Where and how the overlay commands write a document. */
import type { Json } from "../../base/json.ts";
import { yamlText } from "../../spec/write.ts";
import type { Flags, Values } from "../command.ts";

/** The flags of a command whose result is a document. */
export const RESULT_FLAGS = {
  out: { value: "FILE", help: "The file to write. Default: standard output" },
  format: { value: "FORMAT", choices: ["yaml", "json"], help: "Default: by the name of the output, else of the input" },
} as const satisfies Flags;

/** Writes `value` as the flags say. `input` is the name that decides the format when nothing else does. */
export async function writeResult(
  value: Json,
  { out, format }: Values<typeof RESULT_FLAGS>,
  input = "",
): Promise<void> {
  const isJson = format ? format === "json" : /\.json(?:$|\?)/i.test(out ?? input);
  const text = isJson ? `${JSON.stringify(value, null, 2)}\n` : yamlText(value);
  if (out) await Deno.writeTextFile(out, text);
  else console.log("%s", text.slice(0, -1));
}
