/** The stages of a resource's test. Each fails by throwing, and throws `NotProved` when it cannot be tried. */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unseenInputs } from "../../model/abilities.ts";
import { nestedObject } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { hasUnreachedUpdate, writtenValues } from "../check/summary.ts";
import { type Change, changesBetween } from "./changes.ts";
import type { Custodian } from "./custodian.ts";
import { checkImport } from "./import.ts";
import { leftover } from "./leftovers.ts";
import { isSingleton } from "./ownership.ts";
import { addressOf, type Scenario } from "./scenario.ts";
import { attributesIn, readState, STATE_FILE } from "./state_file.ts";
import { runTerraform, type Workspace } from "./terraform.ts";
import { NotProved } from "./verdict.ts";

/** A configuration that was applied. */
interface Revision {
  config: string;
  /** The values that it gave the resource. */
  values: Value;
  /** A copy of the state that it led to, which knows nothing of any later change. */
  stateFile: string;
}

/** The test of one resource, while it runs. */
export interface ResourceTest {
  typeName: string;
  resource: Resource;
  scenario: Scenario;
  workspace: Workspace;
  custodian: Custodian;
  usesMock: boolean;
  signal: AbortSignal;
  /** The last configuration that was tried. */
  config: string;
  /** Oldest first. */
  revisions: Revision[];
}

/** One part of a test. */
export interface Stage {
  name: string;
  run(test: ResourceTest): Promise<void>;
}

/** None runs after one that failed. */
export const STAGES: Stage[] = [
  { name: "create", run: testCreate },
  { name: "empty plan", run: testEmptyPlan },
  { name: "update", run: testUpdate },
  { name: "import", run: testImport },
  { name: "drift", run: testDrift },
  { name: "destroy", run: testDestroy },
  { name: "gone", run: testGone },
];

const CONFIG_FILE = "main.tf";

/** How many lines of a plan that should be empty are shown. */
const MAX_CHANGES_SHOWN = 12;

/** A real server may take a while to show a write. These are the waits before each further plan. */
const WAITS_MS = [1000, 4000];

const NO_READ = "The resource has no read.";

function writeConfig({ folder }: Workspace, config: string): void {
  Deno.writeTextFileSync(join(folder, CONFIG_FILE), config);
}

function stateOf({ workspace, typeName }: ResourceTest): Value {
  return attributesIn(readState(workspace, STATE_FILE), typeName);
}

async function apply(test: ResourceTest, config: string, expected: "create" | "update"): Promise<void> {
  const { workspace, custodian, typeName, revisions } = test;
  test.config = config;
  writeConfig(workspace, config);
  custodian.refusal = undefined;
  const { actions } = await runTerraform(workspace, ["apply", "-json", "-auto-approve"]).catch((error) => {
    if (custodian.refusal === undefined) throw error;
    writeConfig(workspace, revisions.at(-1)?.config ?? "");
    throw new NotProved(custodian.refusal);
  });
  const action = actions.get(addressOf(typeName));
  if (action !== expected) throw new Error(`Terraform planned ${action ?? "nothing"} instead of ${expected}.`);
  const stateFile = `revision-${revisions.length}.tfstate`;
  Deno.copyFileSync(join(workspace.folder, STATE_FILE), join(workspace.folder, stateFile));
  revisions.push({ config, values: custodian.configs.get(typeName) ?? null, stateFile });
}

/** What Terraform plans for the resource from `revision`, which the server has since left behind. */
async function planFrom(test: ResourceTest, revision: Revision, waits: number[]): Promise<string | undefined> {
  const { workspace, typeName, usesMock, signal } = test;
  writeConfig(workspace, revision.config);
  const { actions } = await runTerraform(workspace, ["plan", "-json", `-state=${revision.stateFile}`]);
  writeConfig(workspace, test.revisions[test.revisions.length - 1].config);
  const action = actions.get(addressOf(typeName));
  if (action !== undefined || usesMock || signal.aborted || waits.length === 0) return action;
  await sleep(waits[0]);
  return await planFrom(test, revision, waits.slice(1));
}

function testCreate(test: ResourceTest): Promise<void> {
  return apply(test, test.scenario.create, "create");
}

async function testEmptyPlan({ workspace }: ResourceTest): Promise<void> {
  const { actions } = await runTerraform(workspace, ["plan", "-json"]);
  if (actions.size === 0) return;
  // A refresh would drop these from state, and then nothing would delete them.
  const lost = [...actions].filter(([, action]) => action === "create").map(([address]) => address);
  if (lost.length > 0) throw new Error(`The next plan is not empty: a refresh does not find ${lost.join(", ")}.`);
  // The plan must show only values that state has, since the secrets to mask are found there.
  await runTerraform(workspace, ["apply", "-json", "-refresh-only", "-auto-approve"]);
  // Only the plain output names the attributes that change.
  const { changes } = await runTerraform(workspace, ["plan", "-refresh=false"]);
  throw new Error(`The next plan is not empty:\n${changes.slice(0, MAX_CHANGES_SHOWN).join("\n")}`);
}

