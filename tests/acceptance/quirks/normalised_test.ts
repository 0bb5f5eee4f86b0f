import { array, map, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const schema = object({
  host: string,
  url: string,
  hosts: array(string),
  aliases: map(string),
  when: { ...string, format: "date-time" },
  address: { ...string, format: "ipv6" },
  extra: {},
});
const spelt = {
  host: "Web.Example.com.",
  url: " https://example.com/a/ ",
  hosts: ["B.example.", "A.example."],
  aliases: { k: "C.example." },
  when: "2030-01-01T01:00:00+01:00",
  address: "2001:DB8:0:0:0:0:0:1",
  extra: `{ "b": 1.0, "a": 2 }`,
};
const hcl = (values) => Object.entries(values).map(([name, value]) => `${name} = ${JSON.stringify(value)}`).join("\n");
const tidy = (text) => text.trim().toLowerCase().replace(/[./]$/, "");
const store = (leaf) =>
  Object.assign(leaf, {
    host: tidy(leaf.host),
    url: tidy(leaf.url),
    hosts: leaf.hosts.map(tidy).sort(),
    aliases: { k: tidy(leaf.aliases.k) },
    when: new Date(leaf.when).toISOString(),
    address: "2001:db8::1",
  });

for (const [method, silent] of [["put", false], ["patch", true]] as const) {
  nested(`the configured spelling of a normalised value is kept (${method})`, {
    schema,
    store,
    method,
    silent,
    steps: [
      { config: hcl(spelt), state: spelt, warning: false },
      { ...STILL_CLEAN, state: spelt },
      { name: "a third value", drift: (leaf) => leaf.host = "WEB.example.com", action: "update", warning: false },
      { name: "another instant", drift: (leaf) => leaf.when = "2030-01-01T01:00:00Z", action: "update" },
      {
        name: "an edit of case alone",
        config: hcl({ ...spelt, host: "WEB.Example.com." }),
        sent(position) {
          const { hosts, ...others } = { ...spelt, host: "WEB.Example.com.", extra: { a: 2, b: 1 } };
          return method === "patch" && position === "root" ? others : { hosts, ...others };
        },
      },
      STILL_CLEAN,
    ],
  });
}

nested("a remote change of case is drift when no write was normalised", {
  schema,
  steps: [{ config: `host = "Web"` }, { drift: (leaf) => leaf.host = "web", sent: { host: "Web" } }],
});

nested("any other rewrite is a mismatch", {
  schema,
  store: (leaf) => leaf.host += ".internal",
  steps: [{
    config: `host = "web"`,
    warning: /host[^]*"web"[^]*"web.internal"|"web.internal"[^]*"web"/,
    diff: "update",
  }],
});

nested("another spelling of the same instant sends nothing", {
  schema,
  steps: [{ config: `when = "${spelt.when}"` }, { config: `when = "2030-01-01T00:00:00Z"`, sent: false }, STILL_CLEAN],
});

nested("a value normalised only in reads comes clean after one repair", {
  schema: object({ host: string }),
  respond: (leaf, { method }) => method === "GET" && (leaf.host = tidy(leaf.host)),
  steps: [{ config: `host = "Web."`, diff: "update" }, { sent: { host: "Web." } }, STILL_CLEAN],
});

nested("a spelling is still kept after drift that went away, and after an edit beside it", {
  schema,
  store: (leaf) => leaf.host = tidy(leaf.host),
  steps: [
    { config: `host = "Web."` },
    { config: `host = "Web."\nurl = "u"`, state: { host: "Web." } },
    { drift: (leaf) => leaf.host = "other", command: "refresh", diff: "update" },
    { drift: (leaf) => leaf.host = "web", state: { host: "Web." } },
  ],
});
