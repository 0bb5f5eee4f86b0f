import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { numberText, type Numeric, parseNumber } from "../../../src/base/number.ts";
import { isCollection, type Type } from "../../../src/model/attribute.ts";
import { InputError } from "../../../src/model/diagnostic.ts";
import { UNKNOWN, type Value } from "../../../src/model/value.ts";
import { decode } from "../../../src/plugin/wire/decode.ts";
import { fromWire } from "../../../src/plugin/wire/dynamic.ts";
import { encode } from "../../../src/plugin/wire/encode.ts";

const hex = (text: string) => Buffer.from(text, "hex");
const text = fc.oneof(fc.string({ unit: "binary", maxLength: 40 }), fc.constantFrom("__proto__", "\ufeffa", "valueOf"));
const numbers = fc.oneof(
  fc.integer({ min: -200, max: 200 }).map(String),
  fc.bigInt({ min: -(2n ** 65n), max: 2n ** 65n }).map(String),
  fc.maxSafeInteger().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.tuple(fc.bigInt(), fc.integer({ min: -500, max: 500 })).map(([digits, power]) => `${digits}e${power}`),
).map((digits) => parseNumber(digits)!);

function types(depth: number): fc.Arbitrary<Type> {
  const scalar = fc.record({ kind: fc.constantFrom("string", "number", "bool") });
  if (!depth) return scalar;
  const attributes = fc.uniqueArray(fc.record({ name: text, type: types(depth - 1) }), { selector: (a) => a.name });
  return fc.oneof(
    scalar,
    fc.record({ kind: fc.constantFrom("list", "set", "map"), element: types(depth - 1) }),
    fc.record({ kind: fc.constant("object"), attributes }),
  );
}

function known(type: Type): fc.Arbitrary<Value> {
  if (type.kind === "object") {
    return fc.tuple(...type.attributes.map((a) => fc.tuple(fc.constant(a.name), values(a.type))))
      .map(Object.fromEntries);
  }
  if (!isCollection(type)) return { string: text, number: numbers, bool: fc.boolean() }[type.kind];
  const size = { maxLength: 18, size: "max" } as const;
  if (type.kind !== "map") return fc.array(values(type.element), size);
  return fc.array(fc.tuple(text, values(type.element)), size).map(Object.fromEntries);
}

function values(type: Type): fc.Arbitrary<Value> {
  return fc.oneof({ arbitrary: known(type), weight: 6 }, fc.constantFrom<Value>(null, UNKNOWN));
}

Deno.test("every value survives a round trip, and its bytes cut short are refused", async () => {
  const typed = types(3).chain((type) => fc.record({ type: fc.constant(type), value: values(type) }));
  await fc.assert(
    fc.property(typed, fc.nat(), ({ type, value }, cut) => {
      const { bytes, misfits } = encode(type, value);
      assert.deepEqual(misfits, []);
      assert.deepEqual(decode(type, bytes), value);
      assert.throws(() => decode(type, bytes.subarray(0, cut % bytes.length)), InputError);
    }),
    { seed: 6, numRuns: 300 },
  );
});

Deno.test("each encoding of a number is read exactly", () => {
  const cases = {
    "7f": "127",
    "e0": "-32",
    "ccff": "255",
    "cdffff": "65535",
    "ceffffffff": "4294967295",
    "cfffffffffffffffff": "18446744073709551615",
    "d080": "-128",
    "d18000": "-32768",
    "d280000000": "-2147483648",
    "d38000000000000000": "-9223372036854775808",
    "ca3fc00000": "1.5",
    "cb3fb999999999999a": "0.1",
    "cb4450000000000000": "1180591620717411303424",
    "a4312e3130": "1.1",
  };
  for (const [bytes, expected] of Object.entries(cases)) {
    assert.equal(numberText(decode({ kind: "number" }, hex(bytes)) as Numeric), expected);
  }
  assert.throws(() => decode({ kind: "number" }, hex("cb7ff0000000000000")), /not a finite number/);
});

Deno.test("any extension is unknown, and every size of header is read", () => {
  const list: Type = { kind: "list", element: { kind: "string" } };
  const bytes = hex("dc0006" + "d40000" + "c7030c8101c2" + "c800010c80" + "d60c00000000" + "d90161" + "da000162");
  assert.deepEqual(decode(list, bytes), [UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, "a", "b"]);
  assert.throws(() => decode(list, hex("92a001")), /\[1\] is not of type string/);
});

const record: Type = {
  kind: "object",
  attributes: [
    { name: "a", type: { kind: "number" } },
    { name: "b", type: { kind: "bool" } },
    { name: "h", type: { kind: "bool" }, hidden: true },
  ],
};

Deno.test("encoding writes exactly the schema's attributes, and lists what does not fit", () => {
  const { bytes, misfits } = encode(record, { a: "one", h: true, extra: 1 });
  assert.equal(Buffer.from(bytes).toString("hex"), "82a161c0a162c0");
  assert.deepEqual(misfits, [{ path: ["a"], expected: "number" }]);
});

Deno.test("JSON is read exactly and held to the type", () => {
  const read = (json: string) => fromWire(record, { msgpack: new Uint8Array(), json: Buffer.from(json) });
  assert.deepEqual(read('{"a":9007199254740993}'), { a: parseNumber("9007199254740993"), b: null });
  assert.throws(() => read('{"b":1}'), /no bool for b/);
  assert.throws(() => read("{"), /not valid JSON/);
});
