import { integer, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const mode = (title, fields = {}) => object({ "mode!": { ...string, const: title }, ...fields }, { title });
const auth = { oneOf: [mode("none"), mode("key", { "key!": string }), mode("pair", { "key!": string, user: string })] };
const schema = object({ "auth!": auth, port: { oneOf: [integer, string] } });

nested("union variant: the chosen one is sent alone, and a remote switch is drift", {
  schema,
  steps: [
    {
      config: `auth = { pair = { key = "k", user = "u" } }\nport = { integer = 80 }`,
      sent: { auth: { mode: "pair", key: "k", user: "u" }, port: 80 },
    },
    {
      config: `auth = { none = {} }\nport = { str = "80" }`,
      action: "update",
      planned: { "auth.pair": null, "port.integer": null },
      sent: { auth: { mode: "none" }, port: "80" },
    },
    STILL_CLEAN,
    {
      drift: (leaf) => leaf.auth = { mode: "key", key: "k" },
      action: "update",
      sent: { auth: { mode: "none" }, port: "80" },
    },
    { drift: (leaf) => leaf.auth = { mode: "saml" }, command: "plan", action: "update", warning: /variant/ },
  ],
});

nested("union variant: exactly one is set, judged once values are known", {
  schema,
  steps: [
    { config: `auth = { none = {}, key = { key = "k" } }`, command: "plan", error: /only one of none, key/ },
    { config: `auth = {}`, command: "plan", error: /must set one of none, key, pair/ },
    {
      config: `auth = {
        none = terraform_data.open.output ? {} : null
        key = terraform_data.open.output ? null : { key = "k" }
      }`,
      beside: `resource "terraform_data" "open" { input = false }`,
      sent: { auth: { mode: "key", key: "k" } },
    },
  ],
});

const source = (title, extra) => object({ "url!": string, [extra]: string }, { title });

nested("union variant: without a discriminator the prior one wins a tie, else the best fit", {
  schema: object({ "source!": { oneOf: [source("git", "branch"), source("web", "etag")] } }),
  steps: [
    { config: `source = { web = { url = "u" } }`, sent: { source: { url: "u" } } },
    { ...STILL_CLEAN, state: { "source.git": null, "source.web.url": "u" } },
    {
      command: "refresh",
      drift: (leaf) => leaf.source.branch = "main",
      state: { "source.web": null, "source.git.branch": "main" },
      diff: "update",
    },
  ],
});

nested("union variant: a PATCH that switches variant sends none of the old fields", {
  schema,
  method: "patch",
  // The server drops what the new variant does not have.
  store({ auth }) {
    if (auth.mode !== "pair") delete auth.user;
    if (auth.mode === "none") delete auth.key;
  },
  steps: [
    { config: `auth = { pair = { key = "k", user = "u" } }` },
    {
      config: `auth = { key = { key = "k" } }`,
      sent: { auth: { mode: "key", key: "k" } },
      state: { "auth.pair": null },
    },
    { config: `auth = { none = {} }`, sent: { auth: { mode: "none" } }, state: { "auth.key": null } },
  ],
});
