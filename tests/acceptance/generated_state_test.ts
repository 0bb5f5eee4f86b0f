import { acceptance, array, boolean, collection, crud, integer, map, number, object, string } from "../harness/mod.ts";
import { savedState } from "./saved_state.ts";

const rule = object({ "port!": integer, hosts: array(string), label: string });
const schema = object({
  "name!": string,
  price: number,
  note: string,
  tier: { ...string, default: "basic" },
  active: { ...boolean, default: true },
  tags: array(string),
  labels: map(string),
  rules: array(rule),
  extra: { "x-speakeasy-type-override": "any" },
  starts: { ...string, format: "date-time" },
  password: { ...string, writeOnly: true, "x-speakeasy-param-sensitive": true },
  etag: { ...string, readOnly: true },
  warnings: array(string, { readOnly: true }),
});
const variants = (more) => [
  object({ ...more, "url!": string, headers: array(string) }, { title: "hook" }),
  object({ ...more, "address!": string }, { title: "mail" }),
];
const sink = {
  entity: "Sink",
  path: "/sinks",
  schema: { "x-speakeasy-entity": "Sink", oneOf: variants({}) },
  response: { "x-speakeasy-entity": "Sink", oneOf: variants({ id: { ...string, readOnly: true } }) },
};

acceptance("state in the form of a generated provider opens with an empty plan", (api) => {
  const things = collection(api);
  things.set("1", {
    id: "1",
    name: "a",
    price: 2.1,
    tier: "basic",
    active: true,
    rules: [{ port: 80 }],
    extra: { b: "<x>", a: [1] },
    starts: "2024-01-02T03:04:05.000+00:00",
  });
  collection(api, "/sinks").set("1", { id: "1", url: "u" });
  const attributes = {
    id: "1",
    name: "a",
    price: 2.1,
    note: null,
    tier: "basic",
    active: true,
    tags: [],
    labels: null,
    rules: [{ port: 80, hosts: [], label: null }],
    extra: '{"a":[1],"b":"\\u003cx\\u003e"}',
    starts: "2024-01-02T03:04:05Z",
    password: "p",
    etag: null,
    warnings: [],
  };
  const stateFile = savedState({
    "test_thing.a": { attributes, private: { ".import_before_read": btoa("true") } },
    "test_sink.a": { attributes: { id: "1", hook: { id: "1", url: "u", headers: [] }, mail: null } },
  });
  const config = (name) => `
    resource "test_thing" "a" {
      name     = "${name}"
      price    = 2.1
      rules    = [{ port = 80 }]
      extra    = jsonencode({ b = "<x>", a = [1] })
      starts   = "2024-01-02T03:04:05Z"
      password = "p"
    }
    resource "test_sink" "a" { hook = { url = "u" } }`;
  return {
    document: crud([{ schema }, sink]),
    steps: [
      { stateFile, config: config("a"), actions: {}, writes: [], warning: false },
      { stateFile, config: config("b"), actions: { "test_thing.a": "update" }, writes: ["PUT /things/1"] },
    ],
  };
});
