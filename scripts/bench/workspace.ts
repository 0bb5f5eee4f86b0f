/** A loopback API, and Terraform folders that hold many instances of one resource. */
import { dirname, join } from "node:path";
import type { Model } from "../../src/model/model.ts";
import type { Project } from "../../src/spec/project.ts";
import { startMock } from "../../src/tools/mock/server.ts";
import { sampleConfig } from "../../src/tools/sample/config.ts";
import { hclBlock } from "../../src/tools/sample/hcl.ts";
import { mockSettings } from "../../src/tools/test/mock_settings.ts";
import { findTerraform } from "../../src/tools/test/terraform.ts";
import { type Job, seconds } from "./measure.ts";

/** The mock of one resource. It remembers what it answered to a GET, so that it takes little of a plan's time. */
export function startApi(
  model: Model,
  project: Project | undefined,
  typeName: string,
): { url: string; close(): Promise<void> } {
  const mock = startMock({
    ...model,
    resources: { [typeName]: model.resources[typeName] },
    dataSources: {},
    lists: {},
  }, project);
  const answers = new Map<string, string>();
  const headers = { "content-type": "application/json" };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { method, url } = request;
    if (method === "GET" && answers.has(url)) return new Response(answers.get(url), { headers });
    const response = await fetch(mock.url + new URL(url).pathname, { method, body: await request.text() || undefined });
    const text = await response.text();
    if (method === "GET" && response.ok) answers.set(url, text);
    return new Response(text || null, { status: response.status, headers });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown().then(mock.close) };
}

/** What a folder is made for. */
export interface Setting {
  model: Model;
  typeName: string;
  url: string;
  /** The provider, named `terraform-provider-NAME`. */
  executable: string;
  count: number;
  env?: Record<string, string>;
}

/** Makes a folder under `parent` and applies it. Gives Terraform commands in it. */
export async function appliedFolder(
  parent: string,
  { model, typeName, url, executable, count, env }: Setting,
): Promise<(...args: string[]) => Job> {
  const cwd = Deno.makeTempDirSync({ dir: parent });
  const source = `example.com/specform/${model.name}`;
  const overrides = `provider_installation {\n dev_overrides {\n "${source}" = ${
    JSON.stringify(dirname(executable))
  }\n }\n}\n`;
  Deno.writeTextFileSync(join(cwd, "terraform.rc"), overrides);
  Deno.writeTextFileSync(
    join(cwd, "main.tf"),
    `terraform {\n${hclBlock("required_providers", [], { [model.name]: { source } })}}\n` +
      hclBlock("provider", [model.name], { ...mockSettings(model), server_url: url }) +
      hclBlock("resource", [typeName, "bench"], { count, ...sampleConfig(model.resources[typeName].type) }),
  );
  const settings = { ...env, TF_CLI_CONFIG_FILE: join(cwd, "terraform.rc"), CHECKPOINT_DISABLE: "1", TF_LOG: "" };
  const job = (...args: string[]): Job => ({ command: findTerraform(), args, cwd, env: settings });
  await seconds(job("apply", "-auto-approve"));
  return job;
}
