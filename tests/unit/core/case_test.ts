import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pascalCase, snakeCase } from "../../../src/compile/wasm.ts";

Deno.test("snakeCase splits words as Terraform names do", () => {
  const cases = {
    BeeHive: "bee_hive",
    disableSNIRouting: "disable_sni_routing",
    userIDs: "user_ids",
    allowedIPsByZone: "allowed_ips_by_zone",
    AWSAsset: "aws_asset",
    roleARNs: "role_arns",
    SSOIsOn: "sso_is_on",
    listAPIsByID: "list_apis_by_id",
    ec2KeyPair: "ec2_key_pair",
    traceId128bit: "trace_id128bit",
    useV2API: "use_v2_api",
    stage_2: "stage_2",
    __id_: "id",
    $link: "dollar_link",
    "x5t#S256": "x5t_number_s256",
    "filter[a.b]/c-d e": "filter_a_b_c_d_e",
    "Größe": "grosse",
    "cafe\u0301Été": "cafe_ete",
    "名前": "u540d_u524d",
    "--": "",
  };
  assert.deepEqual(Object.keys(cases).map(snakeCase), Object.values(cases));
});

Deno.test("pascalCase joins adjacent acronyms", () => {
  const cases = {
    ApiHttpDataset: "apihttp_dataset",
    ApiAwsThing: "api_aws_thing",
    ApiMsThing: "api_ms_thing",
    "AWS S3 Staging": "awss3_staging",
    "OAuth 2.0": "o_auth20",
    "System ID (SID)": "system_idsid",
  };
  assert.deepEqual(Object.keys(cases).map((name) => snakeCase(pascalCase(name))), Object.values(cases));
  assert.equal(pascalCase("user_id"), "UserID");
});

Deno.test("any text gives legal names, and snakeCase is idempotent", async () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.stringMatching(/^[aAsS1_É]*$/));
  await fc.assert(
    fc.property(text, (name) => {
      const snake = snakeCase(name);
      assert.match(snake, /^([a-z0-9]+(_[a-z0-9]+)*)?$/);
      assert.equal(snakeCase(snake), snake);
      assert.equal(pascalCase(name).toLowerCase(), snake.replaceAll("_", ""));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