async function testUpdate(test: ResourceTest): Promise<void> {
  const { resource } = test;
  // Where the update does take a value, it is the owner's annotation that makes a change replace.
  const isReplacedOnPurpose = writtenValues(resource).some(({ updatable, type }) => updatable && !nestedObject(type));
  if (hasUnreachedUpdate(resource) && !isReplacedOnPurpose) {
    const { method, path } = resource.update[0].operation;
    const names = writtenValues(resource).map(({ name }) => name).join(", ");
    throw new Error(
      `The API has ${method} ${path}, but no attribute reaches it, so a change to ${names} replaces the object. ` +
        "`specform explain` shows why.",
    );
  }
  const config = test.scenario.update(stateOf(test));
  if (config === undefined && resource.update.length === 0) throw new NotProved("The resource has no update.");
  if (config === undefined) throw new NotProved("No other value was found for an attribute that changes in place.");
  await apply(test, config, "update");
  await testEmptyPlan(test);
}

async function testImport({ workspace, typeName, resource }: ResourceTest): Promise<void> {
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  await checkImport(workspace, typeName, resource);
}

/** What the last apply changed, and a read should show. Throws `NotProved` when that is nothing. */
function lastChanges({ resource, revisions }: ResourceTest): Change[] {
  const [before, after] = revisions.slice(-2);
  const changes = changesBetween(resource.type, before.values, after.values);
  // The API returns these, and it is the provider that does not compare them.
  const unseen = unseenInputs(resource).map(({ name }) => name);
  const shown = changes.filter(({ name, isRead }) => isRead || unseen.includes(name.split(".")[0]));
  if (shown.length > 0) return shown;
  const names = changes.map(({ name }) => name).join(", ");
  throw new NotProved(`No read shows ${names || "the value"}, which is what the update changed.`);
}

/** To the state from before an update, that update is a change behind Terraform's back. */
async function testDrift(test: ResourceTest): Promise<void> {
  const { resource, revisions } = test;
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  if (revisions.length < 2) throw new NotProved("There is no update with which to change the object.");
  const drifted = (): string[] => lastChanges(test).filter((change) => change.wasConfigured).map(({ name }) => name);
  if (drifted().length === 0) {
    const config = test.scenario.update(stateOf(test));
    if (config !== undefined && config !== test.config) await apply(test, config, "update");
  }
  const names = drifted().join(", ");
  if (!names) throw new NotProved("No second value was found for the attribute that the update set.");

  const action = await planFrom(test, revisions[revisions.length - 2], WAITS_MS);
  if (action === "update") return;
  // A resource that has lost all its elements of a shared collection is gone, and adds them anew.
  if (action === "create" && resource.membership) return;
  if (action) throw new Error(`After a change to ${names} on the server, Terraform plans to ${action} the object.`);
  throw new Error(
    `After a change to ${names} on the server, the plan is empty. Either no read shows it, or the update had no effect.`,
  );
}

function checkIsDeletable({ resource, custodian, typeName }: ResourceTest): void {
  if (resource.delete.length === 0) throw new NotProved("The resource has no delete.");
  if (custodian.borrowed.includes(typeName)) throw new NotProved("The object was there before, so it is not deleted.");
}

/** The parents stay for now, since their delete could hide that the object's own does nothing. */
async function testDestroy(test: ResourceTest): Promise<void> {
  checkIsDeletable(test);
  await destroy(test.workspace, [`-target=${addressOf(test.typeName)}`]);
}

/** To the state from before the destroy, the object was deleted behind Terraform's back. */
async function testGone(test: ResourceTest): Promise<void> {
  const { resource, revisions, typeName, workspace } = test;
  checkIsDeletable(test);
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  const last = revisions[revisions.length - 1];
  // The delete of settings only resets them, and that of elements leaves their collection.
  const mayRemain = isSingleton(resource) || resource.membership !== undefined;
  const action = await planFrom(test, last, mayRemain ? [] : WAITS_MS);
  if (action === "create" || mayRemain && action !== undefined) return;
  if (mayRemain) throw new NotProved("It reads the same after its delete, which may only reset it.");
  if (!test.usesMock) {
    const state = attributesIn(readState(workspace, last.stateFile), typeName);
    test.custodian.leftovers.push(leftover(typeName, resource, state, "A read still finds it after its delete."));
  }
  throw new Error(`A refresh takes the deleted object to exist: Terraform plans ${action ?? "nothing"}, not create.`);
}

async function destroy(workspace: Workspace, flags: string[] = []): Promise<void> {
  await runTerraform(workspace, ["destroy", "-json", "-auto-approve", "-refresh=false", ...flags]);
}

/** Destroys all that is in state. */
export function destroyRest({ workspace }: ResourceTest): Promise<void> {
  // State alone says what to destroy, and the configuration may be what failed.
  writeConfig(workspace, "");
  return destroy(workspace);
}
