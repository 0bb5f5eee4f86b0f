import assert from "node:assert/strict";
import { parseFragment } from "../../../src/api/fragment.ts";

Deno.test("a fragment gives only the values that arrived whole", () => {
  assert.deepEqual(parseFragment('{"data":{"id":7,"name":"a,'), { data: { id: 7 } });
  assert.deepEqual(parseFragment('[{"id":"a\\",}"},{"id'), [{ id: 'a",}' }]);
  for (const text of ["", '{"id":12', '{"id":"ab', "a, b"]) assert.equal(parseFragment(text), undefined);
});
