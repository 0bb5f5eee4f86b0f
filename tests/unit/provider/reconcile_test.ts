import assert from "node:assert/strict";
import type { Attribute, Type } from "../../../src/model/attribute.ts";
import { pathText, UNKNOWN, type Value } from "../../../src/model/value.ts";
import type { CustomCode } from "../../../src/provider/custom_code.ts";
import { type Observed, TIES } from "../../../src/provider/observed.ts";
import { reconcile } from "../../../src/provider/plan/reconcile.ts";
import { checkOf } from "../../../src/provider/secrets/answers.ts";
import type { Notes } from "../../../src/provider/state/private_state.ts";

const string: Type = { kind: "string" };
const number: Type = { kind: "number" };
const json: Type = { kind: "string", format: "json" };
const list = (element: Type): Type => ({ kind: "list", element });
const set = (element: Type): Type => ({ kind: "set", element });
const map = (element: Type): Type => ({ kind: "map", element });
const field = (name: string, more = {}): Attribute => ({ name, type: string, optional: true, readable: true, ...more });
const object = (...attributes: Attribute[]): Type => ({ kind: "object", attributes });

const secret = { secret: true };
const computed = { optional: false, computed: true };
const union = object(field("x", { variant: true }), field("y", { variant: true }));

/** The digests of "web" and of null. */
const WEB = "1n1rtwp.lqac71";
const NULL = "ztntfp.17wdrqx";

/** The inputs at the entity's one attribute, `a`. A row without `config` is a refresh, and one without `prior` is new. */
interface Given {
  config?: Value;
  /** The default is the configuration, or unknown in a refresh. */
  planned?: Value;
  prior?: Value;
  observed: Observed;
  notes?: Notes;
  equal?: (attribute: Attribute, a: Value, b: Value) => boolean;
}

interface Expected {
  value: Value;
  notes?: Notes;
  findings?: string[];
  incomplete?: true;
}

type Row = [name: string, attribute: Partial<Attribute>, given: Given, expected: Expected];

function outcome(attribute: Partial<Attribute>, { config, planned = config, prior, observed, notes, equal }: Given) {
  const result = reconcile({ kind: "object", attributes: [field("a", attribute)] }, {
    prior: prior === undefined ? undefined : { a: prior },
    planned: planned === undefined ? UNKNOWN : { a: planned },
    config: config === undefined ? undefined : { a: config },
    observed: { a: observed },
    notes: notes && { in: { a: notes } },
  }, { areEquivalent: equal } as CustomCode);
  const findings = result.findings.map(({ kind, path, secret }) =>
    `${kind} ${pathText(path)}${secret ? " (secret)" : ""}`
  );
  // As it is stored, without members that are undefined.
  return JSON.parse(JSON.stringify({
    value: (result.value as { a: Value }).a,
    notes: result.notes?.in?.a,
    findings: findings.length > 0 ? findings : undefined,
    incomplete: result.incomplete || undefined,
  }));
}

function table(title: string, rows: Row[]): void {
  for (const [name, attribute, given, expected] of rows) {
    Deno.test(`${title}: ${name}`, () => assert.deepEqual(outcome(attribute, given), expected));
  }
}

// deno-fmt-ignore
table("a scalar", [
  ["an unknown follows the response", computed,
    { config: null, planned: UNKNOWN, observed: "1" }, { value: "1" }],
  ["another value than planned is reported", {},
    { config: "a", observed: "b" }, { value: "a", notes: { set: 1 }, findings: ["changed a"] }],
  ["a change that nobody asked against is not reported", computed,
    { config: null, planned: "a", observed: "b" }, { value: "a" }],
  ["a changed default is reported", { computed: true, default: "a" },
    { config: null, planned: "a", observed: "b" }, { value: "a", findings: ["changed a"] }],
  ["an equivalent spelling is no drift", {},
    { prior: "2030-01-01T01:00:00+01:00", observed: "2030-01-01T00:00:00Z" }, { value: "2030-01-01T01:00:00+01:00" }],
  ["a normalised write is noted", {},
    { config: "Web", observed: "web" }, { value: "Web", notes: { echo: WEB, set: 1 } }],
  ["a normalised secret is noted without a digest", secret,
    { config: "Web", observed: "web" }, { value: "Web", notes: { echo: "*", set: 1 }, incomplete: true }],
  ["the noted spelling is no drift", {},
    { prior: "Web", observed: "web", notes: { echo: WEB } }, { value: "Web", notes: { echo: WEB } }],
  ["a spelling that was not noted is drift", {},
    { prior: "Web", observed: "web" }, { value: "web" }],
  ["a write that changes only the spelling is noted as a repair", {},
    { prior: "web", config: "Web", observed: undefined },
    { value: "Web", notes: { repaired: 1, set: 1 }, incomplete: true }],
  ["a refresh drops the note of a repair", {},
    { prior: "a", observed: "a", notes: { set: 1, repaired: 1 } }, { value: "a", notes: { set: 1 }, incomplete: true }],
  ["a mask keeps the known value", secret,
    { prior: "hunter2", observed: "****" }, { value: "hunter2" }],
  ["a read-only value may look like a mask", computed,
    { observed: "sk_****1a" }, { value: "sk_****1a" }],
  ["configured JSON loses the server's keys and regains its secrets", { type: json },
    { prior: '{"n":1,"token":"t"}', observed: '{"n":2,"token":"***","etag":1}' }, { value: '{"n":2,"token":"t"}' }],
]);

