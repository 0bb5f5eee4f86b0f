/** No log, error or warning shows a secret, and they all stay readable. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, map, object, string } from "../../harness/mod.ts";

const A = "test_thing.a";
const sensitive = { "x-speakeasy-param-sensitive": true };
const secret = { ...string, ...sensitive };
const thing = (body) => `resource "test_thing" "a" {\n${body}\n}`;
const foreign = () => ({ id: "theirs", name: "theirs" });

/** All that the provider said. Terraform's own plan shows whatever is not sensitive. */
const said = ({ run, log }) => [...run.errors, ...run.warnings, log].map((one) => JSON.stringify(one)).join("\n");

acceptance("param-sensitive: false ends the guess from a name, so a cleared value is drift", (api) => {
  const things = collection(api, "/things");
  things.set("theirs", foreign());
  const plain = { ...string, "x-speakeasy-param-sensitive": false };
  const ours = () => [...things.values()].find(({ name }) => name === "a");
  return {
    document: crud({ schema: object({ name: string, tls_secret: plain, hosts: array(object({ ca_secret: plain })) }) }),
    steps: [{
      config: thing(`name = "a"\ntls_secret = "web-tls"\nhosts = [{ ca_secret = "web-ca" }]`),
    }, {
      before: () => Object.assign(ours(), { tls_secret: null, hosts: [{}] }),
      actions: { [A]: "update" },
      check: () => {
        assert.deepEqual([ours().tls_secret, ours().hosts], ["web-tls", [{ ca_secret: "web-ca" }]]);
        assert.deepEqual(things.get("theirs"), foreign());
      },
    }],
  };
});

acceptance("a list or an object named like credentials is a secret, which a response may withhold", (api) => {
  const things = collection(api, "/things", { respond: ({ credentials: _, api_key: __, ...rest }) => rest });
  things.set("theirs", foreign());
  api.on("POST /things", { status: 400, json: { message: "password 9911 is under 8 long" } }, { times: 1 });
  const credentials = array(object({ type: string, value: string }));
  const config = thing(`credentials = [{ type = "password", value = "9911" }]\napi_key = { value = "CANARY" }`);
  return {
    document: crud({ schema: object({ credentials, api_key: object({ value: string }) }) }),
    steps: [{ config, error: /password \(sensitive\) is under 8 long/ }, {
      warning: false,
      check: () => assert.deepEqual([...things.values()][1].credentials, [{ type: "password", value: "9911" }]),
    }],
  };
});

acceptance("a warning masks what the log would, before it cuts, and names the annotation that ends the diff", (api) => {
  const things = collection(api, "/things", {
    respond: (item) => ({
      ...item,
      note: `${"-".repeat(190)} ${item.pin}`,
      config: { ...item.config, clientSecret: { was: "CANARY-old" } },
      link: "https://a.test/?sig=CANARY-sig&page=2",
      dsn: "postgres://app:CANARY-new@db",
      owner: `CANARY-bearer ${item.config?.clientSecret}`,
    }),
  });
  things.set("theirs", foreign());
  const changed = (text) => ({ note: text, link: text, dsn: text, owner: text });
  const document = (text) =>
    crud({ schema: object({ pin: secret, config: map(string), ...changed(text) }) }, {
      components: { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
      security: [{ bearer: [] }],
    });
  return {
    document: document(string),
    provider: `bearer = "CANARY-bearer"`,
    steps: [{
      config: thing(`pin = "CANARY-pin-that-lies-across-the-cut"
        config = { clientSecret = "CANARY-map", "use.refresh.token" = "true" }
        note = "n"\nlink = "l"\ndsn = "postgres://app:CANARY-dsn@db/x"\nowner = "true"`),
      check: (result) => {
        assert.doesNotMatch(said(result), /CANARY/);
        assert.match(said(result), /owner was sent as .{1,4}true.*x-speakeasy-ignore: true.*writeOnly: true/);
        assert.match(said(result), /- \(sensitive\)…/);
        assert.match(said(result), /sig=\(sensitive\)&page=2/);
      },
      diff: { [A]: "update" },
    }, {
      document: document({ ...string, writeOnly: true }),
      before: () => Object.assign([...things.values()][1], { note: "other" }),
    }],
  };
});

acceptance("a secret is masked however an echo encodes it", (api) => {
  const things = collection(api, "/things");
  things.set("theirs", foreign());
  const inHex = (text, write) => text.replace(/[^\w]/g, (one) => write(one.charCodeAt(0).toString(16)));
  const html = (text) => inHex(text, (hex) => `&#x${hex};`);
  const json = (text) => inHex(text, (hex) => hex === "2f" ? "\\/" : `\\u${hex.padStart(4, "0")}`);
  const url = (text) => encodeURIComponent(text).replaceAll("*", "%2a");
  api.on("POST /things", ({ json: { word } }) => {
    const echoes = [url(word), url(url(word)), html(word), html(html(word)), json(word), url(json(html(word)))];
    return { status: 400, body: `bad ${echoes.join(" | ")} | ${btoa(url(word))} | CANARY@url` };
  }, { times: 1 });
  return {
    document: crud({ schema: object({ word: secret }) }),
    provider: `server_url = "${api.url.replace("//", "//ann:CANARY%40url@")}"`,
    steps: [{
      config: thing(`word = "CANARY*@'/é x"`),
      error: /answered 400: bad (\(sensitive\) \| ){7}\(sensitive\)$/m,
      check: (result) => assert.doesNotMatch(said(result), /CANARY/),
    }, { check: () => assert.equal([...things.values()][1].word, "CANARY*@'/é x") }],
  };
});

acceptance("a secret that only the read declares is masked in the create's response, and after it", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, doorCode: "CANARY-door" }) });
  things.set("theirs", foreign());
  api.on("GET /things/{id}", { status: 400, json: { message: "CANARY-door is not active yet" } }, { times: 1 });
  const document = crud({ schema: object({ name: string }) });
  const read = crud({ schema: object({ name: string }), response: object({ name: string, doorCode: secret }) });
  document.paths["/things/{id}"].get = read.paths["/things/{id}"].get;
  const check = (result) => {
    assert.doesNotMatch(said(result), /CANARY/);
    assert.match(result.log, /"doorCode":"\(sensitive\)"/);
  };
  return {
    document,
    steps: [
      { config: thing(`name = "a"`), error: /\(sensitive\) is not active yet/, check },
      { state: { [A]: { door_code: "CANARY-door" } }, check },
    ],
  };
});

acceptance("a Basic user name that is the key is masked, and its stand-in password only as a word", (api) => {
  const things = collection(api, "/things");
  things.set("theirs", foreign());
  api.on("POST /things", { status: 403, json: { message: "expired key CANARY, see x-docs" } }, { times: 1 });
  return {
    document: crud({ schema: object({ name: string }) }, {
      components: { securitySchemes: { basic: { type: "http", scheme: "basic" } } },
      security: [{ basic: [] }],
    }),
    provider: `username = "CANARY"\npassword = "x"`,
    steps: [{
      config: thing(`name = "a"`),
      error: /answered 403: expired key \(sensitive\), see x-docs/,
      check: (result) => assert.doesNotMatch(said(result), /CANARY/),
    }, { check: () => assert.equal(things.size, 2) }],
  };
});
