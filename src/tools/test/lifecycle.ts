/** Takes one resource through its lifecycle with real Terraform. */
import { join } from "node:path";
import { messageOf } from "../../base/error.ts";
import type { Model, Resource } from "../../model/model.ts";
import { serveDebug } from "../../plugin/serve.ts";
import { createProvider, type Custom } from "../../provider/provider.ts";
import { hasGoneHabit } from "../mock/gone.ts";
import { startMock } from "../mock/server.ts";
import { type Body, hclBlock } from "../sample/hcl.ts";
import { checkImport } from "./import.ts";
import { forMock, withOnlyResources } from "./model.ts";
import { addressOf, mockSettings, type Overrides, type Scenario, scenarioOf } from "./scenario.ts";
import { secretsOfTest } from "./secrets.ts";
import { attributesIn, readState, STATE_FILE } from "./state_file.ts";
import { CLI_CONFIG_FILE, runTerraform, type Workspace } from "./terraform.ts";

/** What holds for every resource of one run. */
export interface Setup {
  model: Model;
  extension?: Custom;
  /** The path of the Terraform CLI. */
  cli: string;
  /** The API to use. Without it, each resource gets a mock. */
  serverUrl?: string;
  overrides: Overrides;
  /** Stops after the command under way, and cleans up. */
  signal: AbortSignal;
}

/** How one resource fared. */
export interface Verdict {
  typeName: string;
  /** The stages that passed, and those that do not apply, such as `no update`. */
  stages: string[];
  failures: { stage: string; message: string }[];
  /** The last configuration applied. */
  config: string;
  /** The folder that still holds the state of objects which could not be destroyed. */
  leftIn?: string;
}

/** The test of one resource, while it runs. */
interface ResourceTest {
  typeName: string;
  resource: Resource;
  scenario: Scenario;
  workspace: Workspace;
  verdict: Verdict;
}

/** One part of a test. It fails by throwing. */
interface Stage {
  name: string;
  run(test: ResourceTest): Promise<"passed" | "not applicable">;
}

/** Each needs the one before it to have passed. */
const STAGES: Stage[] = [
  { name: "create", run: testCreate },
  { name: "empty plan", run: testEmptyPlan },
  { name: "update", run: testUpdate },
  { name: "import", run: testImport },
];

const DESTROY: Stage = { name: "destroy", run: testDestroy };

const GONE: Stage = { name: "gone", run: testGone };

const CONFIG_FILE = "main.tf";

/** The state from before the destroy. */
const OUTDATED_STATE_FILE = "outdated.tfstate";

/** How many lines of a plan that should be empty are shown. */
const MAX_CHANGES_SHOWN = 12;

/** Creates, plans, updates, imports and destroys `typeName`. Whatever was created is destroyed, also after a failure. */
export async function testResource(setup: Setup, typeName: string): Promise<Verdict> {
  const { cli, extension, serverUrl } = setup;
  const usesMock = serverUrl === undefined;
  const scenario = scenarioOf(setup.model, typeName, setup.overrides);
  const narrowed = withOnlyResources(setup.model, scenario.types);
  const model = usesMock ? forMock(narrowed) : narrowed;

  await using cleanup = new AsyncDisposableStack();
  const mock = usesMock ? cleanup.adopt(startMock(model), ({ close }) => close()) : undefined;
  const source = `terraform.local/test/${model.name}`;
  const server = await serveDebug({
    address: source,
    load: (log) => Promise.resolve(createProvider(model, { log, extension })),
  });
  cleanup.defer(server.close);

  const folder = Deno.makeTempDirSync({ prefix: "specform-" });
  const settings = mock ? { ...mockSettings(model), server_url: mock.url } : { server_url: serverUrl ?? null };
  Deno.writeTextFileSync(join(folder, CLI_CONFIG_FILE), "");
  Deno.writeTextFileSync(join(folder, "provider.tf"), providerConfig(typeName, source, settings));

  const verdict: Verdict = { typeName, stages: [], failures: [], config: "" };
  const workspace: Workspace = { cli, folder, reattach: server.reattach };
  const test: ResourceTest = { typeName, resource: setup.model.resources[typeName], scenario, workspace, verdict };
  await runUntilFailure(test, setup.signal);
  const secrets = secretsOfTest(narrowed, setup.overrides, workspace);

  // State alone says what to destroy, and the configuration may be what failed.
  Deno.writeTextFileSync(join(folder, CONFIG_FILE), "");
  // A real server may take any time to show a delete, and a plain 404 is not worth another run of Terraform.
  const testsGone = usesMock && verdict.failures.length === 0 && hasGoneHabit(test.resource);
  if (testsGone) Deno.copyFileSync(join(folder, STATE_FILE), join(folder, OUTDATED_STATE_FILE));
  const isDestroyed = await runStage(DESTROY, test);
  if (testsGone && isDestroyed && !setup.signal.aborted) await runStage(GONE, test);
  // What is left in a mock ends with it.
  if (isDestroyed || usesMock) Deno.removeSync(folder, { recursive: true });
  else verdict.leftIn = folder;

  const failures = verdict.failures.map(({ stage, message }) => ({ stage, message: secrets.text(message) }));
  return { ...verdict, failures, config: secrets.text(verdict.config) };
}

