/** One step of an acceptance test: set up, run Terraform, check, then plan again. */
import assert from "node:assert/strict";
import type { Value } from "../../src/model/value.ts";
import type { Api, ApiRequest } from "./api.ts";
import type { Node } from "./document.ts";
import {
  type Attributes,
  expectAddresses,
  expectAttributes,
  expectDiagnostics,
  type ExpectedRequest,
  expectRequests,
  expectValue,
} from "./expect.ts";
import { type Action, readPlanned, type Run, type State } from "./output.ts";
import type { Project, Workspace } from "./workspace.ts";

/** What a step's `check` sees. */
export interface StepResult {
  state: State;
  /** The requests of this step, without those of its closing plan. */
  requests: ApiRequest[];
  /** The step's commands, as one. */
  run: Run;
  /** The provider's log during this step. */
  log: string;
  workspace: Workspace;
}

/** A step. It applies the configuration unless it names another command. Files and settings last until replaced. */
export interface Step extends Project {
  /** Shown on failure. */
  name?: string;
  /** Runs first: the place for drift. */
  before?: (workspace: Workspace) => unknown;
  /** The HCL of resources, data sources and outputs. */
  config?: string;
  /** The HCL of the provider block's attributes, other than `server_url`. */
  provider?: string;
  /** Replaces the state file. */
  stateFile?: Node | string;

  /** `plan` applies nothing and has no closing plan; `refresh` is a refresh-only apply; a list is raw arguments. */
  command?: "apply" | "plan" | "refresh" | "destroy" | string[];
  /** Imports, first forgetting `address` if state has it. `generate` writes `generated.tf`; leave it out of `config`. */
  import?: { address: string; id: string; by?: "command" | "block" | "generate" };
  /** Called as the step's last command starts. Terraform gets SIGINT when the promise resolves. */
  interrupt?: () => Promise<unknown>;

  /** Every planned change. */
  actions?: Partial<Record<string, Action>>;
  /** Planned attributes by address, with `UNKNOWN` for what is known after apply. */
  planned?: Partial<Record<string, Attributes | null>>;
  /** The step must fail, with errors matching all of these. It then has no closing plan unless `diff` is given. */
  error?: RegExp | RegExp[];
  /** Warnings that must appear; `false` allows none. */
  warning?: RegExp | RegExp[] | false;
  /** Attributes in state by address; null for an address that must be absent. */
  state?: Partial<Record<string, Attributes | null>>;
  /** The whole private state by address. */
  private?: Attributes;
  outputs?: Attributes;
  /** Every request, in order. */
  requests?: ExpectedRequest[];
  /** Every request other than GET and HEAD, in order. */
  writes?: ExpectedRequest[];
  /** Any further assertions. */
  check?: (result: StepResult) => unknown;
  /** The changes of the closing plan, when it should not be empty. */
  diff?: Partial<Record<string, Action>>;
}

/** What the steps of one test share. */
export interface Context {
  api: Api;
  workspace: Workspace;
  /** Whether a request counts as a write. */
  isWrite(request: ApiRequest): boolean;
}

const MODES = { apply: [], plan: [], refresh: ["-refresh-only"], destroy: ["-destroy"] };

