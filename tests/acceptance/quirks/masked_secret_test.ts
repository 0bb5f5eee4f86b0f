import { object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const password = { ...string, format: "password" };
const login = (key, host) => `key = "${key}"\nhost = "${host}"`;

nested("masked secret: a mask is never stored or sent, and a token issued once survives", {
  schema: object({ key: string, "host!": string, token: { ...string, readOnly: true } }),
  respond: (leaf, { method }) => Object.assign(leaf, { key: "****" }, method === "POST" ? { token: "t1" } : {}),
  steps: [
    { config: login("k1", "h"), sent: { key: "k1", host: "h" }, state: { key: "k1", token: "t1" }, warning: false },
    { ...STILL_CLEAN, drift: (leaf) => leaf.key = "rotated", state: { key: "k1", token: "t1" } },
    { config: login("k2", "h"), sent: { key: "k2", host: "h" }, state: { key: "k2", token: "t1" } },
    { drift: (leaf) => leaf.host = "x", sent: { key: "k2", host: "h" }, state: { key: "k2", token: "t1" } },
    { config: `host = "h"`, reimport: true, sent: false, state: { key: null, token: null } },
  ],
});

nested("masked secret: masks that show a part are not stored, even after a rotation or an import", {
  schema: object({ "host!": string, stars: password, dots: password, key: string }),
  respond: (leaf) =>
    Object.assign(leaf, {
      stars: `sk_***${leaf.stars.slice(-4)}`,
      dots: `sk_...${leaf.dots.slice(-4)}`,
      key: `****${leaf.key.slice(-4)}`,
    }),
  steps: [
    { config: `host = "h"\nstars = "sk_live1111"\ndots = "sk_live1111"\nkey = "live1111"`, warning: false },
    {
      ...STILL_CLEAN,
      drift: (leaf) => leaf.stars = leaf.dots = "sk_live2222",
      state: { stars: "sk_live1111", dots: "sk_live1111", key: "live1111" },
    },
    { config: `host = "h"`, reimport: true, sent: false, state: { stars: null, dots: null, key: null } },
  ],
});

const settings = { host: "h", password: "p1", logins: [{ api_key: "k1" }] };
const embedded = { host: "h", password: "p2" };

nested("masked secret: kept inside JSON, while one that is returned in clear can drift", {
  schema: object({ settings: {}, text: string, clear: password }),
  respond(leaf) {
    leaf.settings = { host: leaf.settings.host, logins: [{ api_key: "****" }] };
    leaf.text = leaf.text.replace("p2", "****");
  },
  steps: [
    {
      config: `settings = jsonencode(${JSON.stringify(settings)})
        text = jsonencode(${JSON.stringify(embedded)})
        clear = "c1"`,
      sent: { settings, text: JSON.stringify(embedded), clear: "c1" },
    },
    STILL_CLEAN,
    { drift: (leaf) => leaf.clear = "c2", sent: { settings, text: JSON.stringify(embedded), clear: "c1" } },
    { drift: (leaf) => leaf.settings.host = "x", command: "plan", action: "update" },
  ],
});
