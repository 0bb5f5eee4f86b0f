import { array, boolean, integer, map, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const stored = { name: "a", bucket: "a", size: 1, on: true, tags: ["x"], labels: { k: "v" }, extra: { k: 1 } };
const config =
  `name = "a"\nbucket = "a"\nsize = 1\non = true\ntags = ["x"]\nlabels = { k = "v" }\nextra = jsonencode({ k = 1 })`;
const fields = { "name!": string, bucket: string, size: integer, on: boolean, tags: array(string) };
const schema = object({ ...fields, labels: map(string), extra: {} });
const changes = { bucket: "b", size: 0, on: false, tags: ["y"], labels: { k: "v", more: "w" }, extra: { k: 2 } };

for (const method of ["put", "patch"] as const) {
  nested(`every configured leaf that changes or vanishes is seen and restored (${method})`, {
    schema,
    method,
    steps: [
      { config, sent: stored },
      {
        drift: (leaf) => Object.assign(leaf, structuredClone(changes)),
        command: "refresh",
        state: { ...changes, extra: `{"k":2}` },
        diff: "update",
      },
      { action: "update", stored },
      {
        drift: (leaf) => Object.keys(changes).map((key) => delete leaf[key]),
        command: "refresh",
        state: Object.fromEntries(Object.keys(changes).map((key) => [key, null])),
        diff: "update",
      },
      { action: "update", stored },
      {
        drift: (leaf) => delete leaf.extra.k,
        action: "update",
        stored,
      },
      {
        drift: (leaf) => delete leaf.labels.k,
        action: "update",
        stored,
      },
      STILL_CLEAN,
    ],
  });
}

nested("only secrets and unreadable fields are carried over unchecked", {
  schema: object({ "name!": string, seed: string, password: { ...string, format: "password" }, note: string }),
  response: object({ "name!": string, password: { ...string, format: "password" }, note: string }),
  respond: (leaf) => delete leaf.seed && delete leaf.password,
  steps: [{ config: `name = "a"\nseed = "s"\npassword = "p"\nnote = "n"`, warning: false }, STILL_CLEAN, {
    drift: (leaf) => delete leaf.note,
    action: "update",
    sent: { name: "a", seed: "s", password: "p", note: "n" },
  }],
});

nested("ignore_changes leaves a remote change alone, also through an update", {
  schema: object(fields),
  positions: ["root", "object", "map", "union", "list"],
  steps: [`name = "a"`, `name = "b"`].map((name, turn) => ({
    config: `${name}\nbucket = "a"`,
    meta: (prefix) => `lifecycle { ignore_changes = [${prefix.replace(".0", "[0]").replace(".k", `["k"]`)}bucket] }`,
    drift: turn ? (leaf) => leaf.bucket = "b" : undefined,
    sent: turn ? { name: "b", bucket: "b" } : { name: "a", bucket: "a" },
  })),
});

nested("drift is seen in a resource that was imported, and in its configured free-form JSON", {
  schema,
  steps: [{ config }, { reimport: true, sent: false }, {
    drift: (leaf) => delete leaf.on,
    action: "update",
    stored,
  }, { drift: (leaf) => leaf.extra.k = 2, action: "update", stored }],
});
