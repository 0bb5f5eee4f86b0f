/** Acceptance tests: a document, an API and steps, judged by the real Terraform CLI. */
import { messageOf } from "../../src/base/error.ts";
import { Api, type ApiRequest } from "./api.ts";
import { runStep, type Step } from "./step.ts";
import { type Project, Workspace, type WorkspaceOptions } from "./workspace.ts";

/** A test. */
export interface Scenario extends Project, WorkspaceOptions {
  /** The HCL of the provider block's attributes, other than `server_url`. */
  provider?: string;
  /** Marks requests that change nothing despite their method, such as a search or a token exchange. */
  harmless?: (request: ApiRequest) => boolean;
  steps: Step[];
  /** Expectations of the destroy that ends the test; `false` leaves it out. */
  destroy?: Step | false;
}

/** Sets up the routes of a test's API, and describes the test. */
export type Setup = (api: Api) => Scenario | Promise<Scenario>;

/** Runs a test to its end. A failure names the step and shows the last of the provider's log. */
export async function runScenario(setup: Setup): Promise<void> {
  await using api = await Api.start();
  const scenario = await setup(api);
  await using workspace = new Workspace(scenario);
  await workspace.serve(scenario);
  workspace.configure(api.url, scenario.provider ?? "");
  const isWrite = (request: ApiRequest) => !["GET", "HEAD"].includes(request.method) && !scenario.harmless?.(request);

  const attempt = async (label: string, step: Step) => {
    try {
      await runStep(step, { api, workspace, isWrite });
    } catch (cause) {
      const log = workspace.log.slice(-12).map((line) => `\n  ${line.slice(0, 300)}`).join("");
      throw new Error(`${label}: ${messageOf(cause)}\nThe provider's log ends:${log}`, { cause });
    }
  };
  for (const [index, step] of scenario.steps.entries()) {
    await attempt(`Step ${index + 1}${step.name ? ` (${step.name})` : ""}`, step);
  }
  const remains = Object.keys(workspace.state().resources).some((address) => !address.startsWith("data."));
  if (scenario.destroy ?? remains) {
    // State alone says what to destroy, and the last configuration may be one that is meant to fail.
    await attempt("Final destroy", { config: "", ...scenario.destroy, command: "destroy" });
  }
}

/** Declares an acceptance test. */
export function acceptance(name: string, setup: Setup): void {
  Deno.test(name, () => runScenario(setup));
}
