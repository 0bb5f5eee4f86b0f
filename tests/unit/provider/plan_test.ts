/** The planner's rules, one row for each. */
import assert from "node:assert/strict";
import type { Attribute, CollectionType, ObjectType, Type } from "../../../src/model/attribute.ts";
import type { Callbacks, Modifier } from "../../../src/model/callbacks.ts";
import type { Resource } from "../../../src/model/model.ts";
import { type Path, UNKNOWN, type Value, type ValueObject } from "../../../src/model/value.ts";
import { CustomCode } from "../../../src/provider/custom_code.ts";
import { plan } from "../../../src/provider/plan/plan.ts";
import type { PrivateState } from "../../../src/provider/state/private_state.ts";

/** An attribute without its name. It is a string unless it has a type. */
type Flags = Partial<Attribute>;

function object(attributes: Record<string, Flags>): ObjectType {
  return {
    kind: "object",
    attributes: Object.entries(attributes).map(([name, flags]) => ({ name, type: STRING, ...flags })),
  };
}
const list = (element: Type): CollectionType => ({ kind: "list", element });
const set = (element: Type): CollectionType => ({ kind: "set", element });
const map = (element: Type): CollectionType => ({ kind: "map", element });

const STRING: Type = { kind: "string" };
const JSON_TEXT: Type = { kind: "string", format: "json" };

const UPDATABLE: Flags = { optional: true, readable: true, updatable: true };
const IMMUTABLE: Flags = { optional: true, readable: true, forceNew: true };
const FILLED: Flags = { ...UPDATABLE, computed: true };
const READ_ONLY: Flags = { computed: true, readable: true };
const STABLE: Flags = { ...READ_ONLY, stable: true };

/** The last apply had `a` in its configuration. */
const WAS_SET: PrivateState = { notes: { in: { a: { set: 1 } } } };
const IMPORTED: PrivateState = { imported: "read" };

const cannotClear = (name: string) =>
  `warning: ${name} is no longer configured, but no update accepts it, so the remote object keeps its value. ` +
  "Replace the resource to be rid of it.";

interface Row {
  name: string;
  attributes: Record<string, Flags>;
  keys?: string[];
  /** Null for a new resource. */
  prior: Value;
  config: ValueObject;
  settings?: Value;
  privateState?: PrivateState;
  callbacks?: Callbacks;
  /** The plan. It has no write, replacement or diagnostic that is not named. */
  expected: { state: Value; writes?: true; replace?: Path[]; diagnostics?: string[] } | { error: string };
}

function run({ attributes, keys = [], prior, config, settings = {}, privateState, callbacks }: Row) {
  const type = object(attributes);
  const resource = { type, update: [], keys: keys.map((name) => ({ name, path: [name] })) } as Resource;
  const custom = callbacks && new CustomCode(callbacks, type, { config, prior });
  const planned = plan(resource, { config, prior, settings, privateState, custom });
  return { ...planned, diagnostics: planned.diagnostics.map(({ severity, detail }) => `${severity}: ${detail}`) };
}

function table(subject: string, rows: Row[]): void {
  for (const row of rows) {
    Deno.test(`plan, ${subject}: ${row.name}`, () => {
      const { expected } = row;
      if ("error" in expected) assert.throws(() => run(row), { name: "CustomCodeError", message: expected.error });
      else assert.deepEqual(run(row), { writes: false, replace: [], diagnostics: [], ...expected });
    });
  }
}

