/** An object that was deleted behind Terraform's back. */
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const html = { headers: { "content-type": "text/html" }, body: "<html>No.</html>" };
const GONE = {
  page: { status: 404, ...html },
  empty: { status: 404 },
  cut: { status: 404, json: { error: "not found" }, fault: "truncate" },
  gone: { status: 410, body: "gone" },
  annotated: { status: 400, json: {} },
};
const document = crud({
  schema: object({ "name!": string }),
  operations: { read: { "x-speakeasy-entity-missing-codes": [400] } },
});
const serve = (api) => collection(api, "/things", { store: (item) => ({ ...item, id: item.name }) });
const config = (names) => names.map((name) => `resource "test_thing" "${name}" { name = "${name}" }`).join("\n");
const each = (names, value) => Object.fromEntries(names.map((name) => [`test_thing.${name}`, value]));

acceptance("a missing code means gone on refresh and delete, and is an error for import and data sources", (api) => {
  const things = serve(api);
  const names = Object.keys(GONE);
  api.on("GET /things/{id}", ({ params }, next) => things.has(params.id) ? next() : GONE[params.id] ?? next());
  api.on("DELETE /things/{id}", ({ params }) => GONE[params.id]);
  return {
    document,
    provider: "max_retries = 0",
    steps: [
      { config: config(names) },
      { before: () => things.clear(), actions: each(names, "create") },
      { config: `data "test_thing" "a" { id = "none" }`, command: "plan", error: /data source.*404/ },
      {
        config: config([...names, "none"]),
        import: { address: "test_thing.none", id: "none" },
        error: /non-existent/,
        state: { "test_thing.none": null },
      },
    ],
  };
});

acceptance("other failures of a refresh keep the object in state", (api) => {
  serve(api);
  const statuses = [401, 403, 429, 500, 503];
  const names = statuses.map((status) => `s${status}`);
  let mend;
  const refuse = ({ params }) => ({ status: Number(params.id.slice(1)), json: { error: "not found" } });
  return {
    document,
    provider: "max_retries = 0",
    steps: [{ config: config(names) }, {
      before: () => mend = api.on("GET /things/{id}", refuse),
      error: statuses.map((status) => new RegExp(`answered ${status}`)),
      writes: [],
      state: each(names, { id: /^s/ }),
      check: () => mend(),
    }],
  };
});
