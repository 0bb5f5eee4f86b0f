/** State that Terraform wrote with a release opens with an empty plan, and can be updated and destroyed. */
import assert from "node:assert/strict";
import { join } from "node:path";
import type { JsonObject } from "../../mod.ts";
import { Api, exact, expectValue } from "../harness/mod.ts";
import { edited, HISTORIES, serveHistory } from "./histories.ts";
import { exited, namesIn, readJson, readText, releases, Sandbox, write } from "./support.ts";

interface Instance {
  attributes: JsonObject;
  private?: string;
}

/** Parses JSON without rounding a number. */
function parseExactly(text: string) {
  return JSON.parse(
    text,
    (_key, value, context?: { source: string }) => typeof value === "number" ? exact(context!.source) : value,
  );
}

function instancesOf(state: string): [address: string, Instance][] {
  const { resources } = parseExactly(state);
  return resources.map(({ mode, type, name, instances }: JsonObject & { instances: Instance[] }) => [
    `${mode}.${type}.${name}`,
    instances[0],
  ]);
}

/** Every scalar of `value` but null, by its path. A later release may add attributes, and fill those that were null. */
function leaves(value: unknown, path = ""): [path: string, json: string][] {
  if (value === null) return [];
  const json = JSON.stringify(value);
  if (!/^[[{]/.test(json)) return [[path, json]];
  return Object.entries(value as object).flatMap(([key, inner]) => leaves(inner, `${path}/${key}`));
}

const valuesIn = (state: string) => instancesOf(state).flatMap(([address, one]) => leaves(one.attributes, address));

const withoutNulls = (object: JsonObject) => Object.fromEntries(Object.entries(object).filter(([, v]) => v !== null));

async function openUpdateDestroy(folder: string, key: string): Promise<void> {
  const history = HISTORIES[key];
  const [config, state] = [readText(folder, "main.tf"), readText(folder, "state.json")];
  const recordedObjects = (): Record<string, Record<string, JsonObject>> =>
    parseExactly(readText(folder, "server.json"));
  using sandbox = new Sandbox();
  await using api = await Api.start();
  const collections = history.serve(api);
  for (const [name, objects] of Object.entries(recordedObjects())) {
    for (const [id, object] of Object.entries(objects)) collections[name].set(id, object);
  }
  await using provider = await serveHistory(sandbox, history, api);
  const terraform = async (...args: string[]) => exited(0, await provider.terraform(...args));
  const writes = () => api.requests.filter(({ method }) => method !== "GET").map((one) => `${one.method} ${one.path}`);
  write(join(provider.cwd, "main.tf"), config);
  write(join(provider.cwd, "terraform.tfstate"), state);

  await terraform("plan", "-detailed-exitcode", "-out=empty.plan");
  await terraform("apply", "empty.plan");
  assert.deepEqual(writes(), []);
  const refreshed = new Map(valuesIn(readText(provider.cwd, "terraform.tfstate")));
  assert.deepEqual(valuesIn(state).filter(([path, json]) => refreshed.get(path) !== json), [], "State lost values.");

  // The update starts from the recorded file too, as it does for a user who upgrades and edits in one go.
  write(join(provider.cwd, "terraform.tfstate"), state);
  write(join(provider.cwd, "main.tf"), edited(config, history.update));
  await terraform("apply", "-auto-approve");
  assert.deepEqual(writes().filter((line) => !/^(PUT|PATCH) /.test(line)), [], "The update replaced something.");
  for (const [name, objects] of Object.entries(recordedObjects())) {
    for (const [id, object] of Object.entries(objects)) {
      const expected = withoutNulls({ ...object, ...history.updated[`${name}/${id}`] });
      expectValue(`The server's ${name}/${id}`, withoutNulls(collections[name].get(id) ?? {}), expected);
    }
  }
  await terraform("plan", "-detailed-exitcode");

  await terraform("destroy", "-auto-approve");
  assert.deepEqual(Object.values(collections).flatMap((items) => [...items.values()]), []);
  assert.deepEqual(api.faults, []);
}

for (const { version, folder } of releases()) {
  for (const key of namesIn(join(folder, "states"))) {
    Deno.test(`released ${version}: the state of ${key} opens, updates and is destroyed`, () =>
      openUpdateDestroy(join(folder, "states", key), key));
  }

  Deno.test(`released ${version}: its private state still reveals a secret that the document has renamed`, async () => {
    using sandbox = new Sandbox();
    await using api = await Api.start();
    HISTORIES.orchard.serve(api);
    await using provider = await serveHistory(sandbox, HISTORIES.orchard, api, [["passcode:", "phrase:"]]);
    write(join(provider.cwd, "main.tf"), edited(readText(folder, "states/orchard/main.tf"), [["passcode", "phrase"]]));
    write(join(provider.cwd, "terraform.tfstate"), readText(folder, "states/orchard/state.json"));
    assert.match(exited(1, await provider.terraform("plan", "-refresh=false")).stderr, /secret[^]*passcode/);
  });
}

Deno.test("released 0.1.0: the recorded private state has every member that outlasts a run", () => {
  const { folder } = releases().find(({ version }) => version === "0.1.0")!;
  const stored = instancesOf(readText(folder, "states/orchard/state.json"))
    .flatMap(([, instance]) => leaves(JSON.parse(atob(instance.private!))))
    .map(([path, json]) => `${path} ${json}`).join("\n");
  const members = [
    /^\/specform 1$/m,
    /^\/notes\/in\/note\/set 1$/m,
    /^\/notes\/in\/name\/echo "\w+\.\w+"$/m,
    /^\/notes\/in\/labels\/in\/Sign\.Text\/echo /m,
    /^\/notes\/in\/branches\/in\/1\/in\/variety\/echo /m,
    /^\/notes\/in\/grafts\/in\/\w+\.\w+\/in\/variety\/echo /m,
    /^\/notes\/in\/uplink\/in\/pin\/echo "\*"$/m,
    /^\/notes\/in\/length\/cleared /m,
    /^\/notes\/in\/pickers\/unordered 1$/m,
    /^\/notes\/in\/route\/repaired 1$/m,
    /^\/secrets\/names\/0 /m,
    /^\/secrets\/of /m,
    /^\/secrets\/version /m,
    /^\/addresses\/name "north"$/m,
    /^\/imported "read"$/m,
  ];
  for (const member of members) assert.match(stored, member);
  assert.ok(readJson(folder, "states/orchard/state.json").resources[0].instances[0].identity);
});