table("a new resource", [{
  name: "takes configuration, then defaults, and leaves the rest to the server",
  attributes: { a: UPDATABLE, b: UPDATABLE, c: { ...FILLED, default: "d" }, d: FILLED, id: STABLE },
  prior: null,
  config: { a: "x" },
  expected: { state: { a: "x", b: null, c: "d", d: UNKNOWN, id: UNKNOWN }, writes: true },
}, {
  name: "has no hidden attribute",
  attributes: { a: UPDATABLE, b: { hidden: true } },
  prior: null,
  config: { a: "x" },
  expected: { state: { a: "x" }, writes: true },
}, {
  name: "must have a required value",
  attributes: { a: { required: true, secret: true } },
  prior: null,
  config: { a: null },
  expected: { state: { a: null }, writes: true, diagnostics: ["error: a must be set."] },
}, {
  name: "knows a mirror from the first source that is set",
  attributes: { a: UPDATABLE, b: UPDATABLE, id: { ...STABLE, mirrors: [["a"], ["b"]] } },
  prior: null,
  config: { b: "x" },
  expected: { state: { a: null, b: "x", id: "x" }, writes: true },
}, {
  name: "does not know a mirror of an unknown",
  attributes: { a: UPDATABLE, id: { ...STABLE, mirrors: [["a"]] } },
  prior: null,
  config: { a: UNKNOWN },
  expected: { state: { a: UNKNOWN, id: UNKNOWN }, writes: true },
}]);

table("a configured value", [{
  name: "no change keeps what the server set",
  attributes: { a: UPDATABLE, etag: READ_ONLY },
  prior: { a: "x", etag: "1" },
  config: { a: "x" },
  expected: { state: { a: "x", etag: "1" } },
}, {
  name: "an unknown is a change",
  attributes: { a: UPDATABLE },
  prior: { a: "x" },
  config: { a: UNKNOWN },
  expected: { state: { a: UNKNOWN }, writes: true },
}, {
  name: "an equivalent one keeps the spelling of state",
  attributes: { a: { ...UPDATABLE, type: JSON_TEXT } },
  prior: { a: '{"k":1}' },
  config: { a: '{ "k": 1 }' },
  expected: { state: { a: '{"k":1}' } },
}, {
  name: "an empty string for null is only recorded",
  attributes: { a: UPDATABLE },
  prior: { a: null },
  config: { a: "" },
  expected: { state: { a: "" } },
}, {
  name: "an empty object for null is only recorded",
  attributes: { a: { ...UPDATABLE, type: object({ b: UPDATABLE }) } },
  prior: { a: null },
  config: { a: {} },
  expected: { state: { a: { b: null } } },
}, {
  name: "an empty variant for null is a change",
  attributes: { a: { ...UPDATABLE, variant: true, type: object({}) } },
  prior: { a: null },
  config: { a: {} },
  expected: { state: { a: {} }, writes: true },
}, {
  name: "one that no update carries is only recorded",
  attributes: { a: { optional: true }, etag: READ_ONLY },
  prior: { a: "x", etag: "1" },
  config: { a: "y" },
  expected: { state: { a: "y", etag: "1" } },
}]);

table("replacement", [{
  name: "a change to an immutable value forces it",
  attributes: { a: IMMUTABLE },
  prior: { a: "x" },
  config: { a: "y" },
  expected: { state: { a: "y" }, replace: [["a"]] },
}, {
  name: "names a nested attribute",
  attributes: { a: { optional: true, type: object({ b: IMMUTABLE }) } },
  prior: { a: { b: "x" } },
  config: { a: { b: "y" } },
  expected: { state: { a: { b: "y" } }, replace: [["a", "b"]] },
}, {
  name: "names a collection once, for all its elements",
  attributes: { a: { optional: true, type: map(object({ b: IMMUTABLE })) } },
  prior: { a: { k: { b: "1" }, l: { b: "2" } } },
  config: { a: { k: { b: "3" }, l: { b: "4" } } },
  expected: { state: { a: { k: { b: "3" }, l: { b: "4" } } }, replace: [["a"]] },
}, {
  name: "an unknown object that has an immutable attribute forces it",
  attributes: { a: { optional: true, type: object({ b: IMMUTABLE }) } },
  prior: { a: { b: "x" } },
  config: { a: UNKNOWN },
  expected: { state: { a: UNKNOWN }, replace: [["a"]] },
}, {
  name: "leaves diagnostics to the plan for the new object",
  attributes: { a: IMMUTABLE, b: IMMUTABLE },
  prior: { a: "x", b: "x" },
  config: { a: "y" },
  expected: { state: { a: "y", b: null }, replace: [["a"]] },
}]);

