/** Every released command, flag, variable, exit status and `--json` form is run, and still has its effect. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { Api, collection, type Exit, findTerraform, ROOT } from "../harness/mod.ts";
import { JSON_COMMANDS, jsonOf, placeSource, SOURCES } from "./cases.ts";
import { jsonLosses } from "./compare.ts";
import {
  exited,
  INPUTS,
  namesIn,
  readJson,
  readText,
  releases,
  requiredProviders,
  type RunOptions,
  Sandbox,
  write,
} from "./support.ts";

const OVERLAYS = "--overlay first.yaml --overlay second.yaml";
/** Only with all of these is there a resource `shop_box`. See inputs/shop. */
const READING = `--name shop ${OVERLAYS} --mapping mapping.yml`;
const SOURCE = `openapi.yaml ${READING} --code code.ts --strict`;
const CODE_RAN = /The custom code ran/;
const ADDRESS = "example.com/acme/shop";
const PLATFORM = `${Deno.build.os}_${Deno.build.arch === "aarch64" ? "arm64" : "amd64"}`;

/** A sandbox with the files of inputs/shop, which remembers the command lines that it has run. */
class Shell extends Sandbox {
  readonly history: string[][] = [];

  constructor() {
    super();
    this.copy(join(INPUTS, "shop"), ".");
  }

  /** Runs `specform LINE`, and asserts its exit status. */
  async expect(code: number, line: string, options?: RunOptions): Promise<Exit> {
    const args = line.split(" ").filter(Boolean);
    if (code !== 2) this.history.push(args);
    return exited(code, await this.specform(args, options));
  }

  override start(args: string[], options?: RunOptions) {
    this.history.push(args);
    return super.start(args, options);
  }
}

async function usage(shell: Shell): Promise<void> {
  for (const line of ["--version", "version"]) {
    assert.match((await shell.expect(0, line)).stdout, /^specform \d+\.\d+\.\d+\S*\n$/);
  }
  for (const line of ["--help", "-h", "help", "overlay --help", "help overlay apply", "overlay apply -h"]) {
    assert.match((await shell.expect(0, line)).stdout, /\bapply\b/);
  }
  for (const line of ["", "nonsense", "overlay", "check", "check . --nonsense", "build openapi.yaml", "serve ."]) {
    const { stdout, stderr } = await shell.expect(2, line);
    assert.deepEqual([stdout, stderr !== ""], ["", true], line);
  }
}

async function overlay(shell: Shell): Promise<void> {
  await shell.expect(0, "overlay validate --overlay first.yaml");
  await shell.expect(1, "overlay validate -o mapping.yml");
  await shell.expect(0, `overlay apply --schema openapi.yaml ${OVERLAYS} --out after.json`);
  const after = readJson(shell.path("after.json"));
  assert.ok(after.paths["/crates/{id}"].delete);
  assert.match((await shell.expect(0, "overlay apply -o first.yaml --format=yaml")).stdout, /^openapi: /m);
  await shell.expect(0, "overlay apply -s openapi.yaml -o second.yaml");
  await shell.expect(1, "overlay apply -s openapi.yaml -o second.yaml --strict");
  await shell.expect(0, "overlay compare --before openapi.yaml --after after.json --out change.txt --format json");
  assert.ok(readJson(shell.path("change.txt")).actions.length > 0);
  const { stdout } = await shell.expect(0, "overlay apply -s openapi.yaml -o change.txt --format json");
  assert.deepEqual(JSON.parse(stdout), after);
}

async function inspect(shell: Shell): Promise<void> {
  const checked = await shell.expect(0, `check openapi.yaml ${READING} --code code.ts --json`);
  assert.equal(JSON.parse(checked.stdout).ok, true);
  assert.match(checked.stderr, CODE_RAN);
  assert.match((await shell.expect(0, `explain openapi.yaml shop_box ${READING}`)).stdout, /DELETE \/crates/);
  assert.match(
    (await shell.expect(0, `explain openapi.yaml data.shop_crate.size --name shop ${OVERLAYS}`)).stdout,
    /size/,
  );
  write(shell.path("next.yaml"), readText(shell.path("openapi.yaml")).replace("size: { type: integer }", "size: {}"));
  const { stdout } = await shell.expect(1, `diff openapi.yaml next.yaml ${READING} --json`);
  assert.equal(JSON.parse(stdout).breaking[0].name, "shop_box");
}

