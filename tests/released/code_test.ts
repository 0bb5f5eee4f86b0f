/** Custom code that was written against the released exports of mod.ts still type-checks and runs. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { acceptance, collection, ROOT, UNKNOWN } from "../harness/mod.ts";
import { exited, INPUTS, readJson, readText, releases, Sandbox } from "./support.ts";

const CODE = join(INPUTS, "notebook/specform.ts");

for (const { version, folder } of releases()) {
  Deno.test(`released ${version}: the custom code imports and uses every export`, () => {
    const [, imports, body] = /import \{([^}]+)\} from "specform";([^]+)/.exec(readText(CODE))!;
    const isUsed = (name: string) => [imports, body].every((text) => new RegExp(`\\b${name}\\b`).test(text));
    const names: string[] = readJson(folder, "exports.json");
    assert.ok(names.includes("defineProvider"));
    assert.deepEqual(names.filter((name) => !isUsed(name)), []);
  });
}

Deno.test("released: custom code passes deno check, against mod.ts and against the types that scaffold writes", async () => {
  using sandbox = new Sandbox();
  const files = [CODE, join(INPUTS, "mail/specform.ts")];
  exited(0, await sandbox.run(Deno.execPath(), ["check", ...files], { cwd: ROOT }));
  const cwd = sandbox.copy(join(INPUTS, "notebook"), "notebook");
  exited(0, await sandbox.specform(["scaffold", "."], { cwd }));
  exited(0, await sandbox.run(Deno.execPath(), ["check", "specform.ts"], { cwd }));
});

const [PAGE, NOTE] = ["notebook_page.a", "notebook_note.a"];

const config = (page: string, text = "first") => `
  resource "notebook_page" "a" {
    ${page}
  }
  resource "notebook_note" "a" {
    text   = "${text}"
    lock   = "key"
    words  = provider::notebook::split("two words")
    tags   = ["t"]
    marks  = { m = 1 }
    margin = { width = 2 }
  }
  resource "notebook_page" "later" {
    title = "Born \${notebook_note.a.born}"
    lines = 1
  }
  data "notebook_echo" "a" { text = "hello" }`;

acceptance("released: each kind of custom code is called as it was", (api) => {
  const pages = collection(api, "/pages", { store: (page) => ({ ...page, title: String(page.title).toUpperCase() }) });
  const notes = collection(api, "/notes", { key: "ref", store: (note) => ({ ...note, rank: 7, born: "today" }) });
  return {
    name: "notebook",
    document: readText(INPUTS, "notebook/openapi.yaml"),
    files: { "specform.ts": readText(CODE) },
    provider: 'seal = "wax"',
    steps: [{
      name: "a validator and a type refuse a value",
      config: 'resource "notebook_page" "a" {\ntitle = "No. 1!"\nlines = 1\n}',
      command: "plan",
      error: [/title has a digit/, /may not shout/],
    }, {
      name: "defaults, hooks, handlers and the function",
      config: config('title = "Plan"\nlines = 9'),
      planned: { [PAGE]: { slug: "slug-plan" }, "notebook_page.later": { slug: UNKNOWN }, [NOTE]: { pinned: false } },
      state: {
        [PAGE]: { title: "Plan", served_by: "hook" },
        [NOTE]: { ref: "1", rank: 7, words: ["two", "words"], margin: { width: 2 } },
        "data.notebook_echo.a": { answer: "hello string" },
      },
      check({ requests }) {
        const { headers } = requests.find(({ path }) => path === "/notes")!;
        assert.deepEqual([headers["x-hook"], headers["x-stamp"]], ["POST /notes 1 body", "sealed wax"]);
      },
    }, {
      name: "an upgrader, a modifier and an update",
      before(workspace) {
        const state = JSON.parse(workspace.read("terraform.tfstate"));
        const [page] = state.resources.find((one: Record<string, string>) =>
          `${one.type}.${one.name}` === PAGE
        ).instances;
        const { lines, ...rest } = page.attributes;
        Object.assign(page, { schema_version: 0, attributes: { ...rest, rows: lines } });
        workspace.write("terraform.tfstate", state);
      },
      // Without a refresh, only the upgrader can tell the modifier how many lines there were.
      command: ["apply", "-json", "-auto-approve", "-refresh=false"],
      config: config('title = "Plan"\nlines = 3', "second"),
      actions: { [PAGE]: "replace", [NOTE]: "update" },
      check({ requests }) {
        assert.equal(requests.find(({ method }) => method === "PUT")?.headers["x-was"], "first");
        assert.equal(notes.get("1")?.text, "second");
      },
    }],
    destroy: { check: () => assert.deepEqual([pages.size, notes.size], [0, 0]) },
  };
});