table("an unset attribute", [{
  name: "is cleared when it is not computed",
  attributes: { a: UPDATABLE },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null }, writes: true },
}, {
  name: "needs no clearing when it is empty",
  attributes: { a: UPDATABLE },
  prior: { a: "" },
  config: {},
  expected: { state: { a: null } },
}, {
  name: "warns rather than replaces when it is immutable",
  attributes: { a: IMMUTABLE },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null }, diagnostics: [cannotClear("a")] },
}, {
  name: "does not warn when it is a variant",
  attributes: { a: { ...IMMUTABLE, variant: true } },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null } },
}, {
  name: "does not warn when it lives only in state",
  attributes: { a: { optional: true } },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null } },
}, {
  name: "keeps what the server chose",
  attributes: { a: FILLED },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: "x" } },
}, {
  name: "is cleared when the user had set it",
  attributes: { a: FILLED },
  privateState: WAS_SET,
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null }, writes: true },
}, {
  name: "is kept when the user had set it empty",
  attributes: { a: FILLED },
  privateState: WAS_SET,
  prior: { a: "" },
  config: {},
  expected: { state: { a: "" } },
}, {
  name: "becomes unknown when the server always has a value",
  attributes: { a: { ...FILLED, alwaysSet: true } },
  privateState: WAS_SET,
  prior: { a: "x" },
  config: {},
  expected: { state: { a: UNKNOWN }, writes: true },
}, {
  name: "returns to its default",
  attributes: { a: { ...FILLED, default: "d" } },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: "d" }, writes: true },
}, {
  name: "keeps an equivalent of its default",
  attributes: { a: { ...FILLED, type: JSON_TEXT, default: "[1]" } },
  prior: { a: "[ 1 ]" },
  config: {},
  expected: { state: { a: "[ 1 ]" } },
}, {
  name: "stays null when no read can show its default",
  attributes: { a: { ...FILLED, secret: true, default: "d" } },
  prior: { a: null },
  config: {},
  expected: { state: { a: null } },
}, {
  name: "keeps an immutable value rather than return to its default",
  attributes: { a: { ...IMMUTABLE, computed: true, default: "d" } },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: "x" } },
}, {
  name: "warns of an immutable value that the user had set",
  attributes: { a: { ...IMMUTABLE, computed: true } },
  privateState: WAS_SET,
  prior: { a: "x" },
  config: {},
  expected: { state: { a: "x" }, diagnostics: [cannotClear("a")] },
}, {
  name: "does not warn when that value is the default",
  attributes: { a: { ...IMMUTABLE, computed: true, default: "d" } },
  privateState: WAS_SET,
  prior: { a: "d" },
  config: {},
  expected: { state: { a: "d" } },
}, {
  name: "fails when it is required and had a value",
  attributes: { a: { required: true, secret: true } },
  prior: { a: "x" },
  config: {},
  expected: { state: { a: null }, diagnostics: ["error: a must be set."] },
}, {
  name: "may be required if it never had a value",
  attributes: { a: { required: true, secret: true } },
  prior: { a: null },
  config: {},
  expected: { state: { a: null } },
}]);

table("the provider's value", [{
  name: "fills an unset attribute",
  attributes: { a: { ...IMMUTABLE, computed: true, global: "region" } },
  settings: { region: "eu" },
  prior: null,
  config: {},
  expected: { state: { a: "eu" }, writes: true },
}, {
  name: "yields to the resource's own",
  attributes: { a: { ...FILLED, global: "region" } },
  settings: { region: "eu" },
  prior: { a: "us" },
  config: { a: "us" },
  expected: { state: { a: "us" } },
}, {
  name: "updates an object",
  attributes: { a: { ...FILLED, global: "region" } },
  settings: { region: "eu" },
  prior: { a: "us" },
  config: {},
  expected: { state: { a: "eu" }, writes: true },
}, {
  name: "never replaces an object",
  attributes: { a: { ...IMMUTABLE, computed: true, global: "region" } },
  settings: { region: "eu" },
  prior: { a: "us" },
  config: {},
  expected: { state: { a: "us" } },
}]);

