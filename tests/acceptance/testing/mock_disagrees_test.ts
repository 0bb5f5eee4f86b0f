/** `specform test` on the mock fails wrong annotations, and passes the same API once they are right. */
import assert from "node:assert/strict";
import { inFolder } from "../../harness/folder.ts";
import { crudPaths, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const STEP = "x-speakeasy-entity-operation";
const named = object({ "name!": string });
const shown = object({ id: string, name: string });

/** The paths of `entity`. With `phase`, the annotation for that is on the operation `method` at `path` instead. */
function paths(entity: string, options = {}, [phase, method, path, operation]: unknown[] = []) {
  const operations = phase ? { [String(phase)]: { [STEP]: undefined } } : {};
  const own = crudPaths({ entity, path: `/${entity}s`, schema: named, operations, ...options });
  if (!phase) return own;
  const annotated = { ...operation as object, [STEP]: `${entity}#${phase}` };
  return { ...own, [String(path)]: { parameters: [parameter("id")], [String(method)]: annotated } };
}

function polled(entity: string, pointer: string) {
  const state = { ...string, enum: ["pending", "ready"], "x-speakeasy-name-override": "phase" };
  const read = {
    [STEP]: [`${entity}#read`, { entityOperation: `${entity}#create#2`, options: { polling: { name: "Ready" } } }],
    "x-speakeasy-polling": [{
      name: "Ready",
      successCriteria: [{ condition: "$statusCode == 200" }, { condition: `$response.body#${pointer} == "ready"` }],
    }],
  };
  return paths(entity, { response: object({ id: string, name: string, state }), operations: { read } });
}

const ignored = { ...string, "x-speakeasy-ignore": true };
const asName = { ...string, "x-speakeasy-name-override": "name" };

/** Each resource, and what its failure says. */
const WRONG = {
  matched: [paths("matched", { parameter: { "x-speakeasy-match": "name" } }), /FAILED/],
  ignored: [paths("ignored", { create: object({ "name!": string, "zone!": ignored }) }), /400: zone is required/],
  crossed: [paths("crossed", { response: object({ id: string, name: ignored, owner: asName }) }), /my-owner|"0000/],
  polled: [polled("polled", "/nothing"), /reached its limit/],
  misread: [paths("misread", {}, ["read", "get", "/strangers/{id}", op(undefined, shown)]), /FAILED/],
  peeked: [
    paths("peeked", { schema: object({ "name!": string, note: string }) }, [
      "read",
      "get",
      "/peekeds/{id}/owner",
      op(undefined, shown),
    ]),
    /FAILED at empty plan/,
  ],
  miswritten: [paths("miswritten", {}, ["update", "put", "/miswrittens/{id}/owner", op(named)]), /FAILED/],
  kept: [paths("kept", {}, ["delete", "delete", "/kepts/{id}/cache", op()]), /FAILED/],
};

const RIGHT = [
  paths("matched", { parameter: { name: "matchedName", "x-speakeasy-match": "name" } }),
  paths("either", { parameter: { description: "Its id or name.", "x-speakeasy-match": "name" } }),
  paths("renamed", { update: object({ "new_name!": asName }) }),
  polled("polled", "/state"),
  paths("viewed", {}, ["read", "get", "/vieweds/{id}/details", op(undefined, shown)]),
  paths("verb", { method: null }, ["update", "post", "/verbs/{id}/rename", op(named)]),
];

const documents = {
  "wrong.json": openapi(Object.assign({}, ...Object.values(WRONG).map(([own]) => own))),
  "right.json": openapi(Object.assign({}, ...RIGHT)),
};

inFolder("the mock disagrees with each wrong annotation", documents, async (specform) => {
  const output = await specform(1, "test wrong.json");
  for (const [name, [, symptom]] of Object.entries(WRONG)) {
    const result = output.match(new RegExp(`test_${name}: .*`))?.[0] ?? "";
    assert.match(result, /FAILED/, output);
    const failure = output.split(/^error: /m).find((text) => text.startsWith(`test_${name} failed`));
    assert.match(result + failure, symptom as RegExp);
  }
});

inFolder("the mock agrees where the document allows the annotation", documents, async (specform) => {
  assert.match(await specform(0, "test right.json"), /6 of 6 resources passed/);
});
