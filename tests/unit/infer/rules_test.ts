import assert from "node:assert/strict";
import { Context } from "../../../src/compile/context.ts";
import { responseFields, responseList } from "../../../src/infer/envelope.ts";
import { sourceOfOtherKey, sourceOfOwnKey } from "../../../src/infer/key_source.ts";
import { operationsWithRoles } from "../../../src/infer/operation.ts";
import { type Role, routeOf } from "../../../src/infer/route.ts";
import { array, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation, projectOf } from "./support.ts";

const ROUTES: [name: string, method: string, path: string, operationId: string, segments: string, role: Role][] = [
  ["the method gives the role", "DELETE", "/things/{id}.json", "", "things/{}", "delete"],
  ["a verb may follow a colon", "POST", "/things/{id}:delete", "", "things/{}", "delete"],
  ["an unknown word after a colon is an action", "POST", "/things/{id}:cancel", "", "things/{}", "other"],
  ["an unknown word after a dot is no verb", "GET", "/things.csv", "", "things.csv", "read"],
  ["a verb may begin the last segment", "POST", "/updateThing", "", "thing", "patch"],
  ["without POST, some verbs begin nouns", "GET", "/read-replicas", "", "read-replicas", "read"],
  ["a GET writes nothing", "GET", "/things/create", "", "things", "other"],
  ["the operation id overrides POST", "POST", "/things", "things.list", "things", "list"],
  ["a PUT that is named create stays a put", "PUT", "/things", "createThing", "things", "put"],
  ["a PUT that is named delete deletes", "PUT", "/things", "deleteThing", "things", "delete"],
];

for (const [name, method, path, operationId, segments, role] of ROUTES) {
  Deno.test(`route: ${name}`, () => {
    const route = routeOf(method, path, operationId);
    assert.deepEqual([route.segments.join("/"), route.role], [segments, role]);
  });
}

const KEYS: [name: string, key: string, paths: string[], asOwnKey?: string, asOtherKey?: string][] = [
  ["the same name wins", "thing_id", ["id", "thing_id"], "thing_id", "thing_id"],
  ["the last word may be a nested field", "owner_id", ["id", "owner.id"], "owner.id", "owner.id"],
  ["an object's name stands for its key", "owner", ["owner.id", "owner.login"], "owner.login", "owner.login"],
  ["a prefix may be dropped", "api_key_id", ["id", "key_id"], "key_id", undefined],
  ["the noun may be the prefix", "code", ["thing_code"], "thing_code", undefined],
  ["the noun alone prefers a readable name", "thing", ["id", "name"], "name", undefined],
  ["an identifier may be any key", "identifier", ["name", "uuid"], "uuid", undefined],
  ["a chosen key is never an issued one", "slug", ["id", "name"], "name", undefined],
  ["keys may be under metadata", "name", ["metadata.name"], "metadata.name", undefined],
  ["any other word is not guessed at", "region", ["id", "name"], undefined, undefined],
];

for (const [name, key, paths, asOwnKey, asOtherKey] of KEYS) {
  Deno.test(`key source: ${name}`, () => {
    const holder = { noun: "thing", paths };
    assert.deepEqual([sourceOfOwnKey(key, holder), sourceOfOtherKey(key, holder)], [asOwnKey, asOtherKey]);
  });
}

const sized = object({ size: string });
const withId = object({ id: string });

/** Responses of `GET /things`, with the fields of the object in each and the path of its list. */
const ENVELOPES: [name: string, response: Node, fields: string[], list?: string[]][] = [
  ["a wrapper may stand beside metadata", object({ data: sized, meta: sized }), ["size"], undefined],
  ["a wrapper may hold a list", object({ data: array(sized), next: string }), ["size"], ["data"]],
  ["content may be named after the route", object({ new_thing: sized }), ["size"], undefined],
  ["sole content with an id is the object", object({ other: withId }), ["id"], undefined],
  ["sole content without an id is a field", object({ other: sized }), ["other"], undefined],
  ["the object may stand beside other content", object({ thing: withId, token: string }), ["id"], undefined],
  ["what has a name is no envelope", object({ thing: withId, name: string }), ["thing", "name"], undefined],
  ["a sole list may have any name", object({ rows: array(sized) }), ["rows"], ["rows"]],
  ["among lists, the name decides", object({ tags: array(string), things: array(sized) }), ["tags", "things"], [
    "things",
  ]],
  ["what has an id is no list", object({ id: string, items: array(sized) }), ["id", "items"], undefined],
];

for (const [name, response, fields, list] of ENVELOPES) {
  Deno.test(`envelope: ${name}`, () => {
    const context = new Context(projectOf(openapi({ "/things": { get: operation(undefined, response) } })));
    const [read] = operationsWithRoles(context);
    assert.deepEqual(responseFields(context, read).map((field) => field.name), fields);
    assert.deepEqual(responseList(context, read)?.path, list);
  });
}
