/** Takes one resource through its lifecycle with real Terraform. */
import { join } from "node:path";
import { messageOf } from "../../base/error.ts";
import { type JsonObject, parseJson } from "../../base/json.ts";
import { isCollection, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { serveDebug } from "../../plugin/serve.ts";
import { fingerprint, type Selection } from "../../provider/compare/fingerprint.ts";
import { createProvider, type Custom } from "../../provider/provider.ts";
import { startMock } from "../mock/server.ts";
import { hclBlock } from "../sample/hcl.ts";
import { mockSettings, type Overrides, type Scenario, scenarioOf } from "./scenario.ts";
import { type Outcome, terraform } from "./terraform.ts";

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

interface StateFile {
  resources: { type: string; instances: { attributes: JsonObject }[] }[];
}

/** Only the types of `scenario`, so that Terraform reads a small schema. Under a mock nothing waits or comes from the environment. */
function narrowed(model: Model, { types }: Scenario, mocked: boolean): Model {
  const hasten = (steps: Step[]): Step[] =>
    steps.map((step) => ({
      ...step,
      polling: step.polling && { ...step.polling, delaySeconds: 0, intervalSeconds: 0, limitCount: 3 },
    }));
  const quick = (one: Resource): Resource => ({
    ...one,
    create: hasten(one.create),
    read: hasten(one.read),
    update: hasten(one.update),
    delete: hasten(one.delete),
  });
  const resources = Object.fromEntries(
    types.map((name) => [name, mocked ? quick(model.resources[name]) : model.resources[name]]),
  );
  const { name, version, provider, api, environment } = model;
  return { name, version, provider, api, environment: mocked ? {} : environment, resources, dataSources: {} };
}

class Trial {
  readonly verdict: Verdict;
  readonly #address: string;

  constructor(
    typeName: string,
    readonly resource: Resource,
    readonly folder: string,
    readonly run: (args: string[]) => Promise<Outcome>,
  ) {
    this.verdict = { typeName, stages: [], failures: [], config: "" };
    this.#address = `${typeName}.test`;
  }

  /** Runs `work`, which gives false when it does not apply, and says whether the trial can go on. */
  async stage(name: string, work: () => Promise<unknown>): Promise<boolean> {
    try {
      this.verdict.stages.push(await work() === false ? `no ${name}` : name);
      return true;
    } catch (error) {
      this.verdict.failures.push({ stage: name, message: messageOf(error) });
      return false;
    }
  }

  async update(scenario: Scenario): Promise<boolean> {
    const config = scenario.update(this.#saved("terraform.tfstate").object);
    if (config === undefined) return false;
    await this.apply(config, "update");
    await this.expectEmptyPlan();
    return true;
  }

  /** A state file: the object on trial, and the file without it. */
  #saved(file: string): { object: JsonObject; others: StateFile } {
    const state = parseJson(Deno.readTextFileSync(join(this.folder, file))) as unknown as StateFile;
    const { true: own, false: resources = [] } = Object.groupBy(
      state.resources,
      ({ type }) => `${type === this.verdict.typeName}`,
    );
    return { object: own?.[0].instances[0].attributes ?? {}, others: { ...state, resources } };
  }

  async apply(config: string, expected: string): Promise<void> {
    Deno.writeTextFileSync(join(this.folder, "main.tf"), this.verdict.config = config);
    const action = (await this.run(["apply", "-json", "-auto-approve"])).actions.get(this.#address);
    if (action !== expected) throw new Error(`Terraform planned ${action ?? "nothing"} instead of ${expected}.`);
  }

  async expectEmptyPlan(): Promise<void> {
    if (!(await this.run(["plan", "-json"])).actions.size) return;
    throw new Error(`The next plan is not empty:\n${(await this.run(["plan"])).changes.slice(0, 12).join("\n")}`);
  }

  /** Imports the object into a copy of state that lacks it, so that the real state never loses it. */
  async importCopy(): Promise<void> {
    const { keys, importJson, type } = this.resource;
    const { object: created, others } = this.#saved("terraform.tfstate");
    Deno.writeTextFileSync(join(this.folder, "copy.tfstate"), JSON.stringify(others));
    const parts = keys.map(({ name, path }): [string, Value] => [name, memberAt(created, path)]);
    const only = parts.length === 1 && !importJson ? parts[0][1] : undefined;
    const id = typeof only === "string" ? only : JSON.stringify(only ?? Object.fromEntries(parts));
    await this.run(["import", "-state=copy.tfstate", "--", this.#address, id]);

    const imported = this.#saved("copy.tfstate").object;
    const lost = differences(type, created, imported);
    if (lost.length) throw new Error(`The imported object differs in ${lost.join(", ")}.`);
    const action = (await this.run(["plan", "-json", "-state=copy.tfstate"])).actions.get(this.#address);
    if (action && action !== "update") throw new Error(`After the import, Terraform plans to ${action} the object.`);
  }
}

/** The root attributes that `a` has, and whose readable, settable parts differ in `b`. */
function differences(type: ObjectType, a: JsonObject, b: JsonObject): string[] {
  const readable = (inner: Type): Selection =>
    isCollection(inner) ? readable(inner.element) : inner.kind !== "object" || Object.fromEntries(
      inner.attributes.filter((one) => one.readable && !one.secret && !one.ownOnly && (one.required || one.optional))
        .map((one) => [one.name, readable(one.type)]),
    );
  const print = (state: JsonObject, name: string, selection: Selection): string =>
    fingerprint(type, state, { selection: { [name]: selection }, loose: true }).replace(/[{},[\]]/g, "");
  return Object.entries(readable(type)).filter(([name, selection]) =>
    a[name] !== null && print(a, name, selection) !== print(b, name, selection)
  ).map(([name]) => name);
}

/** Creates, plans, updates, imports and destroys `typeName`. Whatever was created is destroyed, also after a failure. */
export async function tryResource(
  { model, extension, cli, serverUrl, overrides, signal }: Setup,
  typeName: string,
): Promise<Verdict> {
  const scenario = scenarioOf(model, typeName, overrides);
  const small = narrowed(model, scenario, serverUrl === undefined);
  const source = `terraform.local/test/${model.name}`;
  await using cleanup = new AsyncDisposableStack();
  const mock = serverUrl === undefined ? cleanup.adopt(startMock(small), ({ close }) => close()) : undefined;
  const server = await serveDebug({
    address: source,
    load: (log) => Promise.resolve(createProvider(small, { log, extension })),
  });
  cleanup.defer(server.close);

  const folder = Deno.makeTempDirSync({ prefix: "specform-" });
  // Terraform takes a resource's provider from the first word of its type.
  const local = typeName.split("_")[0];
  const settings = { ...mock && mockSettings(small), server_url: mock?.url ?? serverUrl ?? null };
  const required = `terraform {\n${hclBlock("required_providers", [], { [local]: { source } })}}\n`;
  Deno.writeTextFileSync(join(folder, "terraform.rc"), "");
  Deno.writeTextFileSync(join(folder, "provider.tf"), required + hclBlock("provider", [local], settings));

  const resource = model.resources[typeName];
  const trial = new Trial(typeName, resource, folder, (args) => terraform(cli, folder, server.reattach, args));
  const stages: [string, () => Promise<unknown>][] = [
    ["create", () => trial.apply(scenario.create, "create")],
    ["empty plan", () => trial.expectEmptyPlan()],
    ["update", () => trial.update(scenario)],
    ["import", () => resource.read.length ? trial.importCopy() : Promise.resolve(false)],
  ];
  for (const [name, work] of stages) {
    if (!await trial.stage(name, () => signal.aborted ? Promise.reject(new Error("Interrupted.")) : work())) break;
  }
  // State alone says what to destroy, and the configuration may be what failed.
  Deno.writeTextFileSync(join(folder, "main.tf"), "");
  const isClean = await trial.stage(
    "destroy",
    () => trial.run(["destroy", "-json", "-auto-approve", "-refresh=false"]),
  );
  if (isClean || mock) Deno.removeSync(folder, { recursive: true });
  else trial.verdict.leftIn = folder;
  return trial.verdict;
}
