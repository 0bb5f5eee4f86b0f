import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { join } from "node:path";
import { acceptance, collection, ROOT, run } from "../../harness/mod.ts";

const read = (name: string) => Deno.readTextFileSync(join(ROOT, "examples/custom", name));

acceptance("examples/custom type-checks, builds and applies", async (api) => {
  const checked = await run(Deno.execPath(), ["check", "examples/custom/specform.ts"], { cwd: ROOT });
  assert.equal(checked.code, 0, checked.stderr);
  collection(api, "/mailboxes", { store: (item) => ({ ...item, address: String(item.address).toLowerCase() }) });
  collection(api, "/aliases");
  const config = read("main.tf");
  return {
    name: "mail",
    built: true,
    document: read("openapi.yaml"),
    files: { "specform.ts": read("specform.ts"), "alias.ts": read("alias.ts") },
    provider: `signing_key = "key-of-test"`,
    steps: [{
      config,
      state: {
        "mail_mailbox.sales": { address: "Sales@Example.com", label: "sales" },
        "mail_alias.orders": { address: "orders@example.com" },
        "data.mail_usage.all": { total_quota: 20 },
      },
      check: () => {
        const signature = createHmac("sha256", "key-of-test").update("POST /mailboxes").digest("hex");
        assert.equal(new Headers(api.requests[0].headers).get("x-signature"), signature);
      },
    }, {
      config: config.replace("20", "10"),
      state: { "mail_mailbox.sales": { id: "2" }, "mail_alias.orders": { id: "2" } },
    }, { config: config.replace("Sales@", "Sales"), command: "plan", error: /needs a domain/ }],
  };
});
