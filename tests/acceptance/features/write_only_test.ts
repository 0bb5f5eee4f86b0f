/** Write-only arguments, and the companion that a secret gets. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { acceptance, array, collection, crud, map, object, oldTerraform, string } from "../../harness/mod.ts";
import { savedState } from "../saved_state.ts";

const A = "test_thing.a";
const password = { ...string, format: "password" };
const thing = (body) =>
  `variable "word" {\n ephemeral = true\n default = "unset"\n}\nresource "test_thing" "a" {\n${body}\n}`;
const using = (word: string) => (workspace) => workspace.write("word.auto.tfvars", `word = "${word}"`);

/** The text of every file in a saved plan. */
function unzipped(path: string): string {
  const bytes = Deno.readFileSync(path);
  const view = new DataView(bytes.buffer);
  const files = [...bytes.keys()].filter((at) => at < bytes.length - 30 && view.getUint32(at) === 0x504b0304);
  return files.map((at) =>
    inflateRawSync(bytes.subarray(at + 30 + view.getUint16(at + 26, true) + view.getUint16(at + 28, true)))
  )
    .join("\n");
}

const hidden = ({ workspace, log, run }) => {
  for (const text of [workspace.read("terraform.tfstate"), log, run.stdout]) assert.doesNotMatch(text, /CANARY/);
};

for (const method of ["put", "patch"] as const) {
  acceptance(
    `an ephemeral secret is sent at every depth and kept nowhere, though the API echoes it (${method})`,
    (api) => {
      collection(api);
      const login = object({ user: string, "word!": password });
      const schema = object({
        name: string,
        "word!": password,
        login,
        list: array(login),
        named: map(login),
        either: { oneOf: [{ ...login, title: "login" }, string] },
      });
      const config = (name: string, version: number) => {
        const secret = `word_wo = var.word, word_wo_version = ${version}`;
        const login = `{ user = "u", ${secret} }`;
        return thing(`name = "${name}"\n${secret.replace(",", "\n")}\nlogin = ${login}\nlist = [${login}]
        named = { k = ${login} }\neither = { login = ${login} }`);
      };
      const body = (name: string, word?: string, listed = word) => {
        const login = word ? { user: "u", word } : { user: "u" };
        return {
          name,
          ...word && { word },
          login,
          list: [{ user: "u", word: listed }],
          named: { k: login },
          either: login,
        };
      };
      const update = `${method.toUpperCase()} /things/1`;
      // The update's schema requires nothing, so that a PATCH may leave the secret out.
      const lax = JSON.parse(JSON.stringify(schema, (key, value) => key === "required" ? undefined : value));
      return {
        document: crud({ schema, update: lax, method }),
        steps: [{
          before: using("CANARY-1"),
          config: config("a", 1),
          command: ["plan", "-out=saved"],
          diff: { [A]: "create" },
          check: ({ workspace }) => {
            const saved = unzipped(join(workspace.folder, "saved"));
            assert.match(saved, /word_wo_version/);
            assert.doesNotMatch(saved, /CANARY/);
          },
        }, {
          writes: [["POST /things", body("a", "CANARY-1")]],
          state: { [A]: { word: null, word_wo: null, "list.0.word": null } },
          warning: false,
          check: hidden,
        }, {
          name: "a new value alone plans nothing",
          before: using("CANARY-2"),
          actions: {},
          check: hidden,
        }, {
          name: "a new version sends it",
          config: config("a", 2),
          writes: [[update, body("a", "CANARY-2")]],
          check: hidden,
        }, {
          name: "another change sends it only where leaving it out would reset it",
          config: config("b", 2),
          writes: [[update, method === "put" ? body("b", "CANARY-2") : body("b", undefined, "CANARY-2")]],
          check: hidden,
        }],
      };
    },
  );
}

acceptance("a secret takes one form, and moves to its companion without replacing", (api) => {
  collection(api);
  return {
    document: crud({ schema: object({ name: string, "word!": password }), update: object({ name: string }) }),
    steps: [
      { config: thing(`word = "a"\nword_wo = "b"`), error: /word_wo cannot be set together with word/ },
      { config: thing(`word = "a"\nword_wo_version = 1`), error: /can only be set together with word_wo/ },
      { config: thing(``), error: /word must be set/, requests: [] },
      { config: thing(`word = "CANARY"`), writes: [["POST /things", { word: "CANARY" }]] },
      {
        before: using("CANARY"),
        config: thing(`word_wo = var.word\nword_wo_version = 1`),
        actions: { [A]: "update" },
        writes: [],
        check: ({ workspace }) => assert.doesNotMatch(workspace.read("terraform.tfstate"), /CANARY/),
      },
      { config: thing(`word_wo = var.word\nword_wo_version = 2`), actions: { [A]: "replace" } },
    ],
  };
});

acceptance("the annotation makes an argument write-only, also for state that held it, but not in a set", (api) => {
  collection(api).set("9", { id: "9", name: "a" });
  const word = { ...string, "x-speakeasy-terraform-write-only": true };
  return {
    document: crud({
      schema: object({ name: string, "word!": word, bag: array(object({ word }), { format: "set" }) }),
    }),
    steps: [{
      before: using("CANARY-2"),
      stateFile: savedState({ [A]: { attributes: { id: "9", name: "a", word: "CANARY-1" } } }),
      config: thing(`name = "b"\nword = var.word\nbag = [{ word = "kept" }]`),
      writes: [["PUT /things/9", { name: "b", word: "CANARY-2", bag: [{ word: "kept" }] }]],
      state: { [A]: { word: null, bag: [{ word: "kept" }] } },
      warning: /cannot be write-only/,
      check: hidden,
    }],
  };
});

acceptance("Terraform 1.6 works with the ordinary attribute, and is refused the companion", async (api) => {
  collection(api);
  const old = (body) => `resource "test_thing" "a" {\n${body}\n}`;
  return {
    terraform: await oldTerraform(),
    document: crud({ schema: object({ word: password }) }),
    steps: [
      { config: old(`word_wo = "a"`), error: /word_wo is write-only, which needs Terraform/, requests: [] },
      { config: old(`word = "a"`), writes: [["POST /things", { word: "a" }]] },
    ],
  };
});
