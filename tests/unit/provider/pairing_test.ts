import assert from "node:assert/strict";
import type { Attribute, Type } from "../../../src/model/attribute.ts";
import { UNKNOWN, type Value } from "../../../src/model/value.ts";
import type { Selection } from "../../../src/provider/compare/fingerprint.ts";
import { isPermuted, pairElements, type Partner } from "../../../src/provider/compare/pairing.ts";
import { type Candidate, costOf } from "../../../src/provider/compare/pairing_cost.ts";
import { weightOf } from "../../../src/provider/compare/weight.ts";

const string: Type = { kind: "string" };
const field = (name: string, more = {}): Attribute => ({ name, type: string, optional: true, readable: true, ...more });
const object = (...attributes: Attribute[]): Type => ({ kind: "object", attributes });

const plain = object(field("a"), field("b"));
const named = object(field("name"), field("a"), field("b"));
const identified = object(field("id", { optional: false, computed: true }), field("a"));
const withSecret = object(field("a"), field("pin", { secret: true }));

/** A sure partner is its index, a guess is `1?`, and none is `-`. */
function show(partners: (Partner | undefined)[]): string {
  return partners.map((partner) => partner ? `${partner.index}${partner.sure ? "" : "?"}` : "-").join(" ");
}

// deno-fmt-ignore
const SHORT: [name: string, type: Type, wanted: Value[], have: unknown[], expected: string, against?: "state"][] = [
  ["nothing pairs with an empty array", string, ["a"], [], "-"],
  ["equal values pair in any order", string, ["a", "b"], ["b", "a"], "1 0"],
  ["normalised values pair", string, ["A", "b."], ["b", "a"], "1 0"],
  ["the exact spelling breaks a tie", string, ["A", "a"], ["a", "A"], "1 0"],
  ["duplicates pair in order", string, ["a", "a"], ["b", "a", "a"], "1 2"],
  ["what is left over is a guess", string, ["a", "b"], ["c", "a"], "1 0?"],
  ["a hash goes with the secret that is not empty", withSecret,
    [{ pin: "" }, { pin: "1234" }], [{ pin: "$2b$x" }, { pin: "" }], "1 0"],
  ["an empty secret in a response shows no order", withSecret, [{ pin: "" }, {}], [{}, { pin: "" }], "0 1"],
  ["an object of read-only values is told from none",
    object(field("o", { type: object(field("v", { optional: false, computed: true })) })),
    [{ o: { v: UNKNOWN } }, { o: null }], [{ o: null }, { o: { v: "1" } }], "1 0"],
  ["a lone element is sure", plain, [{ a: "1" }], [{ a: "2" }], "0"],
  ["an identifier beats equal values", identified,
    [{ id: "1", a: "x" }, { id: "2", a: "y" }], [{ id: "2", a: "x" }, { id: "1", a: "y" }], "1 0"],
  ["an issued identifier is compared exactly", identified, [{ id: "Ab3x", a: "x" }], [{ id: "aB3x", a: "y" }], "-"],
  ["look-alike identifiers keep their elements", identified,
    [{ id: "Ab3x", a: "x" }, { id: "aB3x", a: "y" }], [{ id: "aB3x", a: "x" }, { id: "Ab3x", a: "y" }], "1 0"],
  ["a chosen identifier may be respelled", object(field("id"), field("a")),
    [{ id: "Web", a: "x" }], [{ id: "web", a: "y" }], "0"],
  ["look-alike names keep their elements", named,
    [{ name: "N", a: "1" }, { name: "n", a: "2" }], [{ name: "n", a: "1" }, { name: "N", a: "2" }], "1 0"],
  ["a value that the server fills in is not that of an empty one", plain,
    [{ a: "" }, { a: UNKNOWN }], [{ a: "auto" }, {}], "1 0"],
  ["the order of an inner set does not count", object(field("a", { type: { kind: "set", element: string } })),
    [{ a: ["x", ""] }, { a: ["", "x"] }], [{ a: ["", "x"] }, { a: ["x", ""] }], "0 1", "state"],
  ["a shared identifier tells nothing", identified,
    [{ id: "1", a: "x" }, { id: "1", a: "y" }], [{ id: "1", a: "y" }, { id: "1", a: "x" }], "1 0"],
  ["a guess does not join two identifiers", identified, [{ id: "1", a: "x" }], [{ id: "2", a: "y" }], "-"],
  ["equal values do join them", identified, [{ id: "1", a: "x" }], [{ id: "2", a: "x" }], "0"],
  ["an unknown identifier allows a guess", identified, [{ id: UNKNOWN, a: "x" }], [{ id: "2", a: "y" }], "0?"],
  ["an equal element beats an extended one", plain, [{ a: "1" }], [{ a: "1", b: "2" }, { a: "1" }], "1"],
  ["a vague element leaves a precise one its partner", plain,
    [{ a: "1" }, { a: "1", b: "2" }], [{ a: "1", b: "2" }, { a: "1", b: "3" }], "1 0"],
  ["a natural key beats more equal values", named,
    [{ name: "n", a: "1", b: "2" }], [{ name: "m", a: "1", b: "2" }, { name: "n", a: "3", b: "4" }], "1"],
  ["a required string serves as the natural key", object(field("a", { required: true }), field("b")),
    [{ a: "1", b: "2" }], [{ a: "3", b: "2" }, { a: "1", b: "4" }], "1"],
  ["a secret does not count against a response", withSecret,
    [{ pin: "1" }, { pin: "2" }], [{ pin: "2" }, { pin: "1" }], "0 1"],
  ["a secret breaks a tie against state", withSecret,
    [{ pin: "1" }, { pin: "2" }], [{ pin: "2" }, { pin: "1" }], "1 0", "state"],
];

