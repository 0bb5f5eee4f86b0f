/** Provokes the bundler's real errors. A failure after an upgrade of Deno means that their wording has changed. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleCode } from "../../../src/custom/bundle.ts";
import { parseBundleError } from "../../../src/custom/bundle_error.ts";
import { inScratchFolder } from "../../../src/host/files.ts";

const rows = [
  ["a syntax error", "\nconst a = ;", /^(SyntaxError: )?Expression expected$/, { line: 2, column: 11 }],
  ["a missing import", 'import "./absent.ts";', /^Module not found "\S+absent\.ts"\.?$/, { line: 1, column: 8 }],
] as const;

for (const [name, code, expectedReason, position] of rows) {
  Deno.test(`parseBundleError: ${name}`, () =>
    inScratchFolder(async (folder) => {
      const file = join(Deno.realPathSync(folder), "specform.ts");
      Deno.writeTextFileSync(file, code);
      const error = await bundleCode(file).catch((error) => error);
      const { reason, place } = parseBundleError(error.cause.message);
      assert.match(reason, expectedReason);
      assert.deepEqual(place, { url: pathToFileURL(file).href, ...position });
    }));
}
