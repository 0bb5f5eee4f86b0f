/** Inference makes no step of an operation that would reach other objects, and says where it is unsure. */
import assert from "node:assert/strict";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { array, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "./support.ts";

const thing = { $ref: "#/components/schemas/Thing" };
const input = object({ name: string });
const list = op(undefined, array(thing));

function infer(paths: Node) {
  const schemas = { Thing: object({ id: string, name: string }) };
  const inferred = inferOverlay(projectOf(openapi(paths, { components: { schemas }, "x-specform-edition": 2 })));
  const reasons = Object.fromEntries(inferred.skipped.map(({ operation, reason }) => [operation, reason]));
  return { resources: inferred.resources, reasons, text: JSON.stringify(inferred.overlay) };
}

Deno.test("a create that returns the parent is skipped, unless the user chooses the key", () => {
  const post = op(input, object({ id: string, things: array(thing) }));
  const issued = infer({ "/carts/{cart}/things": { post }, "/carts/{cart}/things/{thingId}": { delete: op() } });
  assert.deepEqual(issued.resources, []);
  assert.match(issued.reasons["POST /carts/{cart}/things"], /returns the parent/);

  const chosen = infer({ "/carts/{cart}/things": { post }, "/carts/{cart}/things/{name}": { delete: op() } });
  assert.deepEqual(chosen.resources, ["CartThing"]);
});

Deno.test("the key of one kind of object is no resource name, whatever its operation id", () => {
  const { resources } = infer({
    "/v1/{bucket}": { get: op(undefined, input, { operationId: "app.api.buckets.get" }), delete: op() },
    "/v1/{bucket}/things": { post: op(thing, thing) },
  });
  assert.deepEqual(resources, []);
});

Deno.test("an object that is read by a query is not written or deleted without one", () => {
  const get = op(undefined, thing, { parameters: [parameter("thingId", "query")] });
  const { reasons } = infer({ "/things": { post: op(input, thing), get, put: op(input), delete: op() } });
  assert.deepEqual(Object.keys(reasons), ["PUT /things", "DELETE /things"]);
});

Deno.test("a PUT does not update the elements that a POST and a DELETE take in an object", () => {
  const write = op(object({ things: array(string) }));
  const get = op(undefined, object({ things: array(string) }));
  const { reasons } = infer({ "/doors/{door}/things": { get, post: write, put: write, delete: write } });
  assert.deepEqual(Object.keys(reasons), ["PUT /doors/{door}/things"]);
});

Deno.test("a guess at the key of what is read from a list is doubtful", () => {
  const link = infer({
    "/users/{user}/things": { get: list },
    "/users/{user}/things/{thing}": { put: op(), delete: op() },
  });
  assert.match(link.text, /Doubtful: If the API takes another field than name for thing/);

  const item = infer({ "/things": { post: op(input, thing), get: list }, "/things/{thing}": { delete: op() } });
  assert.match(item.text, /Doubtful: Check that the API finds the object by its name/);
});

Deno.test("a DELETE that names nothing is no step of what a POST adds among others", () => {
  const unread = infer({ "/things": { post: op(input, thing), delete: op() } });
  assert.deepEqual(Object.keys(unread.reasons), ["DELETE /things"]);

  const elements = infer({ "/things": { post: op(object({ names: array(string) })), get: list, delete: op() } });
  assert.deepEqual(Object.keys(elements.reasons), ["DELETE /things"]);
  assert.match(elements.text, /Doubtful: That list has another form/);

  const singleton = infer({ "/session": { post: op(input, thing), delete: op() } });
  assert.deepEqual(singleton.reasons, {});
});
