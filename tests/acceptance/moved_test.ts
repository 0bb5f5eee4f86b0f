import { join } from "node:path";
import { acceptance, collection, crud, integer, object, providerAddress, string } from "../harness/mod.ts";
import { savedState } from "./saved_state.ts";

const schema = object({ "name!": string, note: string, password: { ...string, writeOnly: true } });
const moved = (from, to, body) => `moved {\n from = ${from}.a\n to = ${to}.a\n}\nresource "${to}" "a" {\n${body}\n}`;
const body = 'name = "a"\npassword = "p"';

acceptance("moved: a renamed entity keeps its object, its secret and its private state", (api) => {
  collection(api);
  return {
    document: crud({ schema }),
    steps: [{ config: `resource "test_thing" "a" {\n${body}\nnote = "n"\n}` }, {
      name: "only private state knows that the note was configured, and so has to be cleared",
      document: crud({ entity: "Widget", schema }),
      config: moved("test_thing", "test_widget", body),
      writes: ["PUT /things/1"],
      state: { "test_thing.a": null, "test_widget.a": { id: "1", password: "p", note: null } },
    }],
  };
});

acceptance("moved: state of another provider is taken over without its private state", (api) => {
  collection(api).set("1", { id: "1", name: "a", note: "n" });
  const saved = {
    provider: "example.com/elsewhere/test",
    version: 4,
    attributes: { id: "1", name: "a", note: "n", password: "p", timeouts: null },
    private: { notes: { in: { note: { set: 1 } } }, schema_version: "4" },
  };
  return {
    document: crud({ schema }),
    built: true,
    env: { TF_CLI_CONFIG_FILE: "../installed.tfrc" },
    steps: [{
      // Terraform loads the schema of every provider that state names, so the old one has to be installed.
      before(workspace) {
        const bin = join(workspace.folder, "../bin");
        const settings = join(workspace.folder, "../installed.tfrc");
        const overrides = [saved.provider, providerAddress("test")].map((at) => `"${at}" = ${JSON.stringify(bin)}`);
        Deno.writeTextFileSync(settings, `provider_installation {\n dev_overrides {\n${overrides.join("\n")}\n}\n}`);
      },
      stateFile: savedState({ "old_item.a": saved }),
      config: moved("old_item", "test_thing", body),
      writes: [],
      state: { "old_item.a": null, "test_thing.a": { id: "1", password: "p", note: "n" } },
      private: { "test_thing.a": (stored) => stored.specform === 1 && !("schema_version" in stored) },
    }],
  };
});

acceptance("moved: an unrelated type or a missing identifier is refused, and state is kept", (api) => {
  collection(api);
  const kept = { requests: [], state: { "test_thing.a": { id: "1", password: "p" } } };
  return {
    document: crud([
      { schema },
      { entity: "Disk", path: "/disks", schema: object({ "name!": string, size: integer }) },
      { entity: "Child", path: "/teams/{team}/children", schema },
    ]),
    steps: [{ config: `resource "test_thing" "a" {\n${body}\n}` }, {
      config: moved("test_thing", "test_disk", 'name = "a"'),
      error: /Cannot move test_thing to test_disk.*unrelated.*note, password/s,
      ...kept,
    }, {
      config: moved("test_thing", "test_child", `${body}\nteam = "t"`),
      error: /Cannot move test_thing to test_child.*team identifies the object/s,
      ...kept,
    }],
  };
});