for (const [name, type, wanted, have, expected, against = "response" as const] of SHORT) {
  Deno.test(`pairing: ${name}`, () => assert.equal(show(pairElements(type, wanted, have, { against })), expected));
}

/** Forty elements are too many to compare each with each. `have` is reversed, and the first partner is expected. */
// deno-fmt-ignore
const LONG: [name: string, type: Type, wanted: (n: number) => Value, have: (n: number) => unknown, first: string][] = [
  ["by configured fields", plain, (n) => ({ a: `x${n}` }), (n) => ({ a: `x${n}`, b: "default" }), "39"],
  ["by normalised fields", plain, (n) => ({ a: `X${n}` }), (n) => ({ a: `x${n}` }), "39"],
  ["by natural key", named, (n) => ({ name: `x${n}`, a: "old" }), (n) => ({ name: `x${n}`, a: "new" }), "39"],
  ["by position at last", plain, (n) => ({ a: `x${n}` }), (n) => ({ a: `y${n}` }), "0?"],
];

for (const [name, type, wanted, have, first] of LONG) {
  Deno.test(`pairing a long array: ${name}`, () => {
    const numbers = [...Array(40).keys()];
    const partners = pairElements(type, numbers.map(wanted), numbers.map(have).reverse(), { against: "response" });
    assert.equal(show(partners.slice(0, 1)), first);
  });
}

const candidate = ({ lacks = 0, adds = 0, fine = 0, sharesKey = false, distance = 0 }): Candidate => ({
  difference: { lacks, adds, fine },
  sharesKey,
  distance,
});

const COSTS: [name: string, candidate: Candidate, cost: number][] = [
  ["equal", candidate({}), 0],
  ["three places apart", candidate({ distance: 3 }), 9],
  ["spelled otherwise", candidate({ fine: 1 }), 10_000],
  ["extended", candidate({ adds: 1 }), 2_000_010_000_000],
  ["edited", candidate({ lacks: 1, sharesKey: true }), 4_010_000_000_000],
  ["unrelated", candidate({ lacks: 1 }), 5_010_000_000_000],
];

for (const [name, pair, cost] of COSTS) {
  Deno.test(`the cost of a pair: ${name}`, () => assert.equal(costOf(pair), cost));
}

const WEIGHTS: [name: string, tree: Selection | undefined, weight: number][] = [
  ["nothing", undefined, 0],
  ["no members", {}, 0],
  ["a selection", { a: true, b: { c: true } }, 3],
  ["a long name", { much_longer_than_the_others: true }, 1],
];

for (const [name, tree, weight] of WEIGHTS) {
  Deno.test(`the weight of ${name}`, () => assert.equal(weightOf(tree), weight));
}

const sure = (index: number): Partner => ({ index, sure: true });

const ORDERS: [name: string, partners: (Partner | undefined)[], permuted: boolean][] = [
  ["gaps keep the order", [sure(0), undefined, sure(3)], false],
  ["a swap does not", [sure(1), sure(0)], true],
  ["a guess does not count", [sure(1), { index: 0, sure: false }], false],
];

for (const [name, partners, permuted] of ORDERS) {
  Deno.test(`isPermuted: ${name}`, () => assert.equal(isPermuted(partners), permuted));
}
