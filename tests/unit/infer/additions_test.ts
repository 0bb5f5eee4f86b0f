/** Edition 1 gains the resources that later rules find, and keeps every type that it had. */
import assert from "node:assert/strict";
import { auditSteps } from "../../../src/compile/annotations/audit_steps.ts";
import { compile } from "../../../src/compile/compile.ts";
import { Context } from "../../../src/compile/context.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { array, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "./support.ts";

const ref = (name: string): Node => ({ $ref: `#/components/schemas/${name}` });

function infer(paths: Node, schemas: Node) {
  const inferred = inferOverlay(projectOf(openapi(paths, { components: { schemas } })));
  return { ...inferred, ...compile(inferred.project) };
}

/** A collection whose key only the later rules find. */
const collectionOf = (path: string, schema: string): Node => ({
  [path]: { post: op(object({ title: string })) },
  [`${path}/{pk}`]: { parameters: [parameter("pk")], get: op(undefined, ref(schema)), delete: op() },
});

const Rule = object({ id: string, title: string });

Deno.test("a new resource shares its name with the data source of its read, which stays as it was", () => {
  const paths = collectionOf("/rules", "Rule");
  const { model, problems, skipped } = infer(paths, { Rule });
  const { "/rules": _create, ...withoutCreate } = paths;
  assert.deepEqual(model.dataSources, infer(withoutCreate, { Rule }).model.dataSources);
  assert.deepEqual(Object.keys(model.dataSources), ["test_rule"]);
  assert.deepEqual(model.resources.test_rule.keys.map(({ name }) => name), ["id"]);
  assert.deepEqual([problems.filter(({ severity }) => severity !== "notice"), skipped], [[], []]);
});

Deno.test("a new resource gives way to a released one of its name", () => {
  const Shelf = object({ slug: string, title: string });
  const { model } = infer({
    "/slugs/{id}": { patch: op(object({ title: string })), get: op(undefined, ref("Slug")) },
    "/shelves/slug/{slug}": { put: op(ref("Shelf")), get: op(undefined, ref("Shelf")), delete: op() },
  }, { Shelf, Slug: Rule });
  const paths = Object.values(model.resources).map(({ create }) => create[0].operation.path);
  assert.deepEqual(paths.toSorted(), ["/shelves/slug/{slug}", "/slugs/{id}"]);
  assert.equal(model.resources.test_slug.create[0].operation.path, "/shelves/slug/{slug}");
});

Deno.test("a released resource that writes by an operation on a list is named", () => {
  const patch = op(array(object({ op: string, path: string })));
  const onItem = { get: op(undefined, ref("Rule")), put: op(ref("Rule")), delete: op() };
  const { hampered } = infer({
    "/add-rules": { post: op(array(ref("Rule"))) },
    "/rules": { post: op(ref("Rule")) },
    "/rules/{id}": onItem,
    "/robots": { post: op(ref("Rule"), ref("Rule")) },
    "/robots/{id}": { ...onItem, patch },
    "/sound": { post: op(ref("Rule"), ref("Rule")) },
    "/sound/{id}": onItem,
  }, { Rule });
  assert.deepEqual(hampered, ["rule is created by POST /add-rules"]);
});

Deno.test("a new resource that would change a released type is left out, and the others are added", () => {
  // Its secret would become sensitive in the data source too, and an output of that would fail.
  const Login = object({ id: string, title: string, credentials: array(object({ value: string })) });
  const { model, skipped } = infer({ ...collectionOf("/logins", "Login"), ...collectionOf("/rules", "Rule") }, {
    Rule,
    Login,
  });
  assert.deepEqual(Object.keys(model.resources), ["test_rule"]);
  assert.doesNotMatch(JSON.stringify(model.dataSources.test_login), /sensitive/);
  assert.match(skipped.find(({ operation }) => operation === "POST /logins")!.reason, /only edition 2 has it/);
});

Deno.test("a resource beside the data source of its name is not taken for a misspelling", () => {
  const context = new Context(infer(collectionOf("/rules", "Rule"), { Rule }).project);
  auditSteps(context);
  assert.deepEqual(context.problems, []);
});

Deno.test("objects that the API can create are not taken over in place of that", () => {
  const key = { ...parameter("id"), schema: { anyOf: [{ ...string, format: "uuid" }, string] } };
  const { resources } = infer({
    "/rules": { post: op(object({ title: string }), ref("Rule")) },
    "/rules/{id_or_name}": {
      parameters: [{ ...key, name: "id_or_name" }],
      get: op(undefined, ref("Rule")),
      patch: op(object({ title: string }), ref("Rule")),
      delete: op(),
    },
  }, { Rule });
  assert.deepEqual(resources, []);
});
