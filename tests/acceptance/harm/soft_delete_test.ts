/** Servers that cannot write null give a live object the zero of its mark's type. */
import assert from "node:assert/strict";
import { acceptance, boolean, collection, crud, integer, object, string } from "../../harness/mod.ts";

const MARKS = {
  flag: [boolean, false, true],
  text: [string, "", "yesterday"],
  word: [string, "false", "true"],
  stamp: [integer, 0, 1700000000],
  time: [{ ...string, format: "date-time" }, "0001-01-01T00:00:00Z", "2030-01-01T00:00:00Z"],
};

acceptance("an object whose deletion mark is false or zero is alive", (api) => {
  const kinds = Object.entries(MARKS).map(([name, [schema, alive, deleted]]) => {
    const items = collection(api, `/${name}s`, { store: (item) => ({ ...item, deleted: alive }) });
    const mark = { ...schema, readOnly: true, "x-speakeasy-soft-delete-property": true };
    return { name, items, deleted, entity: name, path: `/${name}s`, schema: object({ name: string, deleted: mark }) };
  });
  const sizes = (size) => () => assert.deepEqual(kinds.map(({ items }) => items.size), kinds.map(() => size));
  return {
    document: crud(kinds),
    steps: [
      { config: kinds.map(({ name }) => `resource "test_${name}" "a" { name = "a" }`).join("\n"), check: sizes(1) },
      { before: () => kinds.forEach(({ items, deleted }) => items.get("1").deleted = deleted), check: sizes(2) },
    ],
  };
});