table("after an import", [{
  name: "an unreadable, immutable value is only recorded",
  attributes: { a: { ...IMMUTABLE, readable: false } },
  privateState: IMPORTED,
  prior: { a: null },
  config: { a: "x" },
  expected: { state: { a: "x" } },
}, {
  name: "so is an immutable secret",
  attributes: { a: { ...IMMUTABLE, secret: true } },
  privateState: IMPORTED,
  prior: { a: null },
  config: { a: "x" },
  expected: { state: { a: "x" } },
}, {
  name: "so are the attributes of an unreadable object",
  attributes: { a: { optional: true, type: object({ b: IMMUTABLE }) } },
  privateState: IMPORTED,
  prior: { a: null },
  config: { a: { b: "x" } },
  expected: { state: { a: { b: "x" } } },
}, {
  name: "a readable value replaces",
  attributes: { a: IMMUTABLE },
  privateState: IMPORTED,
  prior: { a: null },
  config: { a: "x" },
  expected: { state: { a: "x" }, replace: [["a"]] },
}, {
  name: "a value that was recorded replaces when it changes",
  attributes: { a: { ...IMMUTABLE, secret: true } },
  privateState: IMPORTED,
  prior: { a: "x" },
  config: { a: "y" },
  expected: { state: { a: "y" }, replace: [["a"]] },
}, {
  name: "an updatable secret is sent",
  attributes: { a: { ...UPDATABLE, secret: true } },
  privateState: IMPORTED,
  prior: { a: null },
  config: { a: "x" },
  expected: { state: { a: "x" }, writes: true },
}]);

table("an update", [{
  name: "makes read-only values unknown, unless they are stable",
  attributes: { a: UPDATABLE, b: FILLED, etag: READ_ONLY, id: STABLE },
  prior: { a: "x", b: "auto", etag: "1", id: "7" },
  config: { a: "y" },
  expected: { state: { a: "y", b: "auto", etag: UNKNOWN, id: "7" }, writes: true },
}, {
  name: "keeps the stable part of a read-only object",
  attributes: { a: UPDATABLE, meta: { ...READ_ONLY, type: object({ id: STABLE, etag: READ_ONLY }) } },
  prior: { a: "x", meta: { id: "7", etag: "1" } },
  config: { a: "y" },
  expected: { state: { a: "y", meta: { id: "7", etag: UNKNOWN } }, writes: true },
}, {
  name: "may fill a read-only object that was null",
  attributes: { a: UPDATABLE, meta: { ...READ_ONLY, type: object({ id: STABLE }) } },
  prior: { a: "x", meta: null },
  config: { a: "y" },
  expected: { state: { a: "y", meta: UNKNOWN }, writes: true },
}, {
  name: "reaches into a list that the server filled",
  attributes: { a: UPDATABLE, b: { ...FILLED, type: list(object({ c: UPDATABLE, etag: READ_ONLY })) } },
  prior: { a: "x", b: [{ c: "z", etag: "1" }] },
  config: { a: "y" },
  expected: { state: { a: "y", b: [{ c: "z", etag: UNKNOWN }] }, writes: true },
}, {
  name: "may change an id that was made from the old name",
  attributes: { a: UPDATABLE, id: STABLE },
  prior: { a: "My Team", id: "my-team" },
  config: { a: "y" },
  expected: { state: { a: "y", id: UNKNOWN }, writes: true },
}, {
  name: "may change a key that ends in the old name, but no other value",
  attributes: { a: UPDATABLE, path: STABLE, other: STABLE },
  keys: ["path"],
  prior: { a: "x", path: "teams/x", other: "x" },
  config: { a: "y" },
  expected: { state: { a: "y", path: UNKNOWN, other: "x" }, writes: true },
}, {
  name: "keeps an id that was made from a name that stays",
  attributes: { a: UPDATABLE, b: UPDATABLE, id: STABLE },
  prior: { a: "x", b: "1", id: "x" },
  config: { a: "x", b: "2" },
  expected: { state: { a: "x", b: "2", id: "x" }, writes: true },
}]);

const RULE = object({ name: UPDATABLE, id: STABLE });
const ONE = { name: "one", id: "1" };
const TWO = { name: "two", id: "2" };