// deno-fmt-ignore
table("what the response says", [
  ["is converted to the attribute's type", { type: number }, { observed: "7" }, { value: 7 }],
  ["is null when it is empty in another type", { type: number }, { prior: 7, observed: "" }, { value: null }],
  ["is ignored when it cannot be converted", { type: number },
    { prior: 7, observed: "many" }, { value: 7, findings: ["mistyped a"], incomplete: true }],
  ["is ignored silently when it is a mask", { type: number },
    { prior: 7, observed: "***" }, { value: 7, incomplete: true }],
  ["is not shown when a secret is inside", { type: object(field("b", secret)) },
    { observed: "text" }, { value: null, findings: ["mistyped a (secret)"], incomplete: true }],
  ["is no drift when a custom type says so", { custom: { type: "t" } },
    { prior: "1h", observed: "60m", equal: () => true }, { value: "1h" }],
  ["is ignored when custom code throws", { custom: { type: "t" } },
    { prior: "1h", observed: "60m", equal: () => assert.fail("broken") },
    { value: "1h", findings: ["failed a"], incomplete: true }],
  ["needs no read for an unreadable attribute", { readable: false }, { prior: "a", observed: undefined }, { value: "a" }],
  ["needs a read for a secret that was sent, since that may return its hash", secret,
    { config: "s", observed: undefined }, { value: "s", notes: { set: 1 }, incomplete: true }],
  ["needs none once the secret has come back masked", secret,
    { config: "s", observed: "****" }, { value: "s", notes: { set: 1 } }],
]);

// deno-fmt-ignore
table("an unset attribute", [
  ["notes what the server supplies", {}, { config: null, observed: "web" }, { value: null, notes: { echo: WEB } }],
  ["needs no note when plans follow the server", { computed: true }, { config: null, observed: "web" }, { value: null }],
  ["notes only that a secret was issued", secret, { config: null, observed: "s" }, { value: null, notes: { echo: "*" } }],
  ["notes nothing of a variant", { variant: true }, { config: null, observed: "web" }, { value: null }],
  ["stays null while the server supplies the same", {},
    { prior: null, observed: "web", notes: { echo: WEB } }, { value: null, notes: { echo: WEB } }],
  ["drifts when the server has another value", {},
    { prior: null, observed: "db", notes: { echo: WEB } }, { value: "db", notes: { echo: WEB } }],
  ["is reported when the server keeps the removed value", {},
    { prior: "web", config: null, observed: "web", notes: { set: 1 } },
    { value: null, notes: { cleared: WEB }, findings: ["kept a"] }],
  ["is read back after a removal", {},
    { prior: "web", config: null, observed: undefined, notes: { set: 1 } },
    { value: null, notes: { cleared: WEB }, incomplete: true }],
  ["forgets a value that is handed back to the server", { computed: true },
    { prior: "web", config: null, planned: UNKNOWN, observed: undefined, notes: { set: 1 } },
    { value: null, incomplete: true }],
  ["ignores the server's key in free-form JSON", { ownOnly: true }, { prior: null, observed: "a" }, { value: null }],
  ["keeps its form of empty in a refresh", { type: list(string) }, { prior: null, observed: [] }, { value: null }],
  ["is imported as null when it is empty", {}, { observed: "" }, { value: null }],
  ["is imported as empty when plans follow the server", { computed: true }, { observed: "" }, { value: "" }],
]);

