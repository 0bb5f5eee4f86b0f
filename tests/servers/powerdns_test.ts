/** `examples/powerdns`, built from the document that a real PowerDNS server publishes, against that server. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { acceptance, ROOT, UNKNOWN } from "../harness/mod.ts";
import { startPowerDns } from "./powerdns.ts";

const API_KEY = "CANARY-api-key";
const [ZONE, KEY] = ["powerdns_zone.example", "powerdns_tsig_key.transfer"];
const SECRET = btoa("a key of our own choosing");

const example = (file: string) => Deno.readTextFileSync(join(ROOT, "examples/powerdns", file));

acceptance("zones and TSIG keys live and die on a real PowerDNS server", async (api) => {
  const server = await startPowerDns(API_KEY);
  api.defer(server.close);
  api.forward(`${server.url}/api/v1`);
  Deno.env.set("POWERDNS_API_KEY", API_KEY);

  const first = example("main.tf").slice(example("main.tf").indexOf("resource "));
  const second = first.replace('"web"', '"mail"\n masters = ["192.0.2.2", "192.0.2.1"]')
    .replace('"hmac-sha256"', `"hmac-sha256"\n key = "${SECRET}"`);
  const renamed = second.replace('= "transfer"', '= "Axfr"');
  const cleared = renamed.replace(/account .*\n.*masters .*/, "");
  const imported = cleared.replace(/nameservers .*/, "");
  const zone = () => server.call("GET", "/zones/example.test.");
  return {
    name: "powerdns",
    built: true,
    env: { POWERDNS_API_KEY: API_KEY },
    files: {
      "gen.yaml": example("gen.yaml"),
      "overlay.yaml": example("overlay.yaml"),
      ".speakeasy/workflow.yaml": example(".speakeasy/workflow.yaml").replace("http://127.0.0.1:8081", server.url),
    },
    steps: [{
      name: "create",
      config: first,
      warning: false,
      state: { [ZONE]: { id: "example.test.", master_tsig_key_ids: ["transfer."] }, [KEY]: { key: /^[\w+/=]{20,}$/ } },
      check: ({ log, state }) => {
        for (const secret of [API_KEY, String(state.resources[KEY].key)]) assert.ok(!log.includes(secret));
      },
    }, {
      name: "update",
      config: second,
      warning: false,
      actions: { [ZONE]: "update", [KEY]: "update" },
      check: async () => {
        assert.equal((await zone()).account, "mail");
        assert.equal((await server.call("GET", "/tsigkeys/transfer.")).key, SECRET);
      },
    }, {
      name: "drift",
      before: async () => {
        await server.call("PUT", "/zones/example.test.", { account: "intruder" });
        await server.call("PUT", "/tsigkeys/transfer.", { key: btoa("rotated") });
      },
      actions: { [ZONE]: "update", [KEY]: "update" },
      check: async () => assert.equal((await zone()).account, "mail"),
    }, {
      name: "a rename gives the key a new id, which the zone follows",
      config: renamed,
      planned: { [KEY]: { id: UNKNOWN } },
      actions: { [ZONE]: "update", [KEY]: "update" },
      check: async () => assert.equal((await server.call<unknown[]>("GET", "/tsigkeys")).length, 1),
    }, {
      name: "removed values are cleared, although this PUT keeps what it is not sent",
      config: cleared,
      warning: false,
      check: async () => assert.deepEqual([(await zone()).account, (await zone()).masters], ["", []]),
    }, {
      name: "import a key",
      import: { address: KEY, id: "Axfr." },
      writes: [],
    }, {
      name: "import a zone",
      config: imported,
      import: { address: ZONE, id: "example.test." },
      writes: [],
    }, {
      name: "remote deletion, and data sources",
      before: () => server.call("DELETE", "/zones/example.test."),
      config: `${imported}\ndata "powerdns_zones" "all" { depends_on = [${ZONE}] }`,
      state: { "data.powerdns_zones.all": { "data.0.name": "example.test." } },
    }],
    destroy: {
      check: async () =>
        assert.deepEqual([await server.call("GET", "/zones"), await server.call("GET", "/tsigkeys")], [[], []]),
    },
  };
});
