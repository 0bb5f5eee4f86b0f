/** Annotations that break a resource which shares a list, a collection or settings with others. */
import { array, collection, content, type Node, object, string } from "../../harness/mod.ts";
import { bodyOf, brokenSuite, responseOf, STEP } from "./suite.ts";

const NONE = { 204: { description: "Done." } };
const IGNORE = "x-speakeasy-ignore";

brokenSuite("objects that are read from a list", {
  // A page has one object, and the newest comes first. Each is a copy of the oldest, which is somebody else's.
  serve(api, path) {
    const held = collection(api, path, { store: (item) => ({ ...item, zone: "north", template_id: "theirs" }) });
    held.set("theirs", { id: "theirs", name: "Theirs", zone: "north", template_id: "none" });
    api.on(`GET ${path}`, ({ target }) => {
      const start = Number(/after=(\d+)/.exec(target)?.[1] ?? 0);
      const next = start + 1 < held.size ? String(start + 1) : null;
      return { json: { items: [...held.values()].reverse().slice(start, start + 1), next, previous: null } };
    });
    return held;
  },
  paths(entity) {
    const shown = object({ id: string, name: string, zone: string, template_id: string }, {
      "x-speakeasy-entity": entity,
    });
    const cursor = { type: ["string", "null"] };
    return {
      "": {
        post: {
          [STEP]: `${entity}#create`,
          requestBody: content(object({ "name!": string })),
          responses: { 201: content(shown) },
        },
        get: {
          [STEP]: { "terraform-resource": `${entity}#read` },
          parameters: [{ name: "after", in: "query", schema: string }],
          "x-speakeasy-pagination": {
            type: "cursor",
            inputs: [{ name: "after", in: "parameters", type: "cursor" }],
            outputs: { results: "$.items", nextCursor: "$.next" },
          },
          responses: { 200: content(object({ items: array(shown), next: cursor, previous: cursor })) },
        },
      },
      "/{id}": {
        delete: {
          [STEP]: `${entity}#delete`,
          parameters: [{ name: "id", in: "path", required: true, schema: string }],
          responses: NONE,
        },
      },
    };
  },
  faults: {
    "paging ends before the object's page": {
      edit: ({ "": all }) => all.get["x-speakeasy-pagination"].outputs.nextCursor = "$.previous",
      test: ["empty plan", /a refresh does not find/],
    },
    "nothing tells the item from the others": {
      edit({ "": all }) {
        const { id, name } = responseOf(all.get).properties.items.items.properties;
        id[IGNORE] = name[IGNORE] = true;
      },
      check: /nothing tells its item from the others/,
    },
    "the item is matched by a value that others have too": {
      edit: ({ "/{id}": item }) => item.delete.parameters[0]["x-speakeasy-match"] = "zone",
      check: /is sent zone in place of the id/,
      test: ["create", /lists 2 items with the object's zone/],
    },
    "the delete of an item goes to another": {
      edit: ({ "/{id}": item }) => item.delete.parameters[0]["x-speakeasy-match"] = "template_id",
      check: /is sent template_id in place of the id/,
      test: ["clean-up", /DELETE \S+ was not sent/],
    },
  },
});

brokenSuite("elements of a shared collection", {
  // A DELETE without a body removes every element.
  serve(api, path) {
    const held = new Map<string, Node>([["theirs", { name: "theirs" }]]);
    const elementsOf = (json) => json as { name: string }[];
    api.on(`GET ${path}`, () => ({ json: [...held.values()] }));
    api.on(
      `POST ${path}`,
      ({ json }) => (elementsOf(json ?? []).forEach((one) => held.set(one.name, one)), { status: 204 }),
    );
    api.on(`DELETE ${path}`, ({ json }) => {
      for (const { name } of elementsOf(json ?? [...held.values()])) held.delete(name);
      return { status: 204 };
    });
    return held;
  },
  paths(entity) {
    const elements = content(array(object({ "name!": string })));
    const requestBody = { ...elements, required: true };
    return {
      "": {
        post: { [STEP]: `${entity}#create`, requestBody, responses: NONE },
        get: { [STEP]: `${entity}#read`, responses: { 200: elements } },
        delete: { [STEP]: `${entity}#delete`, requestBody, responses: NONE },
      },
    };
  },
  args: ["--include-shared"],
  faults: {
    "the delete goes without its body": {
      edit: ({ "": all }) => delete all.delete.requestBody,
      check: /No read of \w+ refreshes/,
    },
    "the membership has no read": {
      edit: ({ "": all }) => delete all.get[STEP],
      check: /has no read/,
    },
  },
});

brokenSuite("settings", {
  // A PUT replaces them all.
  serve(api, path) {
    const held = new Map<string, Node>([["settings", { mode: "open", fields: ["name", "mail"] }]]);
    api.on(`GET ${path}`, () => ({ json: held.get("settings") }));
    api.on(`PUT ${path}`, ({ json }) => ({ json: held.set("settings", json as Node).get("settings") }));
    return held;
  },
  paths(entity) {
    const settings = content(object({ "mode!": string, fields: array(string) }, { "x-speakeasy-entity": entity }));
    return {
      "": {
        put: { [STEP]: `${entity}#create,update`, requestBody: settings, responses: { 200: settings } },
        get: { [STEP]: `${entity}#read`, responses: { 200: settings } },
      },
    };
  },
  args: ["--include-shared"],
  faults: {
    "one configured field erases the others": {
      edit: ({ "": all }) => bodyOf(all.put).properties.fields["x-speakeasy-terraform-ignore"] = true,
      check: /a PUT that lacks fields/,
    },
  },
});
