/** Takes one resource through its lifecycle with real Terraform. */
import { join } from "node:path";
import { messageOf } from "../../base/error.ts";
import type { Model } from "../../model/model.ts";
import { serveDebug } from "../../plugin/serve.ts";
import type { Custom } from "../../provider/provider.ts";
import type { RequestSecrets } from "../../provider/request_secrets.ts";
import type { Project } from "../../spec/project.ts";
import { startMock } from "../mock/server.ts";
import { type Body, hclBlock } from "../sample/hcl.ts";
import { Custodian } from "./custodian.ts";
import { leftover } from "./leftovers.ts";
import { forMock, withOnlyResources } from "./model.ts";
import { type Ownership, ownershipsOf, refusingTakeovers } from "./ownership.ts";
import { mockSettings, type Overrides, scenarioOf } from "./scenario.ts";
import { secretsOfTest } from "./secrets.ts";
import { destroyRest, type ResourceTest, type Stage, STAGES } from "./stages.ts";
import { attributesIn, readState, STATE_FILE, typesInState } from "./state_file.ts";
import { CLI_CONFIG_FILE, type Workspace } from "./terraform.ts";
import { type Leftover, NotProved, skippedVerdict, type StageResult, stagesWith, type Verdict } from "./verdict.ts";

/** What holds for every resource of one run. */
export interface Setup {
  model: Model;
  /** The document that a mock answers by. */
  project?: Project;
  extension?: Custom;
  /** The path of the Terraform CLI. */
  cli: string;
  /** The API to use. Without it, each resource gets a mock. */
  serverUrl?: string;
  /** Whether to test on a real server what may be there before the test, or stay after it. */
  includesShared: boolean;
  overrides: Overrides;
  /** Stops after the command under way, and cleans up. */
  signal: AbortSignal;
  /** Is told of each stage as it starts. */
  onStage?(typeName: string, stage: string): void;
}

type RunStage = (stage: Stage) => Promise<StageResult>;

const RESTORE: Stage = { name: "restore", run: restoreAll };

const CLEAN_UP: Stage = { name: "clean-up", run: destroyRest };

/** Six letters and digits, of which the first is a letter, as the strictest names demand. */
function uniqueToken(): string {
  const [first, ...rest] = crypto.getRandomValues(new Uint8Array(6));
  return [10 + first % 26, ...rest.map((byte) => byte % 36)].map((digit) => digit.toString(36)).join("");
}

function reasonToSkip(typeName: string, ownerships: Map<string, Ownership>): string | undefined {
  for (const [name, ownership] of ownerships) {
    if (ownership.kind !== "shared") continue;
    const subject = name === typeName ? "It" : `It needs ${name}, which`;
    return `${subject} ${ownership.reason}. Ask for it with --only or --include-shared.`;
  }
  return undefined;
}

/** Runs each stage for `typeName`. Whatever was created is destroyed, also after a failure. */
export async function testResource(setup: Setup, typeName: string): Promise<Verdict> {
  const { cli, extension, serverUrl, overrides, signal } = setup;
  const usesMock = serverUrl === undefined;
  const token = usesMock ? undefined : uniqueToken();
  const scenario = scenarioOf(setup.model, typeName, overrides, { unique: token });
  const ownerships = ownershipsOf(setup.model, usesMock ? [] : scenario.types, overrides);
  const skipped = setup.includesShared ? undefined : reasonToSkip(typeName, ownerships);
  if (skipped !== undefined) return skippedVerdict(typeName, skipped);
  const narrowed = withOnlyResources(setup.model, scenario.types);
  const model = usesMock ? forMock(narrowed) : refusingTakeovers(narrowed, ownerships);

  await using cleanup = new AsyncDisposableStack();
  const mock = usesMock ? cleanup.adopt(startMock(model, setup.project), ({ close }) => close()) : undefined;
  const folder = Deno.makeTempDirSync({ prefix: "specform-" });
  const custodian = new Custodian({ model, extension, ownerships, folder, token });
  const source = `terraform.local/test/${model.name}`;
  const server = await serveDebug({ address: source, load: (log) => Promise.resolve(custodian.provider(log)) });
  cleanup.defer(server.close);

  const settings = mock ? { ...mockSettings(model), server_url: mock.url } : { server_url: serverUrl ?? null };
  Deno.writeTextFileSync(join(folder, CLI_CONFIG_FILE), "");
  Deno.writeTextFileSync(join(folder, "provider.tf"), providerConfig(typeName, source, settings));

  const workspace: Workspace = { cli, folder, reattach: server.reattach };
  const resource = setup.model.resources[typeName];
  const test: ResourceTest = {
    typeName,
    resource,
    scenario,
    workspace,
    custodian,
    usesMock,
    signal,
    config: "",
    revisions: [],
  };
  // A later stage may replace a secret in state, or destroy its object.
  const secrets = [custodian.secrets];
  const run: RunStage = async (stage) => {
    setup.onStage?.(typeName, stage.name);
    const result = await resultOf(stage, test);
    secrets.push(secretsOfTest(narrowed, overrides, workspace));
    return result;
  };
  const stages = [...await runStages(test, run), ...await undo(test, run)];

  // What is left in a mock ends with it.
  const undestroyed = usesMock ? [] : leftInState(model, test);
  const isUnrestored = stagesWith({ stages }, "failed").some(({ name }) => name === RESTORE.name);
  const keepsFolder = undestroyed.length > 0 || isUnrestored;
  if (!keepsFolder) Deno.removeSync(folder, { recursive: true });
  const leftovers = [...custodian.leftovers, ...undestroyed];
  const verdict: Verdict = { typeName, stages, config: test.config, leftovers };
  if (keepsFolder) verdict.leftIn = folder;
  // Nothing is known of a resource whose create was held back.
  if (stages[0].status === "not proved") verdict.skipped = stages[0].message;
  return masked(verdict, secrets);
}

