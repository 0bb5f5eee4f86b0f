import assert from "node:assert/strict";
import { acceptance, array, collection, crud, object, string, UNKNOWN } from "../../harness/mod.ts";
import { marked, schemaHas, thing } from "./schema_flags.ts";

acceptance("each flag annotation overrides inference", (api) => {
  collection(api, "/things", { store: (item) => ({ owner: "server", made: "m", seen: "s", ...item }) });
  const shared = {
    "name!": string,
    "owner!": marked(string, { "param-readonly": true }),
    "relaxed!": marked(string, { "param-optional": true }),
    demanded: marked(string, { "param-optional": false }),
    plain: marked(string, { "param-computed": false }),
    filled: marked({ ...string, writeOnly: true }, { "param-computed": true }),
    zone: marked(string, { "param-force-new": true }),
    draft: marked(string, { "terraform-plan-only": true }),
    made: marked({ ...string, readOnly: true }, { "param-suppress-computed-diff": true }),
    seen: { ...string, readOnly: true },
  };
  const config = (name: string, more: string) => thing(`name = "${name}"\ndemanded = "d"\n${more}`);
  return {
    document: crud({
      schema: object({
        ...shared,
        seed: string,
        hint: marked({ ...string, writeOnly: true }, { "param-force-new": false }),
      }),
      update: object(shared),
    }),
    steps: [{
      config: config("a", `zone = "z"\ndraft = "x"\nhint = "h"`),
      planned: { "test_thing.a": { plain: null, filled: UNKNOWN, made: UNKNOWN, owner: UNKNOWN } },
      writes: [["POST /things", { name: "a", demanded: "d", zone: "z", draft: "x", hint: "h" }]],
      check: schemaHas({
        owner: "string: computed",
        relaxed: "string: optional computed",
        demanded: "string: required",
        plain: "string: optional",
        filled: "string: optional computed",
        draft: "string: optional",
      }),
    }, {
      config: config("b", `zone = "z"\nhint = "other"`),
      actions: { "test_thing.a": "update" },
      planned: { "test_thing.a": { id: "1", made: "m", seen: UNKNOWN, draft: null } },
      writes: [["PUT /things/1", { name: "b", demanded: "d", zone: "z", owner: "server" }]],
    }, {
      name: "stated replacement",
      config: config("b", `zone = "y"\nhint = "other"`),
      command: "plan",
      actions: { "test_thing.a": "replace" },
    }, {
      name: "inferred replacement",
      config: config("b", `zone = "z"\nhint = "other"\nseed = "s"`),
      command: "plan",
      actions: { "test_thing.a": "replace" },
    }, {
      config: config("b", `owner = "me"`),
      error: /read-only/i,
      requests: [],
    }],
  };
});

acceptance("a password is sensitive unless the document says otherwise", (api) => {
  collection(api);
  const password = { ...string, format: "password" };
  return {
    document: crud({
      schema: object({
        "word!": password,
        "words!": array(password),
        "shown!": marked(password, { "param-sensitive": false }),
        "stated!": marked(string, { "param-sensitive": true }),
        "grid!": array(array(object({ word: password }))),
      }),
    }),
    steps: [{
      config: thing(
        `word = "hush1"\nwords = ["hush2"]\nshown = "loud"\nstated = "hush3"\ngrid = [[{ word = "hush4" }]]`,
      ),
      writes: [["POST /things", {
        word: "hush1",
        words: ["hush2"],
        shown: "loud",
        stated: "hush3",
        grid: [[{ word: "hush4" }]],
      }]],
      async check(result) {
        await schemaHas({
          word: "string: optional sensitive",
          words: "list string: required sensitive",
          shown: "string: required",
          stated: "string: optional sensitive",
          grid: /required sensitive$/,
        })(result);
        const { stdout } = await result.workspace.terraform(["show"]);
        assert.match(stdout, /loud/);
        assert.doesNotMatch(stdout + result.log, /hush/);
      },
    }],
  };
});
