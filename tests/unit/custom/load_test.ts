import assert from "node:assert/strict";
import { join } from "node:path";
import { checkExtension } from "../../../src/custom/check.ts";
import { inScratchFolder } from "../../../src/host/files.ts";
import { withCode } from "../../../src/load/code.ts";
import { loadModel } from "../../../src/load/model.ts";
import { crud, object, string } from "../../harness/document.ts";

Deno.test("code that cannot be loaded is a located input error", () =>
  inScratchFolder(async (root) => {
    Deno.writeTextFileSync(join(root, "api.json"), JSON.stringify(crud({ schema: object({ name: string }) })));
    const loaded = await loadModel(join(root, "api.json"));
    assert.equal((await withCode(loaded)).extension, undefined);
    const refuses = (message: RegExp, file?: string) =>
      assert.rejects(withCode(loaded, file), { name: "InputError", message });
    await refuses(/other\.ts: There is no such file/, join(root, "other.ts"));
    for (
      const [text, message] of [
        ["\nconst a = ;", /specform\.ts:2:11: .*Expression expected\.$/],
        ['import "./absent.ts";', /specform\.ts:1:8: .*absent\.ts/],
        ['throw new Error("boom");', /specform\.ts: .*failed as it loaded: boom/],
        ["export const a = 1;", /specform\.ts: .*no object as its default export/],
      ] as const
    ) {
      Deno.writeTextFileSync(join(root, "specform.ts"), text);
      await refuses(message);
    }
  }));

Deno.test("a wrong member of the default export is named", () => {
  const run = () => null;
  const resource = (attributes: object) => ({ resources: { a: { attributes, create: run, read: run, delete: run } } });
  for (
    const [exported, message] of [
      [{ validator: {} }, /validator is none of validators, /],
      [{ auth: { key: "x" } }, /auth\.key must be a function/],
      [{ dataSources: { a: { attributes: {} } } }, /dataSources\.a\.read is missing/],
      [{ functions: { Big: {} } }, /functions\.Big must be named in lower-case/],
      [resource({ id: { type: { list: "text" } } }), /attributes\.id\.type\.list must be "string"/],
      [resource({ id: { type: "string", required: true, computed: true } }), /attributes\.id is required, so/],
      [resource({ count: { type: "number" } }), /count has a name that Terraform reserves/],
      [resource({}), /resources\.a has no attribute id/],
    ] as const
  ) assert.throws(() => checkExtension(exported, "specform.ts"), { name: "InputError", message });
});
