/** Takes one resource through its lifecycle with real Terraform. */
import { join } from "node:path";
import { serveDebug } from "../../plugin/serve.ts";
import { startMock } from "../mock/server.ts";
import { type Body, hclBlock } from "../sample/hcl.ts";
import { destroyRest, noteLeftovers, restoreAll } from "./clean_up.ts";
import { Custodian } from "./custodian.ts";
import { mockSettings } from "./mock_settings.ts";
import { forMock, withOnlyResources } from "./model.ts";
import { resultOf } from "./outcome.ts";
import type { Stage } from "./proof.ts";
import { givenFor } from "./scenario/given.ts";
import { refusingTakeovers } from "./scenario/ownership.ts";
import { masked, secretsOfTest } from "./secrets.ts";
import { type Prepared, type Setup, waitsOf } from "./setup.ts";
import { STAGES } from "./stages.ts";
import { objectsIn, readState } from "./state_file.ts";
import { CLI_CONFIG_FILE, type Workspace } from "./terraform.ts";
import { Trial } from "./trial.ts";
import { skippedVerdict, type StageResult, stagesWith, type Verdict } from "./verdict.ts";

type RunStage = (stage: Stage) => Promise<StageResult>;

const RESTORE: Stage = { name: "restore", run: restoreAll };

const CLEAN_UP: Stage = { name: "clean-up", run: destroyRest };

/** Runs each stage for one resource. Whatever was created is destroyed, also after a failure. */
export async function testResource(setup: Setup, prepared: Prepared): Promise<Verdict> {
  const { premises, scenario, ownerships, skipped } = prepared;
  const { typeName } = premises;
  if (skipped !== undefined) return skippedVerdict(typeName, skipped);
  const { cli, extension, serverUrl, given, signal, inTurn } = setup;
  const usesMock = serverUrl === undefined;
  const narrowed = withOnlyResources(setup.model, scenario.allTypes, givenFor(given, typeName).config);
  const model = usesMock ? forMock(narrowed) : refusingTakeovers(narrowed, ownerships);

  await using cleanup = new AsyncDisposableStack();
  const mock = usesMock ? cleanup.adopt(startMock(model, setup.project), ({ close }) => close()) : undefined;
  const folder = Deno.makeTempDirSync({ prefix: "specform-" });
  const custodian = new Custodian({ model, typeName, extension, ownerships, folder, token: premises.token, inTurn });
  const source = `terraform.local/test/${model.name}`;
  const server = await serveDebug({ address: source, load: (log) => Promise.resolve(custodian.provider(log)) });
  cleanup.defer(server.close);

  const settings = mock ? { ...mockSettings(model), server_url: mock.url } : { server_url: serverUrl ?? null };
  Deno.writeTextFileSync(join(folder, CLI_CONFIG_FILE), "");
  Deno.writeTextFileSync(join(folder, "provider.tf"), providerConfig(typeName, source, settings));

  const workspace: Workspace = { cli, folder, reattach: server.reattach };
  const resource = setup.model.resources[typeName];
  const waits = usesMock ? [] : waitsOf(setup);
  const trial = new Trial({ typeName, resource, scenario, workspace, custodian, waits, signal });
  const run: RunStage = (stage) => {
    setup.onStage?.(typeName, stage.name);
    return resultOf(stage, trial);
  };
  const stages = [...await runStages(trial, run), ...await undo(trial, run)];

  // What is left in a mock ends with it.
  const hasUndestroyed = !usesMock && await noteLeftovers(trial);
  const isUnrestored = stagesWith({ stages }, "failed").some(({ name }) => name === RESTORE.name);
  const verdict: Verdict = { typeName, stages, config: trial.config, leftovers: custodian.leftovers.all };
  if (hasUndestroyed || isUnrestored) verdict.leftIn = folder;
  else Deno.removeSync(folder, { recursive: true });
  // Nothing is known of a resource whose create was held back.
  if (stages[0].status === "not proved" && !stages[0].proved) verdict.skipped = stages[0].message;
  return masked(verdict, [secretsOfTest(narrowed, given, trial.entries), custodian.line.secrets]);
}

function providerConfig(typeName: string, source: string, settings: Body): string {
  // Terraform takes a resource's provider from the first word of its type.
  const [localName] = typeName.split("_");
  const requirements = hclBlock("required_providers", [], { [localName]: { source } });
  return `terraform {\n${requirements}}\n${hclBlock("provider", [localName], settings)}`;
}

/** Why no further stage can run after `stages`, if there is a reason. */
function obstacleAfter(stages: StageResult[]): string | undefined {
  const [failed] = stagesWith({ stages }, "failed");
  if (failed) return `The test failed at ${failed.name}.`;
  return stages.at(0)?.status === "not proved" && !stages[0].proved ? "Nothing was created." : undefined;
}

async function runStages(trial: Trial, run: RunStage): Promise<StageResult[]> {
  const stages: StageResult[] = [];
  for (const stage of STAGES) {
    const { name, applies } = stage;
    const obstacle = obstacleAfter(stages);
    if (applies && (obstacle !== undefined || !applies(trial))) continue;
    if (obstacle !== undefined) stages.push({ name, status: "not proved", message: obstacle });
    else if (trial.stakes.signal.aborted) stages.push({ name, status: "failed", message: "Interrupted." });
    else stages.push(await run(stage));
  }
  return stages;
}

/** Restores what was there before, and then destroys the rest, which that may have referred to. */
async function undo(trial: Trial, run: RunStage): Promise<StageResult[]> {
  const { custodian: { borrowings }, workspace } = trial.stakes;
  const stages: StageResult[] = [];
  if (borrowings.types.length > 0 || borrowings.uncheckable.size > 0) stages.push(await run(RESTORE));
  if (objectsIn(readState(workspace)).length === 0) return stages;
  const cleanUp = await run(CLEAN_UP);
  return cleanUp.status === "passed" ? stages : [...stages, cleanUp];
}