async function prepare(step: Step, { api, workspace }: Context): Promise<void> {
  await step.before?.(workspace);
  if (step.document || step.files) await workspace.serve(step);
  if (step.provider !== undefined) workspace.configure(api.url, step.provider);
  if (step.stateFile !== undefined) workspace.write("terraform.tfstate", step.stateFile);
  if (step.config !== undefined) {
    workspace.remove("generated.tf");
    workspace.write("main.tf", step.config);
  }
  if (!step.import) return;
  const { address, id, by = "command" } = step.import;
  if (address in workspace.state().resources) {
    expectDiagnostics("error", (await workspace.terraform(["state", "rm", address])).errors, false);
  }
  const literal = JSON.stringify(id).replace(/([$%])\{/g, "$1$1{");
  if (by !== "command") workspace.write("import.tf", `import {\n  to = ${address}\n  id = ${literal}\n}\n`);
}

/** Runs the step's commands: one, unless it needs a saved plan. */
async function execute(step: Step, workspace: Workspace): Promise<{ run: Run; planned?: Record<string, Value> }> {
  const last = (args: string[]) => workspace.terraform(args, step.interrupt?.());
  const { command = "apply", import: imported } = step;
  if (Array.isArray(command)) return { run: await last(command) };
  if (imported && (imported.by ?? "command") === "command") {
    return { run: await last(["import", imported.address, imported.id]) };
  }
  const generate = imported?.by === "generate" ? ["-generate-config-out=generated.tf"] : [];
  if (command !== "plan" && !step.planned && !generate.length) {
    return { run: await last(["apply", "-json", "-auto-approve", ...MODES[command]]) };
  }
  const args = ["plan", "-json", "-out=saved.plan", ...MODES[command], ...generate];
  const plan = await (command === "plan" ? last(args) : workspace.terraform(args));
  if (plan.code !== 0) return { run: plan };
  const planned = step.planned && readPlanned((await workspace.terraform(["show", "-json", "saved.plan"])).stdout);
  if (command === "plan") return { run: plan, planned };
  const apply = await last(["apply", "-json", "saved.plan"]);
  const run = {
    ...apply,
    stdout: plan.stdout + apply.stdout,
    stderr: plan.stderr + apply.stderr,
    warnings: [...plan.warnings, ...apply.warnings],
    actions: plan.actions,
  };
  return { run, planned };
}

function expectHealthyApi(api: Api): void {
  if (api.faults.length) throw api.faults[0];
}

async function closingPlan(step: Step, { api, workspace, isWrite }: Context): Promise<void> {
  const start = api.requests.length;
  const plan = await workspace.terraform(["plan", "-json", "-detailed-exitcode"]);
  expectHealthyApi(api);
  expectDiagnostics("error in the closing plan", plan.errors, false);
  if (!step.diff && plan.code !== 0) {
    assert.fail(`The closing plan is not empty.\n${(await workspace.terraform(["plan"])).stdout}${plan.stderr}`);
  }
  expectValue("Changes of the closing plan", plan.actions, step.diff ?? {});
  expectRequests("Writes during the closing plan", api.requests.slice(start).filter(isWrite), []);
  if (step.warning === false) expectDiagnostics("warning in the closing plan", plan.warnings, false);
}

/** Runs a step, and throws at the first thing that is not as it expects. */
export async function runStep(step: Step, context: Context): Promise<void> {
  const { api, workspace, isWrite } = context;
  await prepare(step, context);
  const [firstRequest, firstLine] = [api.requests.length, workspace.log.length];
  const { run, planned } = await execute(step, workspace);
  workspace.remove("import.tf");
  const requests = api.requests.slice(firstRequest);
  const state = workspace.state();

  expectHealthyApi(api);
  expectDiagnostics("error", run.errors, step.error ?? false);
  assert.equal(run.code !== 0, !!step.error, `Terraform exited with ${run.code}.\n${run.stdout}${run.stderr}`);
  if (step.warning !== undefined) expectDiagnostics("warning", run.warnings, step.warning);
  if (step.actions) expectValue("Planned changes", run.actions, step.actions);
  if (step.planned) {
    assert.ok(planned, "The step expects planned values, but made no plan.");
    expectAddresses("Plan", planned, step.planned);
  }
  if (step.requests) expectRequests("Requests", requests, step.requests);
  if (step.writes) expectRequests("Writes", requests.filter(isWrite), step.writes);
  if (step.command === "plan" || step.command === "refresh") expectRequests("Writes", requests.filter(isWrite), []);
  if (step.state) expectAddresses("State", state.resources, step.state);
  for (const [address, value] of Object.entries(step.private ?? {})) {
    expectValue(`Private state of ${address}`, state.private[address], value);
  }
  if (step.outputs) expectAttributes("Outputs", state.outputs, step.outputs);
  if (step.command === "destroy" && !step.error) expectValue("State after destroy", state.resources, {});
  await step.check?.({ state, requests, run, workspace, log: workspace.log.slice(firstLine).join("\n") });

  if (step.diff || !(step.error || step.command === "plan" || step.command === "destroy")) {
    await closingPlan(step, context);
  }
}
