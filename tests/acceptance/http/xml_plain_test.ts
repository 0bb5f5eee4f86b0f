/** Plain documents whose bodies are XML. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { acceptance, ROOT, run } from "../../harness/mod.ts";
import { libraryDocument, serveLibrary } from "./xml_library.ts";

const EDITION_2 = { "x-specform-edition": 2 };

const BOOKS = `
  resource "test_book" "a" {\n name = "a"\n tags = ["x"]\n}
  resource "test_book" "b" {\n name = "b"\n depends_on = [test_book.a]\n}`;

acceptance("XML is inferred, with a data source that finds an object in the list", (api) => {
  const books = serveLibrary(api);
  return {
    document: libraryDocument(false, EDITION_2),
    steps: [{
      config: `${BOOKS}\ndata "test_book" "a" {\n name = "a"\n depends_on = [test_book.b]\n}`,
      state: { "test_book.b": { id: 2 }, "data.test_book.a": { id: 1, tags: ["x"] } },
      check: () => assert.deepEqual([...books.values()], ["<Name>a</Name><tag>x</tag>", "<Name>b</Name>"]),
    }],
  };
});

acceptance("edition 1 gains a resource in XML, which is read through its list", (api) => {
  const books = serveLibrary(api);
  const document = libraryDocument(false);
  delete document.paths["/books/{id}"].get;
  return {
    document,
    steps: [
      { config: BOOKS, state: { "test_book.a": { id: 1 }, "test_book.b": { id: 2 } } },
      { before: () => books.set("1", "<Name>c</Name>"), actions: { "test_book.a": "update" } },
      { before: () => books.delete("2"), actions: { "test_book.b": "create" } },
    ],
    destroy: { check: () => assert.equal(books.size, 0) },
  };
});

Deno.test("specform test passes on a mock that speaks XML", () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, "openapi.json");
    Deno.writeTextFileSync(file, JSON.stringify(libraryDocument(false)));
    const main = ["run", "-A", join(ROOT, "main.ts")];
    const { code, stdout, stderr } = await run(Deno.execPath(), [...main, "test", file, "--name", "lib"]);
    assert.match(
      stdout,
      /lib_book: ok \(create, empty plan, update, import, drift, (remove, )?destroy, gone, other instance\)/,
      stdout + stderr,
    );
    assert.equal(code, 0);
  }));
