/** The overlay of cures is added to, and never lost. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { inScratchFolder } from "../../../../src/host/files.ts";
import { parseDocument } from "../../../../src/spec/parse.ts";
import { OverlayFile } from "../../../../src/tools/fix/overlay_file.ts";
import { Source } from "../../../../src/tools/fix/source.ts";
import { crud, object, string } from "../../../harness/document.ts";

const OLD = { target: "$.info", update: { title: "Ours" } };
const NEW = { target: "$.paths['/a'].get", description: 'GET /a answered 400 {"a": [1]} # no', update: { x: [400] } };

const HEAD = "overlay: 1.0.0\ninfo: { title: Ours, version: 1 }\n";
const ITEM = "- target: $.info # why\n  update:\n    title: Ours\n";
const BLOCK = `# Ours\n${HEAD}actions:\n${ITEM.replace(/^(?=.)/gm, "  ")}`;
const JSON_VALUE = { overlay: "1.0.0", actions: [OLD], "x-after": [[1], "]"] };

const FORMS: Record<string, [text: string, actions: number]> = {
  "block": [BLOCK, 1],
  "no final line break": [BLOCK.trimEnd(), 1],
  "CRLF": [BLOCK.replaceAll("\n", "\r\n"), 1],
  "CR": [BLOCK.replaceAll("\n", "\r"), 1],
  "byte order mark": [`\ufeff${BLOCK}`, 1],
  "unindented items, and keys after them": [`actions:\n${ITEM}\n# The rest\n${HEAD}`, 1],
  "a comment inside the last item": [`${HEAD}actions:\n  - target: $.info\n# note\n    update: {title: Ours}\n`, 1],
  "document markers": [`---\n${BLOCK}...\n`, 1],
  "an indented document": [BLOCK.replace(/^(?=.)/gm, "  "), 1],
  "an empty list": [`${HEAD}actions: []\n# end\n`, 0],
  "an empty list with a comment": [`${HEAD}actions: [] # none yet\n`, 0],
  "a list in brackets": [`${HEAD}actions: [\n  { target: $.info, update: { title: Ours } }, # why [sic]\n ]\n`, 1],
  "only comments": ["# Ours", 0],
  "nothing": ["", 0],
  "JSON": [JSON.stringify(JSON_VALUE, null, "\t"), 1],
  "JSON on one line": [JSON.stringify(JSON_VALUE), 1],
  "JSON with a mark and CRLF": [`\ufeff${JSON.stringify(JSON_VALUE, null, 4).replaceAll("\n", "\r\n")}`, 1],
  "JSON without actions": ['{"overlay": "1.0.0", "actions": [], "x-big": 12345678901234567890.10}', 0],
};

function isKeptIn(original: string, result: string): boolean {
  let at = 0;
  return [...original.replace(/ \[\]\n/, "\n")].every((character) => (at = result.indexOf(character, at) + 1) > 0);
}

function actionsIn(path: string) {
  return (parseDocument(path, Deno.readFileSync(path), []).value as { actions: unknown[] }).actions;
}

for (const [name, [text, count]] of Object.entries(FORMS)) {
  Deno.test(`an action is added once to an overlay with ${name}`, () =>
    inScratchFolder(async (folder) => {
      const path = join(folder, name.startsWith("JSON") ? "fix.json" : "fix.yaml");
      for (const encoding of ["utf8", "utf16le"] as const) {
        Deno.writeFileSync(path, Buffer.from(text, encoding));
        await (await OverlayFile.open(path)).save([NEW, NEW]);
        await (await OverlayFile.open(path)).save([{ ...NEW, description: "Another run" }]);
        assert.deepEqual(actionsIn(path), [...count ? [OLD] : [], NEW]);
        const result = Buffer.from(Deno.readFileSync(path)).toString(text ? encoding : "utf8");
        assert.ok(isKeptIn(text, result), result);
        if (text.includes("\r")) assert.doesNotMatch(result, /(?<!\r)\n/);
      }
    }));
}

Deno.test("what is no overlay is refused and left alone", () =>
  inScratchFolder(async (folder) => {
    const path = join(folder, "fix.yaml");
    for (const text of ["openapi: 3.1.0\n", "a: [", "text", `${HEAD}x: &a []\nactions: *a\n`, `${BLOCK}# caf\xe9\n`]) {
      Deno.writeFileSync(path, Buffer.from(text, "latin1"));
      await assert.rejects(OverlayFile.open(path), { name: "InputError", message: /fix\.yaml/ });
    }
    await assert.rejects(OverlayFile.open(folder), /not a plain file/);
  }));

Deno.test("a save takes back an earlier one, and keeps a link, the mode and an edit made meanwhile", () =>
  inScratchFolder(async (folder) => {
    const [real, link] = [join(folder, "real.yaml"), join(folder, "link.yaml")];
    Deno.writeTextFileSync(real, BLOCK, { mode: 0o600 });
    Deno.symlinkSync(real, link);
    const file = await OverlayFile.open(link);
    await file.save([NEW]);
    await file.save([]);
    assert.equal(Deno.readTextFileSync(real), BLOCK);
    Deno.writeTextFileSync(real, `# Edited\n${BLOCK}`);
    await file.save([NEW]);
    assert.ok(Deno.readTextFileSync(real).startsWith(`# Edited\n${BLOCK}`));
    assert.deepEqual([actionsIn(real), Deno.statSync(real).mode! & 0o777], [[OLD, NEW], 0o600]);
    assert.ok(Deno.lstatSync(link).isSymlink);
  }));

Deno.test("the overlay is applied once, in its own place, by whatever name it is given", () =>
  inScratchFolder(async (folder) => {
    const [api, fix, link, other] = ["api.json", "fix.yaml", "link.yaml", "other.yaml"].map((one) => join(folder, one));
    Deno.writeTextFileSync(api, JSON.stringify(crud({ schema: object({ name: string }) })));
    for (const path of [fix, other]) Deno.writeTextFileSync(path, BLOCK);
    Deno.symlinkSync(fix, link);
    const overlaysOf = async (source: string, overlays: string[]) =>
      (await Source.open(source, { overlays }, await OverlayFile.open(fix))).overlays;
    assert.deepEqual(await overlaysOf(api, [other]), [other, fix]);
    assert.deepEqual(await overlaysOf(api, [link, other, fix]), [fix, other]);
    const workflow = join(folder, "workflow.yaml");
    const listed = { inputs: [{ location: "api.json" }], overlays: [{ location: "link.yaml" }] };
    Deno.writeTextFileSync(workflow, JSON.stringify({ workflowVersion: "1.0.0", sources: { api: listed } }));
    assert.deepEqual(await overlaysOf(workflow, [fix, other]), [other]);
  }));
