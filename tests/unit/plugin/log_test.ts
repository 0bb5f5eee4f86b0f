import assert from "node:assert/strict";
import { createLog } from "../../../src/plugin/log.ts";

function written(env: Record<string, string>) {
  const levels: string[] = [];
  const log = createLog(new Map(Object.entries(env)), (line) => levels.push(JSON.parse(line)["@level"]));
  for (const level of ["trace", "info", "error"] as const) log(level, "two\nlines");
  return levels;
}

Deno.test("the log follows TF_LOG_PROVIDER, then TF_LOG", () => {
  assert.deepEqual(written({}), []);
  assert.deepEqual(written({ TF_LOG: "INFO" }), ["info", "error"]);
  assert.deepEqual(written({ TF_LOG: "json" }), ["trace", "info", "error"]);
  assert.deepEqual(written({ TF_LOG: "trace", TF_LOG_PROVIDER: "warn" }), ["error"]);
  assert.deepEqual(written({ TF_LOG: "trace", TF_LOG_PROVIDER: "off" }), []);
});
