/** What errors and the log show, and what they never do. */
import assert from "node:assert/strict";
import { acceptance, array, collection, content, crud, object, string } from "../../harness/mod.ts";

const secret = { ...string, "x-speakeasy-param-sensitive": true };

acceptance("with TF_LOG=TRACE no secret appears anywhere, and errors still explain", (api) => {
  const issued = { session_token: "CANARY-issued", note: "use CANARY-issued" };
  collection(api, "/things", { respond: (item) => ({ ...item, ...issued }) });
  api.on("POST /things", async ({ json, headers, target }, next) => {
    if (json.name === "good") return { ...await next(), headers: { "set-cookie": "s=CANARY-cookie" } };
    const echo = [json.key, btoa(`x${json.key}`), headers.authorization, headers["x-gate"], target].join(" ");
    const bodies = {
      plain: { error: `bad key ${echo}` },
      problem: { title: "Invalid", detail: "name is taken", status: 400 },
      marked: { message: "generic", faults: [{ why: "too big" }, { why: "too red" }] },
    };
    return { status: 400, headers: { "x-request-id": `r-${json.name}` }, json: bodies[json.name] };
  });
  const schema = object({ "name!": string, key: secret });
  const failure = object({ faults: array(object({ why: { ...string, "x-speakeasy-error-message": true } })) });
  const document = crud({ schema }, {
    components: {
      securitySchemes: { bearer: { type: "http", scheme: "bearer" }, pass: { type: "apiKey", in: "query", name: "k" } },
    },
    security: [{ bearer: [], pass: [] }],
  });
  document.paths["/things"].post.responses[400] = content(failure);
  const config = (...names) =>
    names.map((name) => `resource "test_thing" "${name}" {\n name = "${name}"\n key = "CANARY key/+<&"\n}`).join("\n");
  const check = ({ log, run }) => {
    assert.doesNotMatch(log + run.stdout + run.stderr, /CANARY|Q0FOQVJZ|NBTkFS|DQU5BUl/);
    assert.match(log, /> authorization: \(sensitive\)/);
    assert.match(log, /> \{.*"name":"good"/);
    assert.match(log, /< \{.*"session_token":"\(sensitive\)"/);
  };
  return {
    document,
    built: true,
    env: { TF_LOG: "TRACE", TEST_BEARER: "CANARY-bearer", TEST_PASS: "CANARY query&" },
    provider: `http_headers = { X-Gate = "CANARY-gate" }`,
    steps: [{
      config: config("good", "plain", "problem", "marked"),
      error: [
        /POST \/things answered 400 \(request id r-plain\): bad key \(sensitive\) .* \/things\?k=\(sensitive\)/,
        /\(request id r-problem\): name is taken/,
        /\(request id r-marked\): too big; too red/,
      ],
      check,
    }, { config: config("good") }],
  };
});
