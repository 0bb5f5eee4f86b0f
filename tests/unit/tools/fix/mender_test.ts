/** The rounds of `--fix`, against runs that are worked out from the model. */
import assert from "node:assert/strict";
import { attributeAt } from "../../../../src/model/attribute.ts";
import type { Model } from "../../../../src/model/model.ts";
import { isUncured, passesMore } from "../../../../src/tools/fix/judge.ts";
import { Mender } from "../../../../src/tools/fix/mender.ts";
import { outcomeOf } from "../../../../src/tools/fix/outcome.ts";
import { MAX_ATTEMPTS } from "../../../../src/tools/fix/search.ts";
import type { Verdict } from "../../../../src/tools/test/verdict.ts";
import { crud, object, string } from "../../../harness/document.ts";
import { call, symptom, verdict, withSource } from "./fixture.ts";

const NAMES = [..."abcdefgh"];
const schema = object(Object.fromEntries(NAMES.map((name) => [name, string])));
const TWO = crud([{ schema }, { entity: "Other", path: "/others", schema }]);

const replaces = (model: Model, name: string, type = "t_thing") =>
  Boolean(attributeAt(model.resources[type].type, name.split("."))?.forceNew);

/** The run of a resource whose server changes none of `fixed`. */
function runWith(model: Model, typeName: string, fixed: string[]): Verdict {
  const open = fixed.filter((name) => !replaces(model, name, typeName));
  const symptoms = open.map((name) => symptom("unchangeable", name, { typeName }));
  return verdict(open.length > 0 ? "pfn" : "ppp", symptoms, { typeName });
}

function mend(document, run: (model: Model, type: string, stop: () => void) => Verdict, only?: string[]) {
  return withSource(document, async (source, build) => {
    const interrupt = new AbortController();
    const stop = () => interrupt.abort();
    const seen = { rounds: 0, saved: [] as unknown[] };
    const bench = {
      build: (actions) => source.build(actions),
      save: (actions) => Promise.resolve(void (seen.saved = actions)),
      test: (model, names, onVerdict) => Promise.resolve(names.forEach((name) => onVerdict(run(model, name, stop)))),
      onRound: () => seen.rounds++,
      signal: interrupt.signal,
    };
    const types = only ?? Object.keys(build.model.resources);
    const mender = new Mender(bench, build, types.map((name) => run(build.model, name, stop)));
    await mender.run();
    const { cures, unmended } = outcomeOf(mender, { wasInterrupted: interrupt.signal.aborted });
    assert.deepEqual(seen.saved, cures.flatMap(({ actions }) => actions));
    const kept = cures.map(({ type, attribute }) => `${type.slice(2)}.${attribute}`);
    const reasons = unmended.map(({ description }) => description).join("\n");
    return { kept, reasons, rounds: seen.rounds, verdicts: mender.verdicts };
  });
}

Deno.test("more passes only where nothing is lost and a failure has ended or shrunk", () => {
  const [a, b, c] = NAMES.map((name) => symptom("unchangeable", name));
  const before = verdict("pfnn", [a, b]);
  const better = [verdict("pppp"), verdict("ppfn", [c]), verdict("pfnn", [b]), verdict("pnpp")];
  const others = [
    verdict("pfnn", [a, b]),
    verdict("pfnn", [c]),
    verdict("pfnn"),
    verdict("fnnn", [a]),
    verdict("pnnn"),
    verdict("pnfn"),
    verdict("nppp"),
    verdict("ppppf"),
    verdict("", [], { skipped: "It is shared." }),
  ];
  assert.deepEqual(better.map((after) => passesMore(before, after)), better.map(() => true));
  assert.deepEqual(others.map((after) => passesMore(before, after)), others.map(() => false));
});

Deno.test("a symptom has not ended where its stage only stops trying the attribute", () => {
  const kept = symptom("not removed", "a");
  const [before, after] = [verdict("ppfn", [kept]), verdict("ppnp")];
  Object.assign(after.stages[2], { proved: ["b"], unproved: { a: "The server refused it." } });
  const cure = (name) => ({ name, symptom: kept, effect: "", changes: [] });
  assert.deepEqual(["nullable", "replacement"].map((name) => isUncured(cure(name), before, after)), [true, false]);
  assert.ok(isUncured(cure("missing code"), before, verdict("pppf")));
});

Deno.test("the cures of all symptoms and resources share one round", async () => {
  const { kept, rounds, reasons } = await mend(TWO, (model, type) => runWith(model, type, ["a", "b"]));
  assert.deepEqual([kept, rounds, reasons], [["thing.a", "thing.b", "other.a", "other.b"], 1, ""]);
});

