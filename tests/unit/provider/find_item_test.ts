import assert from "node:assert/strict";
import { digest } from "../../../src/provider/compare/fingerprint.ts";
import { searchItems } from "../../../src/provider/lifecycle/find_item.ts";
import { isSoftDeleted } from "../../../src/provider/lifecycle/soft_delete.ts";

const text = { kind: "string" };
const type = {
  kind: "object",
  attributes: [
    { name: "id", type: text, computed: true },
    { name: "name", type: text, required: true },
    { name: "size", type: { kind: "number" }, optional: true },
  ],
};
const byId = { keys: [["id"]], identifier: "id" };
const byName = { keys: [["name"]], identifier: "id" };
const echo = { notes: { in: { name: { echo: digest(text, "web") } } } };

/** The name, the match, the state, the items, the index found or the verdict, and the private state. */
const SEARCHES = [
  ["a number is its text", byId, { id: "7" }, [{ id: 70 }, { id: 7 }], 1],
  ["case counts", byId, { id: "Ab3x" }, [{ id: "aB3x" }], "absent"],
  ["a final slash counts", byName, { name: "a" }, [{ name: "a/" }], "absent"],
  ["an address", byName, { name: "My Web" }, [{ name: "x" }, { name: "my-web" }], 1, { addresses: { name: "my-web" } }],
  ["an echo in older state", byName, { name: "Web" }, [{ name: "WEB" }, { name: "web" }], 1, echo],
  ["two with the key", byName, { name: "a" }, [{ name: "a" }, { name: "a" }], "doubt"],
  ["one object on two pages", byId, { id: "1" }, [{ id: "1" }, { id: "1" }], 0],
  ["items without the key", byId, { id: "1" }, [{ name: "b" }], "doubt"],
  ["one like ours without the key", byId, { id: "1", name: "a" }, [{ id: "2" }, { name: "a" }], "doubt"],
  ["another under our name", byName, { id: "1", name: "a" }, [{ id: "2", name: "a" }], "absent"],
  ["renamed", byName, { id: "1", name: "a" }, [{ id: "1", name: "b" }], 0],
  ["by what was sent", byId, { name: "a", size: 2 }, [{ name: "a", size: 1 }, { name: "a", size: 2 }], 1],
  ["nothing to match on", { keys: [] }, {}, [{ name: "b" }], "doubt"],
  ["an editable key", { keys: [["name"]], mayChange: true }, { name: "a" }, [{ name: "b" }], "doubt"],
  ["an empty list", { keys: [] }, {}, [], "absent"],
];

for (const [name, match, state, items, expected, privateState = {}] of SEARCHES) {
  Deno.test(`searchItems: ${name}`, () => {
    const search = searchItems(
      { type, state, privateState, configured: ["name", "size"], unsettled: [] },
      match,
      items,
    );
    assert.equal("found" in search ? items.indexOf(search.found) : Object.keys(search)[0], expected);
  });
}

Deno.test("isSoftDeleted: the zero of a type is no mark", () => {
  const isMark = (mark) => isSoftDeleted({ softDelete: "mark" }, { mark });
  const times = ["0001-01-01T00:00:00Z", "1970-01-01T01:00:00+01:00", "0000-00-00 00:00:00", "0001-01-01T00:00:00"];
  assert.deepEqual([null, false, "", 0, "0", "false", "False", { valid: false }, ...times].filter(isMark), []);
  assert.ok([true, "true", 1, "today", "1970-01-01T00:00:01Z", "2030-01-01", { valid: true }].every(isMark));
});
