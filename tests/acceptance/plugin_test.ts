/** The plugin layer alone: real Terraform, and a gRPC client of the test's own, against an in-memory provider. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { X509Certificate } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "node:tls";
import { fileURLToPath } from "node:url";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { Health } from "../../proto/gen/health_pb.ts";
import { createIdentity, type Identity } from "../../src/plugin/certificate.ts";
import { serveDebug } from "../../src/plugin/serve.ts";
import { memoryProvider } from "../unit/plugin/memory_provider.ts";

const ADDRESS = "example.com/test/memory";
const HEADER = `terraform {\n required_providers {\n memory = { source = "${ADDRESS}" }\n }\n}\n`;
const APPLY = ["apply", "-auto-approve"];
const EMPTY_PLAN = ["plan", "-detailed-exitcode"];
const local = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const PLUGIN = ["run", "-A", "--config", local("../../deno.json"), local("../unit/plugin/memory_provider.ts")];

/** Starts a program whose output, on both streams, can be awaited as it comes. */
function start(command: string, options: Deno.CommandOptions) {
  const child = new Deno.Command(command, { ...options, stdin: "null", stdout: "piped", stderr: "piped" }).spawn();
  let output = "";
  const reading = Promise.all([child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) output += text;
  }));
  return {
    child,
    seen: (pattern: RegExp) => until(() => pattern.exec(output), () => `${pattern} in:\n${output}`),
    async ends(code: number) {
      await reading;
      assert.equal((await child.status).code, code, output.slice(-4000));
      return output;
    },
  };
}

async function until<T>(check: () => T | null | false, what: () => string): Promise<T> {
  for (let tries = 0; tries < 1200; tries++, await sleep(50)) {
    const result = check();
    if (result) return result;
  }
  assert.fail(`Gave up waiting for ${what()}`);
}

