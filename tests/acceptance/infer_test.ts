/** A plain document becomes a working provider: through `infer`, by itself, and through a mapping. */
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  acceptance,
  Api,
  array,
  collection,
  findTerraform,
  integer,
  object,
  openapi,
  providerAddress,
  ROOT,
  run,
  runScenario,
  string,
  terraformEnvironment,
} from "../harness/mod.ts";
import { operation as op, parameter } from "../unit/infer/support.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const [hive, frame] = [object({ data: ref("Hive") }), ref("Frame")];
const id = { ...string, readOnly: true };

const document = openapi({
  "/hives": { post: op(ref("Hive"), hive) },
  "/hives/{hiveId}": {
    parameters: [parameter("hiveId")],
    get: op(undefined, hive),
    patch: op(ref("Hive"), hive),
    delete: op(),
  },
  "/hives/{id}/frames": {
    parameters: [parameter("id")],
    post: op(frame, frame),
    get: op(undefined, array(frame), { parameters: [{ ...parameter("page", "query"), schema: integer }] }),
  },
  "/hives/{hive}/frames/{serial}": { get: op(undefined, frame), put: op(frame, frame), delete: op() },
  "/hives/{hiveId}/smoke": { post: op() },
}, {
  components: {
    schemas: {
      Hive: object({ id, "name!": string, pin: { ...string, writeOnly: true }, site: ref("Site") }),
      Frame: object({ id, serial: { ...string, readOnly: true }, cells: integer, site: ref("Site") }),
      Site: object({ row: integer, note: string }),
    },
  },
});

function serve(api: Api) {
  const hives = collection(api, "/hives", { respond: ({ pin: _, ...data }) => ({ data }) });
  const frames = collection(api, "/hives/{hive}/frames", { key: "serial", store: (item) => ({ ...item, id: "f" }) });
  api.on("GET /hives/{hive}/frames", ({ target }) => ({ json: /page=[2-9]/.test(target) ? [] : [...frames.values()] }));
  return { hives, frames };
}

async function scratch() {
  const folder = await Deno.makeTempDir({ prefix: "specform-infer-" });
  await Deno.writeTextFile(join(folder, "api.json"), JSON.stringify(document));
  return {
    folder,
    specform: (...args: string[]) =>
      run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...args], { cwd: folder }),
    [Symbol.asyncDispose]: () => Deno.remove(folder, { recursive: true }),
  };
}

const config = (name: string) => `
  resource "test_hive" "a" {
    name = "${name}"
    pin  = "1234"
  }
  resource "test_hive_frame" "a" {
    hive_id = test_hive.a.id
    cells   = ${name.length}
  }
  data "test_hive" "a" { id = test_hive.a.id }
  data "test_hive_frames" "a" { hive_id = test_hive_frame.a.hive_id }`;

Deno.test("the overlay that infer writes gives a working provider, and replaces no file unasked", async () => {
  await using work = await scratch();
  const file = join(work.folder, "overlay.yaml");
  await Deno.writeTextFile(file, "mine");
  const refused = await work.specform("infer", "api.json", "--out", file);
  assert.deepEqual([refused.code, await Deno.readTextFile(file)], [1, "mine"]);
  const { stderr } = await work.specform("infer", "api.json", "--out", file, "--force");
  assert.match(stderr, /api.json:1:\d+: Skipped POST \/hives\/\{hiveId\}\/smoke: nothing reads or deletes/);
  const overlay = await Deno.readTextFile(file);
  assert.match(overlay, /pin is a secret/);

  const workflow = {
    workflowVersion: "1.0.0",
    sources: { a: { inputs: [{ location: "openapi.yaml" }], overlays: [{ location: "overlay.yaml" }] } },
  };
  await runScenario((api) => (serve(api), {
    document,
    files: { "overlay.yaml": overlay, ".speakeasy/workflow.yaml": workflow },
    steps: [{
      config: config("north"),
      writes: [["POST /hives", { name: "north", pin: "1234" }], ["POST /hives/1/frames", { cells: 5 }]],
      state: { "data.test_hive.a": { name: "north" }, "data.test_hive_frames.a": { "frames.0.cells": 5 } },
    }, {
      // Not last: state has no dependencies of an imported resource until an apply, and the destroy's order needs them.
      import: { address: "test_hive_frame.a", id: "1/1" },
    }, {
      config: config("far north"),
      actions: {
        "test_hive.a": "update",
        "test_hive_frame.a": "update",
        "data.test_hive.a": "read",
        "data.test_hive_frames.a": "read",
      },
    }],
    destroy: { writes: ["DELETE /hives/1/frames/1", "DELETE /hives/1"] },
  }));
});