table("a collection", [{
  name: "a list in another order changes, and each element keeps its id",
  attributes: { a: { ...UPDATABLE, type: list(RULE) } },
  prior: { a: [ONE, TWO] },
  config: { a: [{ name: "two" }, { name: "one" }] },
  expected: { state: { a: [TWO, ONE] }, writes: true },
}, {
  name: "the order is only recorded when the server keeps its own",
  attributes: { a: { ...UPDATABLE, type: list(STRING) } },
  privateState: { notes: { in: { a: { unordered: 1 } } } },
  prior: { a: ["x", "y"] },
  config: { a: ["y", "x"] },
  expected: { state: { a: ["y", "x"] } },
}, {
  name: "a set has no order",
  attributes: { a: { ...UPDATABLE, type: set(RULE) } },
  prior: { a: [ONE, TWO] },
  config: { a: [{ name: "two" }, { name: "one" }] },
  expected: { state: { a: [TWO, ONE] } },
}, {
  name: "a new element has no id yet",
  attributes: { a: { ...UPDATABLE, type: list(RULE) } },
  prior: { a: [ONE] },
  config: { a: [{ name: "two" }, { name: "one" }] },
  expected: { state: { a: [{ name: "two", id: UNKNOWN }, ONE] }, writes: true },
}, {
  name: "a removed element is a change",
  attributes: { a: { ...UPDATABLE, type: list(RULE) } },
  prior: { a: [ONE, TWO] },
  config: { a: [{ name: "two" }] },
  expected: { state: { a: [TWO] }, writes: true },
}, {
  name: "one unknown keeps every element from taking an id",
  attributes: { a: { ...UPDATABLE, type: list(RULE) } },
  prior: { a: [ONE, TWO] },
  config: { a: [{ name: "one" }, UNKNOWN] },
  expected: { state: { a: [{ name: "one", id: UNKNOWN }, UNKNOWN] }, writes: true },
}, {
  name: "scalar elements are planned as configured",
  attributes: { a: { ...UPDATABLE, type: list(JSON_TEXT) } },
  prior: { a: ["[1]"] },
  config: { a: ["[ 1 ]"] },
  expected: { state: { a: ["[ 1 ]"] } },
}, {
  name: "a renamed map key is a change, even with an empty value",
  attributes: { a: { ...UPDATABLE, type: map(STRING) } },
  prior: { a: { k: "" } },
  config: { a: { l: "" } },
  expected: { state: { a: { l: "" } }, writes: true },
}, {
  name: "a removed map key is a change",
  attributes: { a: { ...UPDATABLE, type: map(STRING) } },
  prior: { a: { k: "x" } },
  config: { a: {} },
  expected: { state: { a: {} }, writes: true },
}, {
  name: "elements of a set that defaults make equal fail",
  attributes: { a: { ...UPDATABLE, type: set(object({ b: { ...FILLED, default: "d" } })) } },
  prior: null,
  config: { a: [{ b: "d" }, { b: null }] },
  expected: {
    state: { a: [{ b: "d" }, { b: null }] },
    writes: true,
    diagnostics: ["error: a has the same element twice once its defaults are filled in."],
  },
}]);

const PASSWORD: Record<string, Flags> = {
  a: { ...FILLED, secret: true, companion: "a_wo" },
  a_wo: { optional: true, updatable: true, writeOnly: true },
  a_wo_version: { optional: true, updatable: true, versionOf: "a" },
};

