import assert from "node:assert/strict";
import { applyGeneratorConfig } from "../../../src/infer/generator_config/apply.ts";
import { parseDocument } from "../../../src/spec/parse.ts";
import { object, openapi, string } from "../../harness/document.ts";
import { operation as op, projectOf } from "./support.ts";

const thing = object({ name: string });
const document = openapi({ "/things": { post: op(thing, thing) }, "/things/{serial}": { get: op(undefined, thing) } });

function map(entry: string) {
  const text =
    `provider: {name: shop}\nresources:\n  thing:\n    create: {path: /things, method: POST}\n    ${entry}\n`;
  return applyGeneratorConfig(projectOf(document), parseDocument("map.yml", new TextEncoder().encode(text), []));
}

Deno.test("a faulty mapping is refused at its line", () => {
  assert.throws(() => map("read: {path: '/thing/{id}', method: GET}"), /map.yml:5:12: .*mean \/things\/\{serial\}/);
  assert.throws(() => map("read: {path: /things, method: GET}"), /map.yml:5:27: .*no GET operation. Use one of POST/);
  assert.throws(() => map("raed: {}"), /map.yml:5:5: .*raed/);
  assert.throws(() => map("read: {path: '/things/{serial}', method: GET}"), /map.yml:3:3: .*needs "serial".*aliases/);
});

Deno.test("an ignore that names nothing is a warning", () => {
  const { problems } = map("schema: {ignores: [name, nmae]}").project;
  assert.deepEqual(problems.map(({ message, place }) => [message, place?.line]), [
    ['thing has no attribute "nmae", so this has no effect.', 5],
  ]);
});
