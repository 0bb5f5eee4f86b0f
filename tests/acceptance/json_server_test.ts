/** The built executable against json-server, a REST server that knows nothing of Specform. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { startJsonServer } from "../harness/json_server.ts";
import { acceptance, ROOT, run, UNKNOWN } from "../harness/mod.ts";

const AUTHOR = "library_author.shelley";
const BOOK = "library_book.novel";

const author = `
  resource "library_author" "shelley" {
    name = "Mary Shelley"
    born = 1797
  }
  data "library_author" "found" { id = library_author.shelley.id }
  output "author" { value = data.library_author.found.name }`;

const library = (title: string, isbn: string) =>
  `${author}
  resource "library_book" "novel" {
    title     = "${title}"
    isbn      = "${isbn}"
    author_id = library_author.shelley.id
    subjects  = ["gothic", "science"]
    shelf     = { room = "east", row = 4 }
  }`;

const details = { copies: 1, subjects: ["gothic", "science"], shelf: { room: "east", row: 4 } };

acceptance("the built provider manages json-server's records through their whole life", async (api) => {
  const server = await startJsonServer("authors", "books");
  api.defer(server.close);
  api.forward(server.url);
  const stored = { ...details, title: "The Modern Prometheus", isbn: "222", authorId: 1 };
  const inState = { ...details, id: 1, title: stored.title, isbn: "222", author_id: 1 };
  const expectBooks = (...books: unknown[]) => async () => assert.deepEqual(await server.call("GET", "/books"), books);

  return {
    name: "library",
    built: true,
    document: await Deno.readTextFile(join(ROOT, "examples/library/openapi.yaml")),
    steps: [{
      name: "create",
      config: library("Frankenstein", "111"),
      actions: { [AUTHOR]: "create", [BOOK]: "create", "data.library_author.found": "read" },
      planned: { [BOOK]: { id: UNKNOWN, author_id: UNKNOWN, copies: 1 } },
      writes: [
        ["POST /authors", { name: "Mary Shelley", born: 1797 }],
        ["POST /books", { ...details, title: "Frankenstein", isbn: "111", authorId: 1 }],
      ],
      state: { [AUTHOR]: { id: 1 }, [BOOK]: { id: 1, author_id: 1 } },
      outputs: { author: "Mary Shelley" },
      warning: false,
    }, {
      name: "update in place",
      config: library(stored.title, "111"),
      actions: { [BOOK]: "update" },
      writes: ["PATCH /books/1"],
      check: expectBooks({ ...stored, id: 1, isbn: "111" }),
    }, {
      name: "replace",
      config: library(stored.title, "222"),
      actions: { [BOOK]: "replace" },
      writes: ["DELETE /books/1", ["POST /books", stored]],
      check: expectBooks({ ...stored, id: 1 }),
    }, {
      name: "drift",
      before: () => server.call("PATCH", "/books/1", { title: "Defaced", copies: 0, shelf: { room: "west", row: 4 } }),
      actions: { [BOOK]: "update" },
      writes: ["PATCH /books/1"],
      check: expectBooks({ ...stored, id: 1 }),
    }, {
      name: "import",
      import: { address: BOOK, id: "1" },
      writes: [],
      state: { [BOOK]: inState },
    }, {
      name: "import with generated configuration",
      config: author,
      import: { address: BOOK, id: "1", by: "generate" },
      actions: { [BOOK]: "import" },
      writes: [],
      state: { [BOOK]: inState },
      check: ({ workspace }) => assert.match(workspace.read("generated.tf"), /title += "The Modern Prometheus"/),
    }, {
      name: "remote deletion",
      before: () => server.call("DELETE", "/books/1"),
      config: library(stored.title, "222"),
      actions: { [BOOK]: "create" },
      check: expectBooks({ ...stored, id: 1 }),
    }],
    destroy: {
      writes: ["DELETE /books/1", "DELETE /authors/1"],
      check: async () => assert.deepEqual(await server.call("GET", "/db"), { authors: [], books: [] }),
    },
  };
});

Deno.test("the demo applies, repairs drift and destroys", async () => {
  const { code, stdout, stderr } = await run(Deno.execPath(), ["task", "demo"], { cwd: ROOT });
  assert.equal(code, 0, stdout + stderr);
  const shelves = [...stdout.matchAll(/^GET \/books: (.*)$/gm)].map(([, json]) => JSON.parse(json));
  assert.deepEqual(
    shelves.map((books) => books.map((book: { title: string; copies: number }) => `${book.copies} ${book.title}`)),
    [["3 Frankenstein"], ["0 Frankenstien"], ["3 Frankenstein"], []],
  );
  assert.match(stdout, /2 added[^]*0 added, 1 changed, 0 destroyed[^]*No changes[^]*2 destroyed/);
});
