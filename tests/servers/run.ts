/** `deno task test:servers [NAME...]`: runs the tests of these servers, or of all, one after another. */
import { readdirSync } from "node:fs";
import { join } from "node:path";

const SUFFIX = "_test.ts";
const folder = import.meta.dirname!;
const known = readdirSync(folder).filter((file) => file.endsWith(SUFFIX)).map((file) => file.slice(0, -SUFFIX.length));
const names = Deno.args.length > 0 ? Deno.args.map((name) => name.toLowerCase()) : known;

const unknown = names.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no test of a server "${unknown}". Choose from: ${known.sort().join(", ")}.`);
  Deno.exit(2);
}
const args = ["test", "-A", "--no-check", ...names.map((name) => join(folder, name + SUFFIX))];
const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
Deno.exit(code);
