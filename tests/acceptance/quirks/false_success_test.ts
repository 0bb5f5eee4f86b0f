/** State never claims what the API did not do. */
import { family, familyConfig } from "../../harness/family.ts";
import { acceptance, array, collection, crud, map, object, string } from "../../harness/mod.ts";

const UNREFRESHED = ["plan", "-json", "-refresh=false"];
const OFFERED = { "test_thing.a": "update" };

acceptance("a failed update is offered again, and a failed delete keeps the object", (api) => {
  collection(api);
  const inner = object({ v: string });
  const values = (v) => ({ name: v, one: { v }, list: [{ v }], named: { k: { v } } });
  const config = (v) =>
    `resource "test_thing" "a" {\n${
      Object.entries(values(v)).map(([name, value]) => `${name} = ${JSON.stringify(value)}`).join("\n")
    }\n}`;
  const state = { "test_thing.a": values("a") };
  api.on("PUT /things/{id}", { status: 500 });
  api.on("DELETE /things/{id}", { status: 409, json: { error: "in use" } }, { times: 1 });
  return {
    document: crud({ schema: object({ name: string, one: inner, list: array(inner), named: map(inner) }) }),
    steps: [
      { config: config("a") },
      { config: config("b"), error: /answered 500/, state },
      { command: UNREFRESHED, actions: OFFERED, diff: OFFERED },
      { command: "destroy", error: /409.*in use/, state },
    ],
  };
});

acceptance("without a delete operation, destroy warns that the object remains", (api) => {
  collection(api);
  const document = crud({ schema: object({ name: string }) });
  delete document.paths["/things/{id}"].delete;
  return {
    document,
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }],
    destroy: { warning: /remote object remains/, writes: [] },
  };
});

acceptance("an update of several calls records those that succeeded", (api) => {
  const { document } = family(api);
  api.on("PUT /things/{id}/quota", { status: 500 }, { times: 1 });
  return {
    document,
    steps: [
      { config: familyConfig(["a"], 1), warning: false, state: { "test_thing.a": { id: "a" } } },
      { config: familyConfig(["a"], 2), error: /500/, state: { "test_thing.a": { size: 2, limit: 1 } } },
      { command: UNREFRESHED, actions: OFFERED, diff: OFFERED },
      { warning: false, state: { "test_thing.a": { id: "a", size: 2, limit: 2 } } },
    ],
  };
});