// deno-fmt-ignore
table("an omitted value", [
  ["is gone in a refresh", {}, { prior: "a", observed: null }, { value: null }],
  ["is reported after a write", {},
    { config: "a", observed: null }, { value: "a", notes: { set: 1, withheld: "new" }, findings: ["changed a"] }],
  ["stays when it is a secret", secret, { prior: "s", observed: null }, { value: "s" }],
  ["stays when it is empty", {}, { prior: "", observed: null }, { value: "" }],
  ["is noted when zero was written", { type: number },
    { config: 0, observed: null }, { value: 0, notes: { echo: NULL, set: 1 } }],
  ["stays zero with that note", { type: number },
    { prior: 0, observed: null, notes: { echo: NULL } }, { value: 0, notes: { echo: NULL } }],
  ["is gone without that note", { type: number }, { prior: 0, observed: null }, { value: null }],
]);

// deno-fmt-ignore
table("an object", [
  ["gives a tie of variants to the known one", { type: union },
    { prior: { x: null, y: "1" }, observed: { x: "1", y: "1", [TIES]: ["x", "y"] } }, { value: { x: null, y: "1" } }],
  ["gives any other tie to the first", { type: union },
    { observed: { x: "1", y: "1", [TIES]: ["x", "y"] } }, { value: { x: "1", y: null } }],
  ["keeps a write-only value out of state", { type: object(field("b", { writeOnly: true })), ...computed },
    { observed: { b: "s" } }, { value: { b: null } }],
  ["keeps a value out of state while its companion is set", { type: object(field("b", { companion: "b_wo" })) },
    { prior: { b: null }, observed: { b: "s" }, notes: { in: { b_wo: { set: 1 } } } }, { value: { b: null } }],
  ["fills a mirror from its first source", { type: object(field("m", { mirrors: [["b"], ["c"]] }), field("b"), field("c")) },
    { observed: { b: null, c: "1" } }, { value: { m: "1", b: null, c: "1" } }],
]);

// deno-fmt-ignore
table("a map", [
  ["notes an entry that the server adds", { type: map(string) },
    { config: {}, observed: { at: "noon" } }, { value: {}, notes: { in: { at: { echo: "*" } }, set: 1 } }],
  ["gains and loses entries in a refresh, also empty ones", { type: map(string) },
    { prior: { old: "1" }, observed: { new: "" } }, { value: { new: "" } }],
  ["keeps an explicit null", { type: map(string) }, { prior: { k: null }, observed: {} }, { value: { k: null } }],
  ["of JSON has only the configured keys", { type: map(json) },
    { prior: { k: "1" }, observed: { k: "2", etag: "3" } }, { value: { k: "2" } }],
]);

// deno-fmt-ignore
table("an array", [
  ["notes that the server reorders a list", { type: list(string) },
    { config: ["b", "a"], observed: ["a", "b"] }, { value: ["b", "a"], notes: { unordered: 1, set: 1 } }],
  ["keeps the order of state with that note", { type: list(string) },
    { prior: ["b", "a"], observed: ["c", "a", "b"], notes: { unordered: 1 } },
    { value: ["b", "a", "c"], notes: { unordered: 1 } }],
  ["drifts in order without it", { type: list(string) }, { prior: ["b", "a"], observed: ["a", "b"] }, { value: ["a", "b"] }],
  ["is read back when a write restores its order", { type: list(string) },
    { prior: ["a", "b"], config: ["b", "a"], observed: ["b", "a"] },
    { value: ["b", "a"], notes: { repaired: 1, set: 1 }, incomplete: true }],
  ["is reported when the server adds an element", { type: set(string) },
    { config: ["a"], observed: ["a", "b"] }, { value: ["a"], notes: { set: 1 }, findings: ["changed a"] }],
  ["keeps each secret with its element", { type: list(object(field("name"), field("pin", secret))) },
    { prior: [{ name: "a", pin: "1" }, { name: "b", pin: "2" }], observed: [{ name: "b", pin: null }] },
    { value: [{ name: "b", pin: "2" }] }],
  ["stays as it was when masks would leave holes", { type: list(string), ...secret },
    { prior: ["s"], observed: ["***", "***"] }, { value: ["s"] }],
  ["files the notes of a set by digest", { type: set(object(field("b"))) },
    { config: [{ b: "x" }], observed: [{ b: "x" }] },
    { value: [{ b: "x" }], notes: { in: { "h1nrap.1btajjr": { in: { b: { set: 1 } } } }, set: 1 } }],
  ["does not take a null for configured because its twin in a set is empty", { type: set(object(field("b"))) },
    { config: [{ b: "" }, { b: null }], observed: [{ b: "" }, { b: null }] },
    { value: [{ b: "" }, { b: null }], notes: { set: 1 } }],
  ["merges the notes of all of a secret set", { type: set(object(field("b"), field("c"))), ...secret },
    { config: [{ b: null, c: "2" }, { b: "3", c: null }], observed: undefined },
    {
      value: [{ b: null, c: "2" }, { b: "3", c: null }],
      incomplete: true,
      notes: { in: { "*": { in: { b: { set: 1 }, c: { set: 1 } } } }, set: 1 },
    }],
]);

