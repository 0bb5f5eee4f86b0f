/**
 * The entry point of the generic executable.
 *
 * When `deno compile` made it, it has no `deno` binary to put into the offline providers that it builds, so it puts
 * itself there. It then stands in for `deno run`.
 */
import { RUN_ARGUMENTS } from "../../host/layout.ts";

if (Deno.build.standalone && RUN_ARGUMENTS.every((argument, index) => Deno.args[index] === argument)) {
  const [start, ...args] = Deno.args.slice(RUN_ARGUMENTS.length);
  Object.defineProperty(Deno, "args", { value: args });
  const { pathToFileURL } = await import("node:url");
  await import(pathToFileURL(start).href);
} else {
  await import("../../../main.ts");
}