function providerConfig(typeName: string, source: string, settings: Body): string {
  // Terraform takes a resource's provider from the first word of its type.
  const [localName] = typeName.split("_");
  const requirements = hclBlock("required_providers", [], { [localName]: { source } });
  return `terraform {\n${requirements}}\n${hclBlock("provider", [localName], settings)}`;
}

async function runUntilFailure(test: ResourceTest, signal: AbortSignal): Promise<void> {
  for (const stage of STAGES) {
    if (signal.aborted) {
      test.verdict.failures.push({ stage: stage.name, message: "Interrupted." });
      return;
    }
    const succeeded = await runStage(stage, test);
    if (!succeeded) return;
  }
}

/** Runs `stage` and notes its result in the verdict. False when it failed. */
async function runStage({ name, run }: Stage, test: ResourceTest): Promise<boolean> {
  try {
    const result = await run(test);
    test.verdict.stages.push(result === "passed" ? name : `no ${name}`);
    return true;
  } catch (error) {
    test.verdict.failures.push({ stage: name, message: messageOf(error) });
    return false;
  }
}

async function apply(test: ResourceTest, config: string, expected: "create" | "update"): Promise<void> {
  test.verdict.config = config;
  Deno.writeTextFileSync(join(test.workspace.folder, CONFIG_FILE), config);
  const { actions } = await runTerraform(test.workspace, ["apply", "-json", "-auto-approve"]);
  const action = actions.get(addressOf(test.typeName));
  if (action !== expected) throw new Error(`Terraform planned ${action ?? "nothing"} instead of ${expected}.`);
}

async function testCreate(test: ResourceTest): Promise<"passed"> {
  await apply(test, test.scenario.create, "create");
  return "passed";
}

async function testEmptyPlan({ workspace }: ResourceTest): Promise<"passed"> {
  const { actions } = await runTerraform(workspace, ["plan", "-json"]);
  if (actions.size === 0) return "passed";
  // The plan must show only values that state has, since the secrets to mask are found there.
  await runTerraform(workspace, ["apply", "-json", "-refresh-only", "-auto-approve"]);
  // Only the plain output names the attributes that change.
  const { changes } = await runTerraform(workspace, ["plan", "-refresh=false"]);
  throw new Error(`The next plan is not empty:\n${changes.slice(0, MAX_CHANGES_SHOWN).join("\n")}`);
}

async function testUpdate(test: ResourceTest): Promise<"passed" | "not applicable"> {
  const state = attributesIn(readState(test.workspace, STATE_FILE), test.typeName);
  const config = test.scenario.update(state);
  if (config === undefined) return "not applicable";
  await apply(test, config, "update");
  return await testEmptyPlan(test);
}

async function testImport({ workspace, typeName, resource }: ResourceTest): Promise<"passed" | "not applicable"> {
  if (resource.read.length === 0) return "not applicable";
  await checkImport(workspace, typeName, resource);
  return "passed";
}

async function testDestroy({ workspace }: ResourceTest): Promise<"passed"> {
  await runTerraform(workspace, ["destroy", "-json", "-auto-approve", "-refresh=false"]);
  return "passed";
}

/** With no configuration, a plan deletes each object that its refresh still finds. */
async function testGone({ workspace, typeName }: ResourceTest): Promise<"passed"> {
  const { actions } = await runTerraform(workspace, ["plan", "-json", `-state=${OUTDATED_STATE_FILE}`]);
  if (actions.get(addressOf(typeName)) === "delete") throw new Error("A refresh takes the deleted object to exist.");
  return "passed";
}
