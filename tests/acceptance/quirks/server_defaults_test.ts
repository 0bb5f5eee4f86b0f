import { boolean, integer, object, string, UNKNOWN } from "../../harness/mod.ts";
import { isElement, nested, STILL_CLEAN } from "./nesting.ts";

const schema = object({
  "name!": string,
  ttl: integer,
  mode: { ...string, default: "fast" },
  opts: object({ gzip: boolean, level: integer }),
  status: { ...string, readOnly: true },
});
const store = (leaf) => {
  leaf.ttl ??= 300;
  leaf.opts = { gzip: false, ...leaf.opts };
  leaf.status ??= "starting";
};

for (const [method, silent] of [["put", false], ["patch", true]] as const) {
  nested(`what the server fills is kept and is no drift (${method})`, {
    schema,
    store,
    method,
    silent,
    steps: [{
      config: `name = "a"`,
      planned: { ttl: UNKNOWN, opts: UNKNOWN, status: UNKNOWN, mode: "fast" },
      sent: { name: "a", mode: "fast" },
      state: { ttl: 300, opts: { gzip: false, level: null }, status: "starting" },
    }, {
      ...STILL_CLEAN,
      drift: (leaf) => Object.assign(leaf, { status: "ready", ttl: 60, opts: { gzip: true } }),
      state: { status: "ready", ttl: 60, "opts.gzip": true },
    }, {
      name: "a declared default drifts",
      drift: (leaf) => leaf.mode = "slow",
      action: "update",
      planned: { mode: "fast", ttl: 60, "opts.gzip": true },
      sent: (at) => ({
        name: "a",
        mode: "fast",
        ...method === "put" || isElement(at) ? { ttl: 60, opts: { gzip: true } } : {},
      }),
    }, {
      name: "a sibling of a filled field is configured",
      config: `name = "a"\nopts = { level = 3 }`,
      state: { ttl: 60, opts: { gzip: true, level: 3 } },
    }],
  });
}

nested("keys that the server adds to free-form JSON are ignored", {
  schema: object({ "name!": string, extra: {} }),
  store(leaf) {
    leaf.extra.revision = 1;
    leaf.extra.deep.added = true;
    leaf.extra.rows[0].id = 7;
  },
  steps: [
    {
      config: `name = "a"\nextra = jsonencode({ deep = { k = 1 }, rows = [{ a = 1 }] })`,
      sent: { name: "a", extra: { deep: { k: 1 }, rows: [{ a: 1 }] } },
      warning: false,
    },
    { ...STILL_CLEAN, drift: (leaf) => leaf.extra.later = "x" },
    {
      drift: (leaf) => leaf.extra.deep.k = 2,
      action: "update",
      sent: { name: "a", extra: { deep: { k: 1 }, rows: [{ a: 1 }] } },
    },
  ],
});

nested("a value unknown at plan time does not reset what the server filled", {
  schema: object({ "name!": string, note: string, ttl: integer }),
  store: (leaf) => leaf.ttl ??= 300,
  steps: ["x", "y"].map((input, turn) => ({
    config: `name = "a"\nnote = terraform_data.late.output`,
    beside: `resource "terraform_data" "late" { input = "${input}" }`,
    drift: turn ? (leaf) => leaf.ttl = 60 : undefined,
    stored: { name: "a", note: input, ttl: turn ? 60 : 300 },
  })),
});

nested("an object unknown as a whole at plan time keeps what the server filled in it", {
  schema: object({ opts: object({ gzip: boolean, level: integer }) }),
  store: (leaf) => leaf.opts.gzip ??= false,
  steps: [1, 2].map((level, turn) => ({
    config: `opts = terraform_data.late.output`,
    beside: `resource "terraform_data" "late" { input = { level = ${level} } }`,
    drift: turn ? (leaf) => leaf.opts.gzip = true : undefined,
    stored: { opts: { level, gzip: Boolean(turn) } },
  })),
});

nested("a default declared inside an object that the server filled is no diff", {
  schema: object({ "name!": string, opts: object({ gzip: { ...boolean, default: true }, level: integer }) }),
  store: (leaf) => leaf.opts ??= { level: 1 },
  steps: [{ config: `name = "a"`, sent: { name: "a" } }, STILL_CLEAN, { config: `name = "b"`, warning: false }],
});