/** Whether `pid` runs. A zombie, which an init that does not reap leaves, does not. */
function runs(pid: string) {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", pid] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

function workspace() {
  const root = Deno.makeTempDirSync();
  const quoted = [Deno.execPath(), ...PLUGIN].map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
  const script = `#!/bin/sh\nexport PLUGIN_UNIX_SOCKET_DIR="$SOCKETS"\nexec ${quoted}\n`;
  Deno.writeTextFileSync(`${root}/terraform-provider-memory`, script, { mode: 0o755 });
  Deno.writeTextFileSync(`${root}/rc`, `provider_installation {\n dev_overrides {\n "${ADDRESS}" = "${root}"\n }\n}\n`);
  Deno.mkdirSync(`${root}/sockets`);
  const base = { TF_CLI_CONFIG_FILE: `${root}/rc`, CHECKPOINT_DISABLE: "1", SOCKETS: `${root}/sockets`, TF_LOG: "" };
  return {
    root,
    write: (config: string) => Deno.writeTextFileSync(`${root}/main.tf`, HEADER + config),
    terraform: (args: string[], env = {}) =>
      start("terraform", { args, cwd: root, env: { ...base, TF_CLI_ARGS: "-no-color", ...env } }),
    state: () => Deno.readTextFileSync(`${root}/terraform.tfstate`),
    instance(name: string) {
      return JSON.parse(this.state()).resources.find((r: { name: string }) => r.name === name).instances[0];
    },
    sockets: () => readdirSync(`${root}/sockets`),
    [Symbol.dispose]: () => Deno.removeSync(root, { recursive: true }),
  };
}

const thing = (name: string, body: string) => `resource "memory_thing" "${name}" {\n${body}\n}\n`;

Deno.test("values keep unknowns, nulls and every digit, at any size", async () => {
  using w = workspace();
  const numbers = ["0.1", "-0.5", "9007199254740993", "18446744073709551615", "3.14159265358979323846264338327950288"];
  Deno.writeTextFileSync(`${w.root}/large`, "0123456789".repeat(500_000));
  w.write(
    thing("a", `numbers = [${numbers}, 1e30, 1 / 3, pow(2, 0.5), null]\n empty = {}\n grid = [[{ size = 1 }], []]`) +
      thing("b", `labels = { "__proto__" = "é", of = "id-\${memory_thing.a.id}" }\n parts = [{ size = 0.1 }, {}]`) +
      thing("imported", "") + `import {\n to = memory_thing.imported\n id = "old"\n}\n` +
      `data "memory_echo" "large" { text = file("large") }`,
  );
  const output = await w.terraform(APPLY).ends(0);
  assert.match(output, /"of" += \(known after apply\)/);
  for (const number of numbers) assert.ok(w.state().includes(number), number);
  assert.equal(w.instance("b").attributes.labels.of, "id-plain");
  assert.equal(w.instance("b").private, "Bw==");
  assert.equal(w.instance("b").schema_version, 2);
  assert.equal(w.instance("imported").attributes.id, "old");
  assert.equal(w.instance("large").attributes.text.length, 5_000_000);
  assert.doesNotMatch(w.state(), /carry/);

  const log = await w.terraform(EMPTY_PLAN, { TF_LOG_PROVIDER: "info" }).ends(0);
  assert.match(log, /\[INFO\] +provider.terraform-provider-memory: an info line/);
  // go-plugin may close its end of stdout while it still reads it, when a plugin exits promptly.
  assert.doesNotMatch(log, /a debug line|\[(WARN|ERROR)\](?!.*scanning stdout.*file already closed)/);
  assert.deepEqual(w.sockets(), []);
});

Deno.test("faults become diagnostics, and no state is lost", async () => {
  using w = workspace();
  w.write(thing("a", `mode = "fine"`) + thing("b", `labels = {\n bad = "yes"\n}`));
  assert.match(await w.terraform(["validate"]).ends(1), /Error: Bad label[^]*bad = "yes"/);
  const broken = await w.terraform(["plan"], { MEMORY_BROKEN: "1" }).ends(1);
  assert.match(broken.replace(/\s+/g, " "), /could not be loaded: api.yaml:3: It is broken. Mend it./);

  w.write(thing("a", `mode = "fine"`) + thing("b", `text = "one"`));
  await w.terraform(APPLY).ends(0);
  w.write(thing("a", `mode = "throw"`) + thing("b", `text = "two"`) + thing("c", `mode = "misfit"`));
  const output = await w.terraform(APPLY).ends(1);
  assert.match(output, /"two" # forces replacement/);
  assert.match(output, /ApplyResourceChange of memory_thing failed[^]*Unexpected error: a bug/);
  assert.match(output, /expects text to be of type string/);
  assert.doesNotMatch(output + broken, /\.ts:\d/);
  assert.equal(w.instance("a").attributes.mode, "fine");
  assert.equal(w.instance("c").attributes.id, "plain");
});

Deno.test("an interrupt aborts the call in flight, and a killed Terraform leaves nothing behind", async () => {
  using w = workspace();
  w.write(thing("a", `mode = "hang"`));
  for (const signal of ["SIGINT", "SIGKILL"] as const) {
    const run = w.terraform(APPLY, { TF_LOG_PROVIDER: "error" });
    const [, pid] = await run.seen(/hanging in process (\d+)\./);
    assert.ok(runs(pid));
    assert.equal(w.sockets().length, 1);
    // A terminal sends its interrupt to the plugin too.
    Deno.kill(Number(pid), "SIGINT");
    run.child.kill(signal);
    const output = await run.ends(signal === "SIGINT" ? 1 : 137);
    if (signal === "SIGINT") assert.match(output, /ApplyResourceChange of memory_thing was interrupted/);
    await until(() => !runs(pid), () => "the plugin to end");
    assert.deepEqual(w.sockets(), []);
  }
});

Deno.test("only the client with Terraform's certificate is served", async () => {
  using w = workspace();
  const terraform = createIdentity();
  const tooLong = `${w.root}/${"d".repeat(110)}`;
  Deno.mkdirSync(tooLong);
  const env = { PLUGIN_CLIENT_CERT: terraform.cert, PLUGIN_PROTOCOL_VERSIONS: "5,6", PLUGIN_UNIX_SOCKET_DIR: tooLong };
  const plugin = start(Deno.execPath(), { args: PLUGIN, env });
  const [line, path, der] = await plugin.seen(/^1\|6\|unix\|(.+)\|grpc\|([\w+/]+)\n/);
  const ca = new X509Certificate(Buffer.from(der, "base64")).toString();
  const check = async (identity?: Identity) => {
    const tls = { path, ca, key: identity?.key, cert: identity?.cert, servername: "localhost", ALPNProtocols: ["h2"] };
    const baseUrl = "https://localhost";
    const sessionManager = new Http2SessionManager(baseUrl, {}, { createConnection: () => connect(tls) });
    try {
      return (await createClient(Health, createGrpcTransport({ baseUrl, sessionManager })).check({})).status;
    } finally {
      sessionManager.abort();
    }
  };
  try {
    assert.equal(Deno.statSync(dirname(path)).mode! & 0o777, 0o700);
    await assert.rejects(check(createIdentity()));
    await assert.rejects(check());
    assert.equal(await check(terraform), 1);
  } finally {
    plugin.child.kill("SIGTERM");
  }
  assert.equal(await plugin.ends(0), line);
  assert.equal(existsSync(dirname(path)), false);
  assert.deepEqual(readdirSync(tooLong), []);
});

Deno.test("a client without protocol 6 is told so, and a parent that never connects takes the plugin along", async () => {
  using w = workspace();
  const old = start(Deno.execPath(), { args: PLUGIN, env: { PLUGIN_PROTOCOL_VERSIONS: "4,5" } });
  assert.match(await old.ends(1), /speaks plugin protocol 6, and the client offers only 4,5/);

  const args = ["-c", "./terraform-provider-memory & wait"];
  const parent = start("sh", { args, cwd: w.root, env: { SOCKETS: `${w.root}/sockets` } });
  await parent.seen(/\|grpc\|\n/);
  assert.equal(w.sockets().length, 1);
  parent.child.kill("SIGKILL");
  // The output ends only when the plugin, which shares the pipe, has ended too.
  await parent.ends(137);
  assert.deepEqual(w.sockets(), []);
});

Deno.test("a debug server serves run after run, with a provider for each configuration", async () => {
  using w = workspace();
  Deno.writeTextFileSync(`${w.root}/rc`, "");
  w.write(
    `provider "memory" { prefix = "first" }\nprovider "memory" {\n alias = "other"\n prefix = "second"\n}\n` +
      thing("a", "") + thing("b", "provider = memory.other\n text = memory_thing.a.id") +
      thing("c", "text = memory_thing.b.id"),
  );
  const server = await serveDebug({ address: ADDRESS, load: memoryProvider });
  try {
    for (const args of [APPLY, EMPTY_PLAN]) await w.terraform(args, { TF_REATTACH_PROVIDERS: server.reattach }).ends(0);
  } finally {
    await server.close();
  }
  assert.deepEqual(["a", "b", "c"].map((name) => w.instance(name).attributes.id), ["first", "second", "first"]);
  assert.equal(existsSync(dirname(JSON.parse(server.reattach)[ADDRESS].Addr.String)), false);
});
