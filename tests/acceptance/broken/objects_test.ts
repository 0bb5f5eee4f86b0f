/** Annotations that choose the wrong operation or key, or take an object to be gone. */
import { array, boolean, collection, content, object, string } from "../../harness/mod.ts";
import { brokenSuite, moveStep, responseOf, STEP } from "./suite.ts";

const MATCH = "x-speakeasy-match";
const NONE = { 204: { description: "Done." } };
const issued = { ...string, readOnly: true };
const inPath = (name: string) => [{ name, in: "path", required: true, schema: string }];
const input = object({ "name!": string, note: string, paused: boolean });

brokenSuite("objects with issued ids", {
  // Each object is a copy of a template, which is an object too. The collection has bulk operations.
  serve(api, path) {
    const template = { id: "theirs", name: "Theirs" };
    const store = (item) => ({ ...item, template_id: template.id, template, status: "starting", seen_at: null });
    const held = collection(api, path, { store });
    held.set(template.id, store(template));
    api.on(`GET ${path}/{id}`, async ({ params: { id } }, next) => {
      const answer = await next();
      // A new object has started by its second read.
      if (id !== template.id) Object.assign(held.get(id) ?? {}, { status: "active", seen_at: "2030-01-01" });
      return answer;
    });
    api.on(`DELETE ${path}`, () => (held.clear(), { status: 204 }));
    api.on(`PATCH ${path}`, ({ json }) => (held.forEach((item) => Object.assign(item, json)), { status: 204 }));
    api.on(`POST ${path}/bulk`, ({ json }) => {
      for (const item of json as never[]) held.set(`b${held.size}`, store({ ...item as object, id: `b${held.size}` }));
      return { status: 204 };
    });
    api.on(`POST ${path}/{id}/restart`, { status: 204 });
    return held;
  },
  paths(entity) {
    const shown = object({
      id: issued,
      ...input.properties as object,
      template_id: issued,
      template: object({ id: string, name: string }, { readOnly: true }),
      status: issued,
      seen_at: issued,
    }, { "x-speakeasy-entity": entity });
    const responses = { 200: content(shown) };
    return {
      "": {
        get: { responses: { 200: content(array(shown)) } },
        post: { [STEP]: `${entity}#create`, requestBody: content(input), responses: { 201: content(shown) } },
        patch: { requestBody: content(object({ note: string, paused: boolean })), responses: NONE },
        delete: { responses: NONE },
      },
      "/bulk": { post: { requestBody: content(array({ ...input, "x-speakeasy-entity": entity })), responses: NONE } },
      "/{id}": {
        get: { [STEP]: `${entity}#read`, parameters: inPath("id"), responses },
        put: { [STEP]: `${entity}#update`, parameters: inPath("id"), requestBody: content(input), responses },
        patch: { parameters: inPath("id"), requestBody: content(object({ paused: boolean })), responses },
        delete: { [STEP]: `${entity}#delete`, parameters: inPath("id"), responses: NONE },
      },
      "/{id}/restart": { post: { parameters: inPath("id"), responses: NONE } },
    };
  },
  faults: {
    "the key is another object's": {
      edit: ({ "/{id}": item }) =>
        ["get", "put", "delete"].map((one) => item[one].parameters[0][MATCH] = "template_id"),
      test: ["create", /same template_id|shows none of the names/],
    },
    "the delete goes to another object": {
      edit: ({ "/{id}": item }) => item.delete.parameters[0][MATCH] = "template_id",
      check: /DELETE \S+ is sent template_id in place of the id/,
      test: ["destroy", /DELETE \S+ was not sent/],
    },
    "the update goes to another object": {
      edit: ({ "/{id}": item }) => item.put.parameters[0][MATCH] = "template_id",
      check: /PUT \S+ is sent template_id in place of the id/,
      test: ["update", /PUT \S+ was not sent/],
    },
    "the entity is marked on a nested object": {
      edit({ "": all, "/{id}": item }, entity) {
        for (const schema of [all.post, item.get, item.put].map(responseOf)) {
          delete schema["x-speakeasy-entity"];
          schema.properties.template["x-speakeasy-entity"] = entity;
        }
      },
      test: ["create", /shows none of the names that were sent/],
    },
    "the key is a field that only looks like one": {
      edit: ({ "/{id}": item }) => ["get", "put", "delete"].map((one) => item[one].parameters[0][MATCH] = "name"),
      check: /is sent name, although the API issues id/,
    },
    "the delete is that of the whole collection": {
      edit: ({ "": all, "/{id}": item }) => moveStep(item.delete, all.delete),
      check: /does not say which \w+ is meant/,
      test: ["create", /Nothing was written, because DELETE/],
    },
    "the update is that of the whole collection": {
      edit: ({ "": all, "/{id}": item }) => moveStep(item.put, all.patch),
      check: /does not say which \w+ is meant/,
      test: ["create", /Nothing was written, because PATCH/],
    },
    "the create is a bulk operation that returns no key": {
      edit({ "": all, "/bulk": bulk }) {
        moveStep(all.post, bulk.post);
        // The provider would find the object in the list.
        all.get["x-speakeasy-ignore"] = true;
      },
      test: ["create", /outside state/],
    },
    "a bulk update is taken for a singleton": {
      edit({ "": all, "/{id}": item }, entity) {
        for (const operation of [all.post, item.put, item.delete]) delete operation[STEP];
        moveStep(item.get, all.get);
        all.patch[STEP] = `${entity}#create,update`;
      },
      check: /PATCH \S+ does not say which/,
    },
    "an action is taken for a resource": {
      edit({ "": all, "/{id}": item, "/{id}/restart": restart }) {
        for (const operation of [item.get, item.put, item.delete]) delete operation[STEP];
        moveStep(all.post, restart.post);
      },
      check: /has no read/,
    },
    "a narrow update is chosen over one that covers the object": {
      edit: ({ "/{id}": item }) => moveStep(item.put, item.patch),
      check: /A change to name.*note replaces \w+, although PUT/,
    },
    "a live object is taken for soft-deleted": {
      edit: ({ "/{id}": item }) => responseOf(item.get).properties.seen_at["x-speakeasy-soft-delete-property"] = true,
      test: ["empty plan", /a refresh does not find/],
    },
    "a live state is taken for gone": {
      edit: ({ "/{id}": item }) => responseOf(item.get).properties.status["x-specform-gone"] = ["active"],
      test: ["empty plan", /a refresh does not find/],
    },
    "an outage is taken for a deletion": {
      edit: ({ "/{id}": item }) => item.get["x-speakeasy-entity-missing-codes"] = [503],
      check: /takes 503 to mean that its object is gone/,
    },
  },
});

