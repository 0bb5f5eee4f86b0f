import { array, integer, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const readOnly = { ...string, readOnly: true };
const fields = {
  "name!": string,
  "kind!": { ...string, const: "disk" },
  mode: { ...string, default: "fast" },
  extras: array(string),
  ttl: integer,
  etag: readOnly,
  opts: object({ level: integer, checksum: readOnly }),
};
const base = { kind: "disk", mode: "fast", opts: { level: 1 } };

for (const method of ["put", "patch"] as const) {
  nested(`requests hold only what their operation takes (${method})`, {
    schema: object({ ...fields, seed: string }),
    update: object({ ...fields, reason: string }),
    response: object({ ...fields, owner: string }),
    method,
    store(leaf) {
      Object.assign(leaf, { ttl: 300, ...leaf, etag: "e", owner: "o", undocumented: 1 });
      leaf.opts.checksum = "c";
    },
    steps: [{
      config: `name = "a"\nseed = "s"\nopts = { level = 1 }`,
      sent: { ...base, name: "a", seed: "s" },
    }, {
      drift: (leaf) => leaf.ttl = 60,
      config: `name = terraform_data.late.output\nseed = "s"\nopts = { level = 1 }`,
      beside: `resource "terraform_data" "late" { input = "b" }`,
      sent: { ...base, name: "b", ...method === "put" ? { ttl: 60 } : {} },
      state: { ttl: 60, owner: "o" },
    }, STILL_CLEAN],
    positions: ["root", "object", "map", "union"],
  });

  nested(`editing an element keeps what the server filled, and sends nothing read-only (${method})`, {
    schema: object(fields),
    method,
    positions: ["list", "set"],
    store: (leaf) => Object.assign(leaf, { ttl: 300, ...leaf, etag: "e", opts: { ...leaf.opts, checksum: "c" } }),
    steps: [{ config: `name = "a"\nopts = { level = 1 }`, sent: { ...base, name: "a" } }, {
      drift: (leaf) => leaf.ttl = 60,
      config: `name = "a"\nopts = { level = 2 }`,
      sent: { ...base, name: "a", opts: { level: 2 }, ttl: 60 },
    }],
  });
}

nested("a PATCH leaves out what the server filled inside a configured object, or filled whole", {
  schema: object({ "name!": string, opts: object({ level: integer, gzip: string }), extras: array(string) }),
  method: "patch",
  store: (leaf) => Object.assign(leaf, { extras: ["x"], opts: { ...leaf.opts, gzip: "on" } }),
  positions: ["root", "object", "map", "union"],
  steps: [1, 2].map((level) => ({
    config: `name = "a"\nopts = { level = ${level} }`,
    sent: { name: "a", opts: { level } },
  })),
});

nested("a field that only a create takes is not sent again in an element", {
  schema: object({ "name!": string, seed: string, ttl: integer }),
  update: object({ "name!": string, ttl: integer }),
  store: (leaf) => leaf.seed = "s",
  steps: [1, 2].map((ttl, turn) => ({
    config: `name = "a"\nseed = "s"\nttl = ${ttl}`,
    action: turn ? "update" : "create",
    sent: turn ? { name: "a", ttl } : { name: "a", seed: "s", ttl },
  })),
});