/** The checks of the answers "$k$1" and "$k$2". */
const [FIRST, SECOND] = ["$k$1", "$k$2"].map((text) => checkOf([{ secret: "pw", text }]));
const SHA1_OF_PW = "1a91d62f7ca67399625a4368a6ab5d4a3baa6073";

// deno-fmt-ignore
table("a secret with another answer", [
  ["is noted by a short check", secret,
    { config: "pw", observed: "$k$1" }, { value: "pw", notes: { answer: FIRST, set: 1 }, incomplete: true }],
  ["gets no check when the answer encodes it", secret,
    { config: "pw", observed: "b64:cHc=" }, { value: "pw", notes: { answer: "=4", set: 1 }, incomplete: true }],
  ["gets none when the answer is its unsalted hash", secret,
    { config: "pw", observed: SHA1_OF_PW }, { value: "pw", notes: { answer: "=32", set: 1 }, incomplete: true }],
  ["is reported when the server shows secrets in clear", secret,
    { config: "new", observed: "old", notes: { inClear: 1 } },
    { value: "new", notes: { inClear: 1, set: 1 }, findings: ["changed a (secret)"] }],
  ["is drift without a note", secret, { prior: "pw", observed: "$k$1" }, { value: "$k$1" }],
  ["stays with the noted answer", secret,
    { prior: "pw", observed: "$k$1", notes: { answer: FIRST } }, { value: "pw", notes: { answer: FIRST } }],
  ["asks for a second read after a new answer", secret,
    { prior: "pw", observed: "$k$2", notes: { answer: FIRST } }, { value: "pw", notes: { answer: FIRST, recheck: SECOND } }],
  ["drifts when that read repeats it", secret,
    { prior: "pw", observed: "$k$2", notes: { answer: FIRST, recheck: SECOND } },
    { value: "$k$2", notes: { answer: FIRST, recheck: SECOND, drifted: 1 } }],
  ["accepts any answer when it does not", secret,
    { prior: "pw", observed: "$k$3", notes: { answer: FIRST, recheck: SECOND } },
    { value: "pw", notes: { answer: "*", recheck: SECOND } }],
  ["drifts at once when the answer no longer encodes it", secret,
    { prior: "pw", observed: "b64:eHg=", notes: { answer: "=4" } },
    { value: "b64:eHg=", notes: { answer: "=4", drifted: 1 } }],
]);

// deno-fmt-ignore
table("a list that the response leaves out", [
  ["is reported and noted after its first write", { type: list(string) },
    { config: ["a"], observed: null }, { value: ["a"], notes: { withheld: "new", set: 1 }, findings: ["changed a"] }],
  ["stays with that note", { type: list(string) },
    { prior: ["a"], observed: null, notes: { withheld: "new" } }, { value: ["a"], notes: { withheld: "read" } }],
  ["is not reported again", { type: list(string) },
    { config: ["b"], observed: null, notes: { withheld: "read" } }, { value: ["b"], notes: { withheld: "read", set: 1 } }],
  ["loses the note once it is returned", { type: list(string) },
    { prior: ["a"], observed: ["a"], notes: { withheld: "read" } }, { value: ["a"] }],
  ["is gone without the note", { type: list(string) }, { prior: ["a"], observed: null }, { value: null }],
  ["gets no note if it was returned before the write", { type: list(string) },
    { config: ["b"], observed: null, notes: { wasReturned: true } },
    { value: ["b"], notes: { wasReturned: true, set: 1 }, findings: ["changed a"] }],
  ["may come back empty when it is a secret", { type: list(string), ...secret },
    { config: ["a"], observed: [] }, { value: ["a"], notes: { withheld: "new", set: 1 } }],
]);