brokenSuite("objects with chosen names", {
  // A PUT creates or replaces. The read of a deleted object is forbidden.
  serve(api, path) {
    const held = new Map([["theirs", { name: "theirs", note: "Theirs" }]]);
    const deleted = new Set<string>();
    api.on(`PUT ${path}/{name}`, ({ params: { name }, json }) => (
      { json: held.set(name, { ...json as { note: string }, name }).get(name) }
    ));
    api.on(`GET ${path}/{name}`, ({ params: { name } }) => (
      held.has(name) ? { json: held.get(name) } : { status: deleted.has(name) ? 403 : 404, json: {} }
    ));
    api.on(`DELETE ${path}/{name}`, ({ params: { name } }) => (held.delete(name), deleted.add(name), { status: 204 }));
    return held;
  },
  paths(entity) {
    const responses = { 200: content(object({ name: string, note: string }, { "x-speakeasy-entity": entity })) };
    return {
      "/{name}": {
        parameters: inPath("name"),
        put: { [STEP]: `${entity}#create,update`, requestBody: content(object({ "note!": string })), responses },
        get: { [STEP]: `${entity}#read`, "x-speakeasy-entity-missing-codes": [403], responses },
        delete: { [STEP]: `${entity}#delete`, responses: NONE },
      },
    };
  },
  faults: {
    "an object that exists is overwritten, and later deleted": {
      edit: ({ "/{name}": item }) => item.put["x-specform-if-exists"] = "adopt",
      check: /overwrites an object that exists without a word/,
    },
    "a new key makes a second object": {
      edit: ({ "/{name}": item }) => item.parameters[0]["x-speakeasy-param-force-new"] = false,
      check: /A change to name of \w+ is planned in place/,
    },
    "the status of a deleted object is not known": {
      edit: ({ "/{name}": item }) => item.get["x-speakeasy-entity-missing-codes"] = [409],
      test: ["gone", /403/],
    },
    "the read is ignored": {
      edit: ({ "/{name}": item }) => item.get["x-speakeasy-ignore"] = true,
      check: /has no read/,
    },
  },
});
