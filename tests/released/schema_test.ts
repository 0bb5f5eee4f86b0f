/** Each source still gives the schema that a release gave, or one that only adds to it. */
import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { placeSource, schemaOf, SOURCES } from "./cases.ts";
import { schemaBreaks } from "./compare.ts";
import { namesIn, readJson, releases, Sandbox } from "./support.ts";

for (const { version, folder } of releases()) {
  for (const file of namesIn(join(folder, "schemas"))) {
    const key = basename(file, ".json");
    Deno.test(`released ${version}: the schema of ${key} is kept`, async () => {
      using sandbox = new Sandbox();
      const current = await schemaOf(sandbox, SOURCES[key].name, placeSource(sandbox, SOURCES[key]));
      assert.deepEqual(schemaBreaks(readJson(folder, "schemas", file), current), []);
    });
  }
}