async function inferAndInit(shell: Shell): Promise<void> {
  assert.match((await shell.expect(0, `infer openapi.yaml ${OVERLAYS}`)).stdout, /^overlay: [^]*Crate#delete/m);
  write(shell.path("inferred.json"), "mine");
  await shell.expect(1, `infer openapi.yaml ${OVERLAYS} --out inferred.json`);
  await shell.expect(0, `infer openapi.yaml ${OVERLAYS} --out inferred.json --force`);
  assert.ok(readJson(shell.path("inferred.json")).actions.length > 0);
  await shell.expect(0, `init openapi.yaml --out project --name shop ${OVERLAYS}`);
  assert.match(readText(shell.path("project/main.tf")), /resource "shop_crate"/);
}

async function docsAndScaffold(shell: Shell): Promise<void> {
  write(shell.path("layout/guides/start.md"), "A guide.\n");
  write(shell.path("site/docs/resources/box.md"), "By hand.\n");
  const { stderr } = await shell.expect(0, `docs ${SOURCE} --out site --templates layout --force --address ${ADDRESS}`);
  assert.match(stderr, CODE_RAN);
  assert.equal(readText(shell.path("site/docs/guides/start.md")), "A guide.\n");
  assert.match(readText(shell.path("site/docs/resources/box.md")), /shop_box/);
  assert.ok(readText(shell.path("site/docs/index.md")).includes(ADDRESS));
  await shell.expect(0, `scaffold openapi.yaml ${READING} --code started/entry.ts`);
  assert.match(readText(shell.path("started/entry.ts")), /defineProvider/);
}

async function mockAndTest(shell: Shell): Promise<void> {
  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const { port } = probe.addr;
  probe.close();
  await using mock = await shell.start(`mock ${SOURCE} --port ${port}`.split(" "));
  assert.equal(mock.line, `http://127.0.0.1:${port}`);
  await using api = await Api.start();
  api.forward(mock.line);

  write(shell.path("cli"), `#!/bin/sh\n: > '${shell.path("cli-ran")}'\nexec '${findTerraform()}' "$@"\n`);
  Deno.chmodSync(shell.path("cli"), 0o755);
  const line = `test ${SOURCE} --server-url ${api.url} --only shop_box --set label=given --set shop_box.size=42`;
  assert.match((await shell.expect(0, line, { env: { SPECFORM_TERRAFORM: shell.path("cli") } })).stderr, CODE_RAN);
  assert.deepEqual(api.requests.find(({ method }) => method === "POST")?.json, { label: "given", size: 42 });
  assert.ok(existsSync(shell.path("cli-ran")));
  api.on("*", { status: 400 });
  await shell.expect(1, line);
  assert.match(exited(0, await mock.stop()).stderr, CODE_RAN);
}

async function serve(shell: Shell): Promise<void> {
  const source = SOURCE.replace("--name shop ", "").replace("openapi.yaml", "watched.yaml").split(" ");
  const watched = shell.copy(shell.path("openapi.yaml"), "watched.yaml");
  await using provider = await shell.serve("shop", [...source, "--watch"]);
  write(watched, readText(watched).replaceAll("label", "sticker"));
  assert.match(exited(0, await provider.terraform("providers", "schema", "-json")).stdout, /"shop_box".*"sticker"/);
  assert.match(exited(0, await provider.stop()).stderr, CODE_RAN);
}

/** The offline packaging is a shell script, and the other is not. */
function isOffline(path: string): boolean {
  using file = Deno.openSync(path);
  const start = new Uint8Array(2);
  file.readSync(start);
  return new TextDecoder().decode(start) === "#!";
}

async function buildAndInstall(shell: Shell): Promise<void> {
  // Deno stands in for its runtime, which spares a download and gives an executable that does not run.
  const env = { SPECFORM_PACKAGING: "compile", DENORT_BIN: Deno.execPath() };
  const built = shell.path("bin/terraform-provider-shop");
  await shell.expect(0, `build openapi.yaml ${READING} --out bin`, { env });
  assert.ok(!isOffline(built));
  assert.match((await shell.expect(0, `build ${SOURCE} --out bin --packaging offline`, { env })).stderr, CODE_RAN);
  assert.ok(isOffline(built));
  await shell.expect(1, `build ${shell.copy(join(INPUTS, "orchard"), "warns")} --out bin --strict`);

  const line = `install ${SOURCE} --plugin-dir plugins --address ${ADDRESS} --packaging offline`;
  const { stdout, stderr } = await shell.expect(0, line, { env });
  assert.match(stderr, CODE_RAN);
  const cwd = shell.path("installed");
  write(join(cwd, "providers.tf"), stdout);
  assert.ok(stdout.includes(ADDRESS));
  exited(0, await shell.run(findTerraform(), ["init", `-plugin-dir=${shell.path("plugins")}`], { cwd }));
}

async function release(shell: Shell): Promise<void> {
  const pgp = await import("openpgp");
  const { privateKey, publicKey } = await pgp.generateKey({
    type: "rsa",
    rsaBits: 2048,
    subkeys: [],
    userIDs: [{ name: "Test" }],
    passphrase: "open",
    date: new Date("2020-01-01"),
  });
  write(shell.path("private.asc"), privateKey);
  const epoch = 1_700_000_000;
  const env = { SPECFORM_SIGNING_PASSPHRASE: "open", SOURCE_DATE_EPOCH: String(epoch) };
  const flags = `--version v1.2.3 --out dist --target ${PLATFORM} --address ${ADDRESS} --packaging offline`;
  const { stdout, stderr } = await shell.expect(0, `release ${SOURCE} ${flags} --key private.asc`, { env });
  assert.match(stderr, CODE_RAN);
  const stem = "terraform-provider-shop_1.2.3";
  const files = ["SHA256SUMS", "SHA256SUMS.sig", `${PLATFORM}.zip`, "manifest.json"].map((end) => `${stem}_${end}`);
  assert.deepEqual(stdout.trim().split("\n").map((path) => basename(path)).sort(), files.toSorted());
  assert.deepEqual(readJson(shell.path("dist/mirror", ADDRESS, "index.json")).versions, { "1.2.3": {} });
  const signature = await pgp.readSignature({ binarySignature: Deno.readFileSync(shell.path("dist", files[1])) });
  const message = await pgp.createMessage({ binary: Deno.readFileSync(shell.path("dist", files[0])) });
  const verificationKeys = await pgp.readKey({ armoredKey: publicKey });
  await pgp.verify({ message, signature, verificationKeys, expectSigned: true });
  assert.equal(signature.packets[0].created?.getTime(), epoch * 1000);

  // Compressing takes seconds, and other platforms need downloads. These runs get past the key, and stop at the address.
  const targets = ["linux_amd64", "linux_arm64", "darwin_amd64", "darwin_arm64", "windows_amd64"];
  const stopped = `release ${SOURCE} --version 1.3.0-beta.1 --out dist --address acme/other` +
    targets.map((target) => ` --target ${target}`).join("");
  const withKey = { env: { ...env, SPECFORM_SIGNING_KEY: privateKey } };
  assert.match((await shell.expect(1, stopped, withKey)).stderr, /acme\/other/);
  assert.match((await shell.expect(1, `${stopped} --unsigned`)).stderr, /acme\/other/);
  assert.doesNotMatch((await shell.expect(1, stopped)).stderr, /acme\/other/);
}

async function droppedIn(shell: Shell): Promise<void> {
  const compile = ["task", "compile", "--out", shell.path("generic"), "--packaging", "offline"];
  exited(0, await shell.run(Deno.execPath(), compile, { cwd: ROOT }));
  const plugins = shell.path("dropped");
  const folder = join(plugins, "example.com/acme/my-library/1.0.0", PLATFORM);
  write(join(folder, "my-library.openapi.yaml"), readText(INPUTS, "library/next.yaml"));
  Deno.renameSync(shell.path("generic/specform"), join(folder, "terraform-provider-my-library"));
  const cwd = shell.path("user");
  write(join(cwd, "main.tf"), requiredProviders("my-library", "example.com/acme/my-library"));
  const terraform = async (args: string[], env?: Record<string, string>) =>
    exited(0, await shell.run(findTerraform(), args, { cwd, env })).stdout;
  await terraform(["init", `-plugin-dir=${plugins}`]);
  const schema = ["providers", "schema", "-json"];
  assert.match(await terraform(schema), /"died"/);
  const env = { SPECFORM_SPEC_MY_LIBRARY: join(INPUTS, "library"), SPECFORM_CACHE_DIR: shell.path("elsewhere") };
  assert.match(await terraform(schema, env), /"my-library_book"/);
  assert.ok(namesIn(env.SPECFORM_CACHE_DIR).length > 0);
}

async function traceAndColour(shell: Shell): Promise<void> {
  // Custom code runs in the command's process, so it can cause what looks like a fault in Specform.
  write(shell.path("fault.ts"), 'console.log = () => { throw new TypeError("Planted."); };\nexport default {};\n');
  const fault = `check openapi.yaml ${READING} --code fault.ts`;
  assert.doesNotMatch((await shell.expect(1, fault)).stderr, /^\s+at /m);
  assert.match((await shell.expect(1, fault, { env: { SPECFORM_TRACE: "1" } })).stderr, /Planted\.\n\s+at /);

  const onTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", Deno.execPath(), ...shell.launch, "nonsense"];
  const isColoured = async (NO_COLOR: string) => {
    const { stdout } = await shell.run("python3", onTerminal, { env: { TERM: "xterm", NO_COLOR } });
    assert.match(stdout, /nonsense/);
    return stdout.includes("\x1b[");
  };
  assert.deepEqual([await isColoured(""), await isColoured("1")], [true, false]);
}

Deno.test("released: the command line", async (t) => {
  using shell = new Shell();
  const steps = {
    "help, the version and wrong usage": usage,
    "overlay": overlay,
    "check, explain and diff": inspect,
    "infer and init": inferAndInit,
    "docs and scaffold": docsAndScaffold,
    "mock and test, with SPECFORM_TERRAFORM": mockAndTest,
    "serve": serve,
    "build and install, with SPECFORM_PACKAGING and DENORT_BIN": buildAndInstall,
    "release, with SPECFORM_SIGNING_* and SOURCE_DATE_EPOCH": release,
    "a dropped-in provider, with SPECFORM_SPEC_<NAME> and SPECFORM_CACHE_DIR": droppedIn,
    "SPECFORM_TRACE and NO_COLOR": traceAndColour,
  };
  for (const [name, step] of Object.entries(steps)) await t.step(name, () => step(shell));

  for (const { version, folder } of releases()) {
    await t.step(`the steps above gave every flag of ${version} to each command that had it`, () => {
      const wasGiven = (command: string, flag: string) =>
        shell.history.some((args) => args.join(" ").startsWith(`${command} `) && args.includes(flag));
      const untried = Object.entries<string[]>(readJson(folder, "commands.json")).flatMap(([command, flags]) =>
        flags.filter((flag) => !wasGiven(command, flag)).map((flag) => `${command} ${flag}`)
      );
      assert.deepEqual(untried, []);
    });
  }
});

for (const { version, folder } of releases()) {
  Deno.test(`released ${version}: each --json form keeps its members and its exit status`, async () => {
    using sandbox = new Sandbox();
    for (const file of namesIn(join(folder, "json"))) {
      const current = await jsonOf(sandbox, JSON_COMMANDS[basename(file, ".json")]);
      assert.deepEqual(jsonLosses(readJson(folder, "json", file), current, file), [], JSON.stringify(current, null, 2));
    }
  });
}

/** Reads a row with the provider `source`, whose settings all come from `env`. Gives the plan and the log. */
async function planWith(source: string, env: Record<string, string>): Promise<{ plan: Exit; log: string }> {
  using sandbox = new Sandbox();
  await using provider = await sandbox.serve("orchard", placeSource(sandbox, SOURCES[source]), { env });
  write(join(provider.cwd, "main.tf"), 'data "orchard_row" "a" { name = "a" }');
  const plan = await provider.terraform("plan");
  return { plan, log: (await provider.stop()).stderr };
}

Deno.test("released: a provider takes its address, its credentials and its log level from the environment", async () => {
  await using api = await Api.start();
  collection(api, "/rows", { key: "name" }).set("a", { name: "a" });
  api.on("POST /issue", { json: { access_token: "issued", token_type: "bearer" } });
  const oauth = { ORCHARD_CLIENT_ID: "id", ORCHARD_CLIENT_SECRET: "secret", ORCHARD_TOKEN_URL: `${api.url}/issue` };
  const cases: [source: string, env: Record<string, string>, header: string, value: string][] = [
    ["orchard", { ORCHARD_API_KEY: "key", TF_LOG: "DEBUG" }, "x-key", "key"],
    ["orchard_current", { FRUIT_KEY: "renamed", TF_LOG_PROVIDER: "DEBUG" }, "x-key", "renamed"],
    ["orchard", { ORCHARD_USERNAME: "u", ORCHARD_PASSWORD: "p" }, "authorization", `Basic ${btoa("u:p")}`],
    ["orchard", oauth, "authorization", "Bearer issued"],
  ];
  for (const [source, env, header, value] of cases) {
    const { plan, log } = await planWith(source, { ORCHARD_SERVER_URL: api.url, ...env });
    exited(0, plan);
    assert.equal(api.requests.at(-1)?.headers[header], value);
    assert.equal(log.includes("/rows/a"), "TF_LOG" in env || "TF_LOG_PROVIDER" in env);
  }
});

Deno.test("released: each setting of the client is read from its variable", async () => {
  await using api = await Api.start();
  collection(api, "/rows", { key: "name" }).set("a", { name: "a" });
  const settings = [
    "ca_bundle",
    "client_certificate",
    "client_key",
    "tls_skip_verify",
    "proxy_url",
    "request_timeout",
    "max_retries",
    "requests_per_second",
  ];
  // A value that fits no setting shows that it was read: the error names the setting or its variable.
  for (const setting of settings) {
    const env = { ORCHARD_SERVER_URL: api.url, [`ORCHARD_${setting.toUpperCase()}`]: "not valid" };
    const { plan } = await planWith("orchard", env);
    assert.match(exited(1, plan).stderr, new RegExp(setting, "i"));
  }
});