Deno.test("a cure that does harm or nothing is found among the others, and left out", async () => {
  const { kept, reasons } = await mend(crud({ schema }), (model, type) => {
    if (replaces(model, "c")) return verdict("fnn");
    const run = runWith(model, type, NAMES.filter((name) => name !== "f"));
    run.stages[1].symptoms!.push(symptom("unchangeable", "f"));
    return run;
  });
  assert.deepEqual(kept.sort(), [..."abdegh"].map((name) => `thing.${name}`));
  assert.match(reasons, /a change to c replaces the object, but no more passed/);
  assert.match(reasons, /a change to f replaces the object, but no more passed/);
});

Deno.test("symptoms that show one at a time are cured together, within the limit", async () => {
  const oneByOne = (names: string[]) => (model: Model, type: string) =>
    runWith(model, type, [names.find((name) => !replaces(model, name)) ?? names[0]]);
  assert.deepEqual((await mend(crud({ schema }), oneByOne(["a", "b", "c"]))).kept, ["thing.a", "thing.b", "thing.c"]);

  const many = Array.from({ length: 20 }, (_, index) => `n${index}`);
  const wide = crud({ schema: object(Object.fromEntries(many.map((name) => [name, string]))) });
  const { kept, rounds, reasons } = await mend(wide, oneByOne(many));
  assert.deepEqual([kept, rounds], [[], MAX_ATTEMPTS]);
  assert.match(reasons, /attempts are used/);
});

Deno.test("a cure that reaches another resource needs that one's run", async () => {
  const body = { $ref: "#/components/schemas/Body" };
  const way = {
    oneOf: [object({ "zip!": string }, { title: "Road" }), object({ "line!": string }, { title: "Rail" })],
  };
  const components = { schemas: { Body: object({ id: { ...string, readOnly: true }, way }) } };
  const entities = ["Thing", "Other"].map((entity) => ({ entity, path: `/${entity}`, schema: body, response: body }));
  const document = crud(entities, { components });
  const run = (isHarmful: boolean) => (model: Model, typeName: string) => {
    if (typeName === "t_thing") return runWith(model, typeName, ["way.road.zip"]);
    return verdict(isHarmful && replaces(model, "way.road.zip", typeName) ? "pfn" : "ppp", [], { typeName });
  };
  assert.deepEqual((await mend(document, run(false))).kept, ["thing.way.road.zip"]);
  assert.match((await mend(document, run(true))).reasons, /changes t_other too, which then fails/);
  assert.match((await mend(document, run(false), ["t_thing"])).reasons, /t_other too, which this run does not test/);
});

Deno.test("a child is run again after its parent's cure, which goes if the child then passes less", async () => {
  const config = 'resource "t_thing" "a" {}\nresource "t_other" "a" {}';
  const withChild = (child: (model: Model) => Verdict) => (model: Model, typeName: string) =>
    typeName === "t_thing" ? runWith(model, typeName, ["a"]) : { ...child(model), typeName, config };
  const helped = await mend(TWO, withChild((model) => runWith(model, "t_thing", ["a"])));
  assert.deepEqual([helped.kept, helped.rounds, helped.reasons], [["thing.a"], 1, ""]);

  const harmed = await mend(TWO, withChild((model) => verdict(replaces(model, "a") ? "fnn" : "ppp")));
  assert.deepEqual([harmed.kept, harmed.verdicts.map(({ stages }) => stages[1].status)], [[], ["failed", "passed"]]);
  assert.match(harmed.reasons, /t_other then passed less/);
});

Deno.test("an interrupt keeps what finished runs have shown, and the leftovers of all", async () => {
  let runs = 0;
  const { kept, verdicts } = await mend(TWO, (model, type, stop) => {
    if (replaces(model, "a", type) && type === "t_other") stop();
    return { ...runWith(model, type, ["a"]), leftovers: [{ type, object: `id = ${++runs}`, reason: "" }] };
  });
  assert.deepEqual([kept, verdicts.map(({ leftovers }) => leftovers.length)], [["thing.a"], [2, 2]]);
});

Deno.test("a key under which an import finds nothing is no cure", () => {
  const lost = symptom("lost");
  const isKept = (status: number) => {
    const after = verdict("pp");
    after.stages.push({ name: "import", status: "failed", exchanges: [call(`GET /things/{id} ${status}`)] });
    return !isUncured({ name: "key", effect: "", changes: [], symptom: lost }, verdict("pf", [lost]), after);
  };
  assert.deepEqual([isKept(404), isKept(200)], [false, true]);
});