acceptance("a document without annotations is inferred as it loads", (api) => (serve(api), {
  document,
  steps: [{ config: config("north"), state: { "test_hive_frame.a": { hive_id: "1", serial: "1" } } }],
}));

Deno.test("build says that it inferred, which --strict allows", async () => {
  await using work = await scratch();
  const { code, stderr } = await work.specform("build", "api.json", "--strict", "--out", "bin");
  assert.equal(code, 0, stderr);
  assert.match(stderr, /note.*api.json: The document has no annotations/);
});

const MAPPING = `
provider: { name: apiary }
resources:
  colony:
    create: { path: /hives, method: POST }
    read: { path: "/hives/{hiveId}", method: GET }
    update: { path: "/hives/{hiveId}", method: PATCH }
    delete: { path: "/hives/{hiveId}", method: DELETE }
    schema:
      ignores: [site.note]
      attributes:
        aliases: { hiveId: id }
        overrides: { site.row: { description: Counted from the gate. } }
  comb:
    create: { path: "/hives/{id}/frames", method: POST }
    read: { path: "/hives/{hive}/frames/{serial}", method: GET }
    delete: { path: "/hives/{hive}/frames/{serial}", method: DELETE }
    schema: { attributes: { aliases: { id: colony, hive: colony } } }
data_sources:
  combs:
    read: { path: "/hives/{id}/frames", method: GET }
    schema: { ignores: [combs.site] }
`;

Deno.test("a generator_config.yml gives a working provider", async () => {
  await using work = await scratch();
  await using api = await Api.start();
  const { hives, frames } = serve(api);
  await Deno.writeTextFile(join(work.folder, "map.yml"), MAPPING);
  const built = await work.specform("build", "api.json", "--mapping", "map.yml", "--strict", "--out", "bin");
  assert.equal(built.code, 0, built.stderr);
  const env = terraformEnvironment(work.folder, { name: "apiary", folder: join(work.folder, "bin") });
  const terraform = async (...args: string[]) => {
    const { code, stdout, stderr } = await run(findTerraform(), args, { cwd: work.folder, env, clearEnv: true });
    assert.equal(code, 0, stdout + stderr);
    return stdout;
  };
  for (const name of ["north", "south"]) {
    await Deno.writeTextFile(
      join(work.folder, "main.tf"),
      `terraform {\n required_providers { apiary = { source = "${providerAddress("apiary")}" } }\n}
      provider "apiary" { server_url = "${api.url}" }
      resource "apiary_colony" "a" { name = "${name}" }
      resource "apiary_comb" "a" {
        colony = apiary_colony.a.id
        site   = { note = "shade" }
      }
      data "apiary_combs" "a" { id = apiary_comb.a.colony }
      output "combs" { value = data.apiary_combs.a.combs }`,
    );
    await terraform("apply", "-auto-approve");
    await terraform("plan", "-detailed-exitcode");
    assert.deepEqual([...hives.values()], [{ id: "1", name }]);
  }
  assert.deepEqual(JSON.parse(await terraform("output", "-json", "combs")), [{ cells: null, id: "f", serial: "1" }]);
  const schemas = JSON.parse(await terraform("providers", "schema", "-json")).provider_schemas;
  const { attributes } = schemas[providerAddress("apiary")].resource_schemas.apiary_colony.block;
  assert.deepEqual(Object.keys(attributes.site.nested_type.attributes), ["row"]);
  assert.equal(attributes.site.nested_type.attributes.row.description, "Counted from the gate.");
  await terraform("destroy", "-auto-approve");
  assert.deepEqual([hives.size, frames.size], [0, 0]);
});
