/** Which parts of a text are masked, one row for each rule. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { basicSecrets, secretsInUrl } from "../../../src/api/basic_auth.ts";
import { MASK, Masker, redact } from "../../../src/api/log/redact.ts";

/** The secrets, the text, and what is shown, with `#` for a mask. */
const rows = [
  [["hunter2*@x"], "/a/hunter2%2A%40x/b", "/a/#/b"],
  [["a b+c d"], "k=a+b%2Bc+d&n=1", "k=#&n=1"],
  [["it's/é€ÿ"], "it&#x27;s\\/\\u00e9€ÿ it&#39;s&sol;&eacute;&euro;&yuml; it%27s/%E9€ÿ", "# # #"],
  [["pass😀é"], "pass\\ud83d\\ude00\\xc3\\xa9 pass%F0%9F%98%80%C3%A9 pass&#128512;é", "# # #"],
  [['a"b<c>d'], 'a\\\\\\"b&amp;lt;c%253Ed', "#"],
  [["50%41&off"], "50%41\\u0026off", "#"],
  [["hunter2"], `Basic ${btoa("ann:hunter2")}.`, "Basic YW5uO#."],
  [["pässwörd"], new TextEncoder().encode("pässwörd").toBase64({ alphabet: "base64url" }), "#"],
  [["hunter2\n"], "not hunter2.", "not #."],
  [["abcdef1", "def1ghi"], "abcdef1ghi", "#"],
  [["x"], "expired x-id: x, a%20x", "expired x-id: #, a%20#"],
  [["1"], "401 from 10.0.0.1 after 1.5 s: not 1.", "401 from 10.0.0.1 after 1.5 s: not #."],
  [["9911"], "pin-9911 of 199110", "pin-# of 199110"],
  [["secret"], "client_secret of the secretary is secret", "client_secret of the secretary is #"],
  [["Hunter2é"], "HUNTER2É hunter2é Hunter2e\u0301", "# # #"],
  [["o'clock😀"], "'o''clock😀' o'clock\xf0\x9f\x98\x80", "'#' #"],
  [["correct-horse-battery-staple"], "'correct-hor...ery-staple' correct-horse… corr...aple", "'#...#' #… corr...aple"],
  [["Secret"], "the secret is Secret", "the secret is #"],
  [["sensitive"], "(sensitive) sensitive", "# #"],
  [["", " "], "a b &#x110000; &nothing; %zz \\q", "a b &#x110000; &nothing; %zz \\q"],
];

Deno.test("a message that is no JSON hides the values of secret names", () => {
  const text = `<a><signing>k1</signing></a> {'password': 'k 2', 'n': 'x'} token="k3" /x?api_key=k4&n=1 token: expired`;
  assert.equal(
    new Masker([], ["signing"]).message(text).replaceAll(MASK, "#"),
    `<a><signing>#</signing></a> {'password': '#', 'n': 'x'} token="#" /x?api_key=#&n=1 token: expired`,
  );
});

for (const [secrets, text, expected] of rows) {
  Deno.test(`redact: ${text}`, () => assert.equal(redact(text, secrets).replaceAll(MASK, "#"), expected));
}

Deno.test("a secret is masked under any nesting of escapes", () => {
  const escaping = (write) => (text) => text.replace(/[^\w]/g, (one) => write(one.charCodeAt(0)));
  const encoder = fc.constantFrom(
    encodeURIComponent,
    (text) => JSON.stringify(text).slice(1, -1),
    (text) => text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("'", "&#x27;"),
    escaping((code) => `&#${code};`),
    escaping((code) => `\\u${code.toString(16).padStart(4, "0")}`),
  );
  const middle = fc.string({ unit: fc.constantFrom(..."\\\"'%&#;+ /é\nn41", "&amp;") });
  fc.assert(
    fc.property(middle, fc.array(encoder, { maxLength: 3 }), (text, encoders) => {
      const secret = `HUSH${text}ZZ`;
      const echo = encoders.reduce((encoded, encode) => encode(encoded), secret);
      assert.equal(redact(`a ${echo} b`, [secret]), `a ${MASK} b`);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("a secret that lies across the cut is masked whole", () => {
  assert.equal(redact("is hunter%32 and more", ["hunter2"], { limit: 6 }), `is ${MASK}`);
});

Deno.test("a large text of nested escapes takes a bounded number of passes", () => {
  const text = `%${"25".repeat(200_000)} ${"\\".repeat(200_000)} ${"x".repeat(200_000)} hunter2`;
  assert.ok(redact(text, ["hunter2", "x"]).endsWith(`xx ${MASK}`));
});

Deno.test("a masker learns a credential's value and a short declared secret, but no label", () => {
  const masker = new Masker([], ["pin"]);
  masker.json({ credentials: [{ type: "password", value: "hunter2" }], pin: 9911, dsn: "pg://app:opensesame@db" });
  assert.equal(masker.text("password hunter2 9911 opensesame"), `password ${MASK} ${MASK} ${MASK}`);
});

Deno.test("a user name is a secret only when it is the credential", () => {
  const pairs = [["KEY", ""], ["KEY", "x"], ["4f9a0c77e1b2", "api_token"], ["ann", "hunter2"], [
    "ann1@a.test",
    "hunter2",
  ]];
  assert.deepEqual(pairs.map(([name, word]) => basicSecrets(name, word).includes(name)), [
    true,
    true,
    true,
    false,
    false,
  ]);
  assert.deepEqual(secretsInUrl("http://ann:p%40ss+w&rd@a.test/x@y"), ["p@ss+w&rd", btoa("ann:p@ss+w&rd")]);
  assert.deepEqual(secretsInUrl("http://a.test:80/x@y"), []);
});

Deno.test("the value of a pair is masked when its name is that of a secret", () => {
  const pairs = [{ name: "Authorization", value: "Bearer abc" }, { key: "DB_PASSWORD", value: "def" }, {
    name: "Accept",
    value: "*/*",
  }];
  assert.deepEqual(new Masker([]).json(pairs).map(({ value }) => value), [MASK, MASK, "*/*"]);
});