table("a write-only value", [{
  name: "is never in the plan",
  attributes: PASSWORD,
  prior: null,
  config: { a_wo: "s", a_wo_version: "1" },
  expected: { state: { a: null, a_wo: null, a_wo_version: "1" }, writes: true },
}, {
  name: "is no change by itself",
  attributes: PASSWORD,
  prior: { a_wo_version: "1" },
  config: { a_wo: "t", a_wo_version: "1" },
  expected: { state: { a: null, a_wo: null, a_wo_version: "1" } },
}, {
  name: "is sent when its version changes",
  attributes: PASSWORD,
  prior: { a_wo_version: "1" },
  config: { a_wo: "t", a_wo_version: "2" },
  expected: { state: { a: null, a_wo: null, a_wo_version: "2" }, writes: true },
}, {
  name: "is sent when it takes over from a stored secret",
  attributes: PASSWORD,
  prior: { a: "s" },
  config: { a_wo: "s" },
  expected: { state: { a: null, a_wo: null, a_wo_version: null }, writes: true },
}, {
  name: "does not replace when it takes over from an immutable secret",
  attributes: {
    a: { ...IMMUTABLE, companion: "a_wo" },
    a_wo: { optional: true, writeOnly: true },
    a_wo_version: { optional: true, forceNew: true, versionOf: "a" },
  },
  prior: { a: "s" },
  config: { a_wo: "s", a_wo_version: "1" },
  expected: { state: { a: null, a_wo: null, a_wo_version: "1" } },
}, {
  name: "may leave the secret to the server while it is unknown",
  attributes: PASSWORD,
  prior: null,
  config: { a_wo: UNKNOWN },
  expected: { state: { a: UNKNOWN, a_wo: null, a_wo_version: null }, writes: true },
}]);

const MODIFIED: Flags = { custom: { modifiers: ["m"] } };
const modifier = (m: Modifier): Callbacks => ({ modifiers: { m } });

table("custom code", [{
  name: "a default overrules the document's",
  attributes: { a: { ...FILLED, default: "d", custom: { fallback: "f" } } },
  callbacks: { defaults: { f: () => "c" } },
  prior: null,
  config: {},
  expected: { state: { a: "c" }, writes: true },
}, {
  name: "a type makes two values equivalent",
  attributes: { a: { ...UPDATABLE, custom: { type: "t" } } },
  callbacks: { types: { t: { equal: () => true } } },
  prior: { a: "x" },
  config: { a: "X" },
  expected: { state: { a: "x" } },
}, {
  name: "a modifier keeps the prior value",
  attributes: { a: { ...UPDATABLE, ...MODIFIED } },
  callbacks: modifier(({ prior }) => ({ value: prior })),
  prior: { a: "x" },
  config: { a: "y" },
  expected: { state: { a: "x" } },
}, {
  name: "a modifier forces replacement",
  attributes: { a: { optional: true, ...MODIFIED } },
  callbacks: modifier(() => ({ replace: true })),
  prior: { a: "x" },
  config: { a: "y" },
  expected: { state: { a: "y" }, replace: [["a"]] },
}, {
  name: "a modifier cannot force it without a change",
  attributes: { a: { optional: true, ...MODIFIED } },
  callbacks: modifier(() => ({ replace: true })),
  prior: { a: "x" },
  config: { a: "x" },
  expected: { state: { a: "x" } },
}, {
  name: "a modifier calls replacement off",
  attributes: { a: { ...IMMUTABLE, ...MODIFIED } },
  callbacks: modifier(() => ({ replace: false })),
  prior: { a: "x" },
  config: { a: "y" },
  expected: { state: { a: "y" } },
}, {
  name: "a modifier sets an unset, computed value",
  attributes: { a: { ...FILLED, ...MODIFIED } },
  callbacks: modifier(() => ({ value: "z" })),
  prior: { a: "x" },
  config: {},
  expected: { state: { a: "z" }, writes: true },
}, {
  name: "a modifier cannot set one that is not computed",
  attributes: { a: { ...UPDATABLE, ...MODIFIED } },
  callbacks: modifier(() => ({ value: "z" })),
  prior: null,
  config: {},
  expected: {
    error: 'The custom modifier "m" failed: Terraform lets a be planned only as null, ' +
      "since it is neither configured nor computed.",
  },
}, {
  name: "a modifier cannot overrule the configuration",
  attributes: { a: { ...UPDATABLE, ...MODIFIED } },
  callbacks: modifier(() => ({ value: "z" })),
  prior: { a: "x" },
  config: { a: "y" },
  expected: {
    error: 'The custom modifier "m" failed: Terraform lets a be planned only as its configured or its prior value.',
  },
}]);
