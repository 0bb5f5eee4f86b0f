/** A plain API with each kind of attribute that edition 2 changes, and one configuration of it in both editions. */
import {
  type Api,
  array,
  boolean,
  collection,
  content,
  integer,
  type Node,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const nullable = (schema: Node) => ({ ...schema, type: [schema.type, "null"] });
const inPath = (name: string) => ({ name, in: "path", required: true, schema: string });
const body = (schema: Node) => ({ requestBody: { required: true, ...content(schema) } });
const NO_CONTENT = { responses: { 204: { description: "Done." } } };
const VERSION_HEADER = { name: "X-Api-Version", in: "header", schema: string };

function crudAt(path: string, create: Node, response: Node, update = create): Node {
  const parameters = [VERSION_HEADER];
  return {
    [path]: { parameters, post: { ...body(create), responses: { 201: content(response) } } },
    [`${path}/{id}`]: {
      parameters: [inPath("id"), ...parameters],
      get: { responses: { 200: content(response) } },
      patch: { ...body(update), responses: { 200: content(response) } },
      delete: NO_CONTENT,
    },
  };
}

const related = object({ id: integer, name: string });
const idOrObject = { oneOf: [integer, ref("Brief")] };
const host = { oneOf: [{ ...string, pattern: "^[a-z.]+$" }, { ...string, maxLength: 0 }] };
const anything = { anyOf: [string, integer, boolean, array({})] };
const rules = {
  ...array(object({ port: { anyOf: [integer, { type: "number" }] }, note: nullable(string) })),
  format: "set",
};
const written = {
  name: string,
  note: nullable(string),
  password: { ...string, writeOnly: true },
  state: { ...string, enum: ["hot", "cold"] },
  shed: integer,
  keeper: idOrObject,
  helpers: array(idOrObject),
  host,
  rules,
};
const read = object({
  id: string,
  name: string,
  note: nullable(string),
  state: object({ value: string, label: string }),
  shed: related,
  keeper: related,
  helpers: array(related),
  host,
  rules,
});
const timer = (mode: string) => ({ when: { anyOf: [ref(`Every-${mode}`), ref("Cron")] }, value: anything });

/** The document, without an edition. */
export const POTTERY = openapi({
  ...crudAt("/kilns", { oneOf: [ref("KilnRequest"), array(ref("KilnRequest"))] }, read, object(written)),
  ...crudAt("/ovens", object(written), read),
  ...crudAt(
    "/timers",
    object({ ...timer("Input"), label: {} }),
    object({ id: string, ...timer("Output"), label: string }),
  ),
  ...crudAt(
    "/virtual-chassis",
    { oneOf: [ref("ChassisRequest"), array(ref("ChassisRequest"))] },
    ref("VirtualChassis"),
    ref("ChassisRequest"),
  ),
  "/staff/{person}/badges": {
    parameters: [inPath("person"), VERSION_HEADER],
    post: { ...body(array(ref("Badge"))), ...NO_CONTENT },
    get: { responses: { 200: content(array(ref("Badge"))) } },
    delete: { ...body(array(ref("Badge"))), ...NO_CONTENT },
  },
}, {
  components: {
    schemas: {
      "KilnRequest": { ...object(written), required: ["name"] },
      "Brief": object({ "name!": string }),
      "Every-Input": object({ "seconds!": integer }),
      "Every-Output": object({ "seconds!": integer }),
      "Cron": object({ "cron!": string }),
      "ChassisRequest": object({ "name!": string }),
      "VirtualChassis": object({ id: string, name: string }),
      "Badge": object({ name: string }),
    },
  },
});

function expanded({ password: _, state, shed, keeper, helpers, ...item }: Node): Node {
  const objectOf = (id?: number) => id && { id, name: `number ${id}` };
  return {
    ...item,
    name: item.name.toLowerCase(),
    state: { value: state, label: state.toUpperCase() },
    shed: objectOf(shed),
    keeper: objectOf(keeper),
    helpers: helpers?.toSorted().map(objectOf),
  };
}

/** What the server holds, by collection. Somebody else has granted the badge `vault`. */
export function servePottery(api: Api) {
  const badges = new Set(["vault"]);
  const names = (json: unknown) => (json as Node[]).map(({ name }) => name);
  api.on("GET /staff/ann/badges", () => ({ json: [...badges].map((name) => ({ name })) }));
  api.on("POST /staff/ann/badges", ({ json }) => (names(json).forEach((name) => badges.add(name)), {}));
  api.on("DELETE /staff/ann/badges", ({ json }) => (names(json).forEach((name) => badges.delete(name)), {}));
  const collections = {
    kilns: collection(api, "/kilns", { respond: expanded }),
    ovens: collection(api, "/ovens", { respond: expanded }),
    timers: collection(api, "/timers"),
    chassis: collection(api, "/virtual-chassis"),
  };
  return { ...collections, badges };
}

// The server returns the name in lower case and the helpers in order, and neither is drift.
const COMMON = `name = "Big"\nnote = "first"\npassword = "CANARY"\nstate = "hot"\nshed = 3`;
const FIRST_INPUTS = `${COMMON}
  keeper = { integer = 7 }
  helpers = [{ integer = 9 }, { integer = 8 }]
  host = { str = "a.test" }
  rules = [{ port = { integer = 80 }, note = "web" }, { port = { integer = 22 }, note = "shell" }]`;
const SECOND_INPUTS = `${COMMON}
  keeper = 7
  helpers = [9, 8]
  host = "a.test"
  rules = [{ port = 80, note = "web" }, { port = 22, note = "shell" }]`;

export const FIRST_CONFIG = `
resource "test_kiln" "a" {\nx_api_version = "1"\nkiln_request = {\n${FIRST_INPUTS}\n}\n}
resource "test_oven" "a" {\n${FIRST_INPUTS}\n}
resource "test_timer" "a" {
  when  = { every_input = { seconds = 600 } }
  value = { str = "123" }
  label = jsonencode("tea")
}
resource "test_virtual_chassi" "a" { chassis_request = { name = "rack" } }
resource "test_staff_badge" "a" {
  person       = "ann"
  request_body = [{ name = "door" }]
}`;

export const SECOND_CONFIG = `
resource "test_kiln" "a" {\n${SECOND_INPUTS}\n}
resource "test_oven" "a" {\n${SECOND_INPUTS}\n}
resource "test_timer" "a" {
  when  = { every = { seconds = 600 } }
  value = jsonencode("123")
  label = "tea"
}
resource "test_virtual_chassis" "a" { name = "rack" }
moved {
  from = test_virtual_chassi.a
  to   = test_virtual_chassis.a
}
resource "test_staff_badge" "a" {
  person = "ann"
  badges = [{ name = "door" }]
}`;
