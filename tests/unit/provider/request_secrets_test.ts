/** What the diagnostics of a request are cleared of. */
import assert from "node:assert/strict";
import { RequestSecrets } from "../../../src/provider/request_secrets.ts";

const string = { kind: "string" };
const strings = { kind: "map", element: string };
const type = {
  kind: "object",
  attributes: [
    { name: "config", type: strings },
    { name: "vault", type: strings, sensitive: true, secret: true },
    { name: "pin_wo", type: string, writeOnly: true, secret: true },
  ],
};
const config = { config: { clientSecret: "hush", "use.token": "true" }, vault: { name: "v" }, pin_wo: "77" };

const rows = [
  ["a credential of the provider", "id is t0ken-1", "id is (sensitive)"],
  ["a write-only argument", "77 of 177", "(sensitive) of 177"],
  ["a secret in a map, but no flag", "hush is true", "(sensitive) is true"],
  ["a key of a sensitive map, in a path only", 'vault["name"] has no name', 'vault["(sensitive)"] has no name'],
  ["what a response issued", "not issued-1, nor issued-2", "not (sensitive), nor (sensitive)"],
];

for (const [name, detail, expected] of rows) {
  Deno.test(`a diagnostic loses ${name}`, async () => {
    const secrets = new RequestSecrets([{ type, values: [config] }], () => ["t0ken-1"]);
    const response = { headers: new Headers({ "x-token": "issued-1" }), body: () => ({ api_key: "issued-2" }) };
    await secrets.watching({ call: () => response }).call({}, {}, { secrets: [] });
    assert.equal(secrets.diagnostics([{ severity: "error", summary: "", detail }])[0].detail, expected);
  });
}
