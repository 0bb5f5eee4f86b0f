import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { guessOwnKey } from "../../../src/infer/key_source.ts";
import { applyOverlay } from "../../../src/spec/overlay/apply.ts";
import { readOverlay } from "../../../src/spec/overlay/read.ts";
import { boolean, integer, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "./support.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const input = object({ "name!": string, size: integer });
const thing = object({ id: string, name: string, size: integer });

function infer(paths: Node, schemas: Node = {}, edition = 2) {
  const document = openapi(paths, { "x-specform-edition": edition, components: { schemas } });
  const inferred = inferOverlay(projectOf(document));
  const descriptions = (inferred.overlay.actions as { description: string }[]).map(({ description }) => description);
  return { ...inferred, document, said: descriptions.join("\n"), model: compile(inferred.project).model };
}

// The key, the fields of the create, those of the read, and the source in editions 1 and 2.
const SOURCES: [string, string[], string[], string | undefined, string | undefined][] = [
  ["id_or_name", ["name", "id"], [], "name", "id"],
  ["id_or_name", ["name"], ["id"], "name", "id"],
  ["id_or_name", ["name"], [], "name", "name"],
  ["thing_id", ["name"], ["id"], "name", "id"],
  ["thing_name", ["name"], ["thing_name"], "name", "name"],
  ["thingname", ["name", "id"], [], undefined, "name"],
  ["id_thing", ["id"], [], undefined, "id"],
  ["pk", ["id"], [], undefined, "id"],
  ["id", ["name", "entity_id"], [], "name", "entity_id"],
  ["thing_uuid", ["id", "uuid"], [], "uuid", "uuid"],
  ["user", ["username", "role"], [], undefined, "username"],
  ["digest", ["id", "name"], [], undefined, undefined],
];

for (const [key, paths, readPaths, first, second] of SOURCES) {
  Deno.test(`{${key}} among ${[...paths, ...readPaths]} is ${second} in edition 2`, () => {
    assert.equal(guessOwnKey(key, { noun: "thing", paths })?.path, first);
    assert.equal(guessOwnKey(key, { noun: "thing", paths, readPaths, isRevised: true })?.path, second);
  });
}

Deno.test("a key that is spelled otherwise has a reason, and only a likeness is doubtful", () => {
  const at = (key: string, response: Node) =>
    infer({
      "/things": { post: op(input, response) },
      [`/things/{${key}}`]: { get: op(undefined, response), delete: op() },
    })
      .said.split("\n").filter((line) => line.includes(`parameter ${key}`)).join("\n");
  assert.match(at("thingId", thing), /filled from id: the names differ only in whose key/);
  assert.doesNotMatch(at("thingId", thing), /Doubtful/);
  assert.match(at("thingId", input), /filled from name: .* Doubtful: Check that the API finds the object by its name/);
});

Deno.test("an undeclared response makes the key doubtful, and the read may spell it otherwise", () => {
  const paths = {
    "/things": { post: op(object({ size: integer })) },
    "/things/{id}": { parameters: [parameter("id")], get: op(undefined, thing), delete: op() },
  };
  assert.match(infer(paths).said, /taken to issue id.* Doubtful: POST \/things declares no response/);
  const respelled = { "/things": paths["/things"], "/things/{thingId}": { get: op(undefined, thing) } };
  assert.deepEqual([infer(respelled).resources, infer(respelled, {}, 1).resources], [["Thing"], ["thing"]]);
});

Deno.test("without a read, an {id} is not filled from a name that the user chooses", () => {
  const { model, said } = infer({ "/things": { post: op(input) }, "/things/{id}": { delete: op() } });
  assert.deepEqual(model.resources.test_thing.delete[0].parameters.map(({ attribute }) => attribute), ["id"]);
  assert.match(said, /No read can prove it/);
});

Deno.test("a create that declares no input and no response, and that nothing reads, is no resource", () => {
  const { resources, skipped } = infer({
    "/things": { post: op() },
    "/things/{id}": { delete: op() },
    "/status": { get: op(undefined, thing) },
  });
  assert.deepEqual(resources, []);
  assert.match(skipped[0].reason, /needs "id"/);
});

Deno.test("an envelope says where it holds the object, and an odd name is doubtful", () => {
  const inside = (name: string) => {
    const response = object({ [name]: ref("Thing") });
    const paths = { "/things": { post: op(input, response) }, "/things/{id}": { get: op(undefined, response) } };
    return infer(paths, { Thing: thing }).said.split("\n").find((line) => line.includes("wraps it"))!;
  };
  assert.match(inside("results"), /the response of POST \/things wraps it in results\.$/);
  assert.match(inside("owner"), /Doubtful: owner is not named as envelopes are/);
});

Deno.test("a response that wraps the schema of its own request is unwrapped once", () => {
  const response = object({ result: ref("Thing") });
  const paths = { "/things": { post: op(ref("Thing"), response) }, "/things/{id}": { get: op(undefined, response) } };
  const { type } = infer(paths, { Thing: object({ id: string, title: string }) }).model.resources.test_thing;
  assert.deepEqual(type.attributes.map(({ name }) => name), ["id", "title", "timeouts"]);
});

const NAMED = {
  "/v1/{parent}/shelves": { post: op(ref("Shelf"), ref("Shelf")) },
  "/v1/{parent}/books": { post: op(ref("Book"), ref("Book")) },
  "/v1/{parent}/vans": { post: op(ref("Book"), object({ name: string, done: boolean })) },
  "/v1/{name}": {
    get: op(undefined, { oneOf: [ref("Shelf"), ref("Book")] }),
    patch: op({ oneOf: [ref("Shelf"), ref("Book")] }),
    delete: op(),
  },
};
const KINDS = { Shelf: object({ name: string, theme: string }), Book: object({ name: string, year: integer }) };

Deno.test("operations on the names of several kinds are copied for each, by an overlay that applies", async () => {
  const { model, document, overlay, project, said } = infer(NAMED, KINDS);
  const updatable = Object.entries(model.resources).map(([name, { type }]) => [
    name,
    type.attributes.filter(({ updatable, forceNew }) => updatable && !forceNew).map(({ name }) => name),
  ]);
  assert.deepEqual(updatable, [["test_shelf", ["theme"]], ["test_book", ["year"]]]);
  assert.match(said, /Doubtful: GET \/v1\/\{name\} is described for another/);

  const locate = () => ({ file: "" });
  const read = await readOverlay({ value: overlay, locate }, { pedantic: true });
  const applied = applyOverlay({ value: JSON.parse(JSON.stringify(document)), locate }, read, [], { strict: true });
  assert.deepEqual(applied.value, project.documents[project.root]);
});

Deno.test("a create that returns a job without a result is skipped, since that name is not the object's", () => {
  const { skipped } = infer(NAMED, KINDS);
  assert.match(skipped.find(({ operation }) => operation === "POST /v1/{parent}/vans")!.reason, /long-running/);
});

Deno.test("the key of an ordinary collection keeps its slashes escaped", () => {
  const name = { ...parameter("name"), description: "As in folders/{folder}." };
  const { model } = infer({
    "/v1/files": { post: op(input, input) },
    "/v1/files/{name}": { parameters: [name], get: op(undefined, input) },
  });
  assert.ok(!model.resources.test_file.read[0].operation.parameters[0].allowReserved);
});

Deno.test("a guess for a parameter does not reach a child that refers to it", () => {
  const shared = { $ref: "#/paths/~1farms~1%7Bfarm_id%7D/get/parameters/0" };
  const { model, project } = infer({
    "/farms": { post: op(input, thing) },
    "/farms/{farm_id}": { get: op(undefined, thing, { parameters: [parameter("farm_id")] }) },
    "/farms/{farm_id}/barns": { post: op(input, thing, { parameters: [shared] }) },
    "/farms/{farm_id}/barns/{id}": { parameters: [shared], get: op(undefined, thing) },
  });
  const keys = Object.values(model.resources).map(({ keys }) => keys.map(({ name }) => name));
  assert.deepEqual(keys, [["id"], ["farm_id", "id"]]);
  assert.deepEqual(compile(project).problems, []);
});

Deno.test("a read-only id in the request alone is a key that the API issues", () => {
  const request = object({ id: { ...string, readOnly: true }, title: string });
  const { model } = infer({ "/things": { post: op(request) }, "/things/{thingId}": { delete: op() } });
  assert.deepEqual(model.resources.test_thing.delete[0].parameters.map(({ attribute }) => attribute), ["id"]);
});
