import { array, integer, map, object, string, UNKNOWN } from "../../harness/mod.ts";
import { isElement, nested, STILL_CLEAN } from "./nesting.ts";

const schema = object({
  "name!": string,
  note: { type: ["string", "null"] },
  mode: { ...string, default: "fast" },
  tags: array(string),
  labels: map(string),
  opts: object({ level: integer }, { nullable: true }),
  ttl: integer,
});
const full = `name = "a"\nnote = "n"\nmode = "slow"\ntags = ["x"]\nlabels = { a = "1", b = "2" }\nopts = { level = 1 }`;
const rest = { name: "a", mode: "fast", labels: { a: "1" } };

for (const [method, silent] of [["put", false], ["patch", false], ["patch", true]] as const) {
  nested(`a value removed from configuration is cleared (${method}${silent ? ", 204" : ""})`, {
    schema,
    method,
    silent,
    store: (leaf) => leaf.ttl ??= 300,
    steps: [{ config: full }, {
      drift: (leaf) => leaf.ttl = 60,
      config: `name = "a"\nnote = null\nlabels = { a = "1" }`,
      action: "update",
      sent: (at) =>
        method === "put" || isElement(at)
          ? { ...rest, ttl: 60 }
          : { ...rest, note: null, tags: [], opts: null, labels: { a: "1", b: null } },
      state: { note: null, mode: "fast", tags: null, opts: null, labels: { a: "1" }, ttl: 60 },
      warning: false,
    }, STILL_CLEAN],
  });

  nested(`a removed value goes back to the server's choice (${method}${silent ? ", 204" : ""})`, {
    schema: object({ "name!": string, ttl: { type: ["integer", "null"] }, size: { type: ["integer", "null"] } }),
    response: object({ "name!": string, "ttl!": integer, size: integer }),
    method,
    silent,
    store: (leaf) => Object.assign(leaf, { ttl: 300, size: 1, ...leaf }),
    steps: [{ config: `name = "a"\nttl = 5\nsize = 9` }, {
      config: `name = "a"`,
      planned: { ttl: UNKNOWN },
      state: { ttl: 300 },
      stored: { name: "a", ttl: 300, size: 1 },
    }, STILL_CLEAN],
  });
}

nested("a value is cleared that was configured as the server had already filled it", {
  schema: object({ "name!": string, note: string }),
  steps: [
    { config: `name = "a"` },
    { drift: (leaf) => leaf.note = "n", config: `name = "b"\nnote = "n"` },
    { config: `name = "b"`, sent: { name: "b" } },
  ],
});

nested("a server that will not clear a value is reported", {
  schema: object({ "name!": string, note: string }),
  method: "patch",
  store: (leaf) => leaf.note ??= "n",
  steps: [{ config: `name = "a"\nnote = "n"` }, { config: `name = "a"`, warning: /note/ }, STILL_CLEAN],
});

nested("a value that no update accepts is reported when removed", {
  schema: object({ "name!": string, zone: string }),
  update: object({ "name!": string }),
  steps: [{ config: `name = "a"\nzone = "z"` }, { config: `name = "a"`, warning: /cannot clear[^]*zone/, sent: false }],
});

nested("a PATCH clears a whole map, a key of free-form JSON and a field of an object", {
  schema: object({ labels: map(string), extra: {}, opts: object({ level: integer, note: string }) }),
  method: "patch",
  steps: [{ config: `labels = { a = "1" }\nextra = jsonencode({ a = 1, b = 2 })\nopts = { level = 1, note = "n" }` }, {
    config: `extra = jsonencode({ a = 1 })\nopts = { level = 1 }`,
    sent: (at) =>
      isElement(at)
        ? { extra: { a: 1 }, opts: { level: 1 } }
        : { labels: { a: null }, extra: { a: 1, b: null }, opts: { level: 1, note: "" } },
    warning: false,
  }, STILL_CLEAN],
});

nested("a value that turns out to be null at apply time is cleared", {
  schema: object({ "name!": string, note: string }),
  steps: [`"n"`, "null"].map((note, turn) => ({
    config: `name = "a"\nnote = terraform_data.late.output.note`,
    beside: `resource "terraform_data" "late" { input = { note = ${note} } }`,
    sent: turn ? { name: "a" } : { name: "a", note: "n" },
  })),
});
