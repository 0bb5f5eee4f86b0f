/** Runs a correct provider of one API beside providers that one wrong annotation breaks. See docs/testing.md. */
import assert from "node:assert/strict";
import { Api, type Node, openapi } from "../../harness/mod.ts";
import { cliWith } from "../../unit/tools/check/fixture.ts";
import { testOn } from "../testing/command.ts";

export const STEP = "x-speakeasy-entity-operation";

/** One way to break the correct document. It has `check`, `test` or both. */
export interface Fault {
  /** Edits the correct paths, which are given by what follows the collection's: `""`, `"/{id}"`. */
  edit(paths, entity: string): unknown;
  /** A warning of `check`. */
  check?: RegExp;
  /** The stage of `test` that fails, and its message. */
  test?: [stage: string, message: RegExp];
}

/** An API with its correct document. Each provider gets a copy of both, at a path of its own. */
export interface Suite {
  /** Gives the objects that the server holds, by their keys. Those that it starts with are somebody else's. */
  serve(api: Api, path: string): Map<string, Node>;
  /** By what follows the collection's path. */
  paths(entity: string): Node;
  root?: Node;
  args?: string[];
  /** By the kind of harm. */
  faults: Record<string, Fault>;
}

/** The schema of the request of `operation`. */
export const bodyOf = (operation) => operation.requestBody.content["application/json"].schema;

/** The schema of the one response of `operation`. */
export const responseOf = (operation) =>
  Object.values<Node>(operation.responses)[0].content!["application/json"].schema;

/** Makes `to` the step that `from` was. */
export function moveStep(from, to): void {
  to[STEP] = from[STEP];
  delete from[STEP];
}

function providerOf(suite: Suite, api: Api, name: string, fault?: Fault) {
  const entity = name[0].toUpperCase() + name.slice(1);
  // Through JSON, so that no two operations share a schema.
  const own = JSON.parse(JSON.stringify(suite.paths(entity)));
  fault?.edit(own, entity);
  const paths = Object.fromEntries(Object.entries(own).map(([rest, item]) => [`/${name}s${rest}`, item]));
  const held = suite.serve(api, `/${name}s`);
  return { name, paths, held, bystanders: structuredClone(held) };
}

type Provider = ReturnType<typeof providerOf>;

async function checked({ root }: Suite, { paths }: Provider) {
  const files = { "api.json": JSON.stringify(openapi(paths, root)) };
  const { status, text } = await cliWith(files, "check", "api.json", "--json");
  const warnings = JSON.parse(text).problems.filter(({ severity }) => severity === "warning");
  return { status, warnings: warnings.map(({ message }) => message).join("\n") };
}

/** Fails unless the objects of others are as they were, and the report names each other object that stays. */
function assertHarmless({ held, bystanders }: Provider, result): void {
  for (const [key, object] of bystanders) assert.deepEqual(held.get(key), object, `The test changed ${key}.`);
  const named = (result?.leftovers ?? []).map(({ object }) => object).join("\n");
  for (const [key, { name }] of held) {
    if (bystanders.has(key)) continue;
    assert.ok(named.includes(`"${key}"`) || named.includes(`"${name}"`), `${key} stays, and is not among: ${named}`);
  }
}

function failuresIn(result): string {
  const failed = (result?.stages ?? []).filter(({ status }) => status === "failed");
  return failed.map(({ name, message }) => `${name}: ${message}`).join("\n") || `No stage failed: ${result?.status}.`;
}

/** Declares the test of `suite`, with a step for the correct provider and one for each fault. */
export function brokenSuite(title: string, suite: Suite): void {
  Deno.test(`broken providers of ${title}`, async (test) => {
    await using api = await Api.start();
    const sound = providerOf(suite, api, "sound");
    const cases = Object.entries(suite.faults).map(([kind, fault], index) => (
      { kind, fault, provider: providerOf(suite, api, `case${String.fromCharCode(97 + index)}x`, fault) }
    ));
    const paths = Object.assign({}, sound.paths, ...cases.map(({ provider }) => provider.paths));
    const { results } = await testOn(api, openapi(paths, suite.root), suite.args);

    await test.step("the correct one passes", async () => {
      assert.deepEqual(await checked(suite, sound), { status: 0, warnings: "" });
      assert.match(results.sound.status, /passed|not proved/, failuresIn(results.sound));
      assert.deepEqual(sound.held, sound.bystanders);
    });
    for (const { kind, fault, provider } of cases) {
      await test.step(kind, async () => {
        const result = results[provider.name];
        const { status, warnings } = await checked(suite, provider);
        const found = `${warnings}\n${failuresIn(result)}`;
        assertHarmless(provider, result);
        assert.ok(fault.check ?? fault.test);
        if (fault.check) assert.ok(status === 1 && fault.check.test(warnings), found);
        if (!fault.test) return;
        const [name, message] = fault.test;
        assert.ok(result.stage[name]?.status === "failed" && message.test(result.stage[name].message), found);
        assert.equal(results.sound.stage[name]?.status ?? "passed", "passed");
      });
    }
  });
}