function providerConfig(typeName: string, source: string, settings: Body): string {
  // Terraform takes a resource's provider from the first word of its type.
  const [localName] = typeName.split("_");
  const requirements = hclBlock("required_providers", [], { [localName]: { source } });
  return `terraform {\n${requirements}}\n${hclBlock("provider", [localName], settings)}`;
}

async function resultOf({ name, run }: Stage, test: ResourceTest): Promise<StageResult> {
  try {
    await run(test);
    return { name, status: "passed" };
  } catch (error) {
    return { name, status: error instanceof NotProved ? "not proved" : "failed", message: messageOf(error) };
  }
}

async function runStages(test: ResourceTest, run: RunStage): Promise<StageResult[]> {
  const stages: StageResult[] = [];
  for (const stage of STAGES) {
    const { name } = stage;
    const [failed] = stagesWith({ stages }, "failed");
    const lacksObject = stages.length > 0 && test.revisions.length === 0;
    if (failed) stages.push({ name, status: "not proved", message: `The test failed at ${failed.name}.` });
    else if (test.signal.aborted) stages.push({ name, status: "failed", message: "Interrupted." });
    else if (lacksObject) stages.push({ name, status: "not proved", message: "Nothing was created." });
    else stages.push(await run(stage));
  }
  return stages;
}

/** Restores what was there before, and then destroys the rest, which that may have referred to. */
async function undo(test: ResourceTest, run: RunStage): Promise<StageResult[]> {
  const { custodian, workspace } = test;
  const stages: StageResult[] = [];
  if (custodian.borrowed.length > 0 || custodian.uncheckable.size > 0) stages.push(await run(RESTORE));
  if (typesInState(workspace).length === 0) return stages;
  const cleanUp = await run(CLEAN_UP);
  return cleanUp.status === "passed" ? stages : [...stages, cleanUp];
}

/** One object that cannot be restored does not keep the others from it. */
async function restoreAll({ custodian }: ResourceTest): Promise<void> {
  const problems: unknown[] = [...custodian.uncheckable.values()].map((reason) => new NotProved(reason));
  for (const typeName of custodian.borrowed.toReversed()) {
    await custodian.restore(typeName).catch((error) => problems.push(error));
  }
  if (problems.length === 0) return;
  const message = problems.map(messageOf).join("\n");
  throw problems.every((problem) => problem instanceof NotProved) ? new NotProved(message) : new Error(message);
}

function leftInState({ resources }: Model, { workspace, custodian }: ResourceTest): Leftover[] {
  const created = typesInState(workspace).filter((typeName) => !custodian.borrowed.includes(typeName));
  return created.map((typeName) => {
    const state = attributesIn(readState(workspace, STATE_FILE), typeName);
    return leftover(typeName, resources[typeName], state, "It could not be destroyed.");
  });
}

function masked(verdict: Verdict, secrets: RequestSecrets[]): Verdict {
  const mask = (text: string): string => secrets.reduce((shown, some) => some.text(shown), text);
  return {
    ...verdict,
    stages: verdict.stages.map((stage) => ({ ...stage, message: stage.message && mask(stage.message) })),
    config: mask(verdict.config),
    leftovers: verdict.leftovers.map((left) => ({ ...left, object: mask(left.object) })),
  };
}
