import assert from "node:assert/strict";
import { existsSync, readdirSync, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { contentId, inScratchFolder } from "../../src/host/files.ts";
import { VERSION } from "../../src/version.ts";
import * as harness from "../harness/mod.ts";

const { Api, collection, crud, findTerraform, object, providerAddress, ROOT, run, string } = harness;
const DOCUMENT = JSON.stringify(crud({ schema: object({ name: string }) }));
const CODE = `import { defineProvider } from "specform";
export default defineProvider({ beforeRequest: (request) => void request.headers.set("x-custom", "yes") });`;

async function succeed(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const { code, stdout, stderr } = await run(command, args, options);
  assert.equal(code, 0, `${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout.trim();
}

function write(folder: string, files: Record<string, string>) {
  Deno.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text);
  return folder;
}

/** Runs `work` while `folder` is read-only. Modes do not bind root, so the times of change are compared too. */
async function whileReadOnly(folder: string, work: () => Promise<void>) {
  const changes = () =>
    ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()]
      .map((path) => `${path} ${statSync(join(folder, path)).mtimeMs}`);
  const before = changes();
  await succeed("chmod", ["-R", "a-w", folder]);
  try {
    await work();
  } finally {
    await succeed("chmod", ["-R", "u+w", folder]);
  }
  assert.deepEqual(changes(), before);
}

Deno.test("package.json is private, and agrees with deno.json and CI", () => {
  assert.equal(manifest.private, true);
  assert.equal(manifest.version, VERSION);
  const deno = /deno@([\d.]+)/.exec(Deno.readTextFileSync(join(ROOT, ".ci/run")))![1];
  assert.deepEqual([...new Set(Object.values(manifest.optionalDependencies))], [deno]);
  assert.doesNotMatch(Deno.readTextFileSync(join(ROOT, "deno.lock")), /"packageJson"/);
});

Deno.test("Specform installs outside the checkout", (t) =>
  inScratchFolder(async (scratch) => {
    await using api = await Api.start();
    const things = collection(api);
    const root = write(join(scratch, "with spaces"), {});
    const node = await succeed("node", ["-p", "process.execPath"]);
    const onlyNode = write(join(root, "path"), {});
    Deno.symlinkSync(node, join(onlyNode, "node"));
    const npm = (args: string[], cwd = root) =>
      succeed("npm", [...args, "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"], { cwd });

    const repository = join(root, "repository.git");
    const git = ["--git-dir", repository, "--work-tree", ROOT, "-c", "user.name=test", "-c", "user.email=test@invalid"];
    await succeed("git", ["init", "--bare", repository]);
    await succeed("git", [...git, "add", "."], { cwd: ROOT });
    await succeed("git", [...git, "commit", "--no-gpg-sign", "--no-verify", "-m", "Working tree"], { cwd: ROOT });

    const [packed] = Object.values<{ filename: string; files: { path: string }[] }>(
      JSON.parse(await npm(["pack", "--json", "--pack-destination", root], ROOT)),
    );
    const tarball = join(root, packed.filename);

    /** A user with a cache of their own and a stale INIT_CWD, in a folder whose files would mislead Deno. */
    function user(name: string, PATH = onlyNode, files = { "deno.json": "{ broken", "package.json": "{ broken" }) {
      const cwd = write(join(root, name), { ...files, "openapi.json": DOCUMENT });
      return { cwd, env: { PATH, INIT_CWD: root, SPECFORM_CACHE_DIR: join(root, `${name} cache`) } };
    }

    async function buildsAndApplies(name: string, [command, ...args]: string[], options: ReturnType<typeof user>) {
      await succeed(command, [...args, "build", "openapi.json", "--name", "test", "--out", "out"], options);
      const cwd = write(join(options.cwd, "terraform"), {
        "main.tf": `terraform {\n  required_providers {\n    test = { source = "${providerAddress("test")}" }\n  }\n}
          provider "test" { server_url = "${api.url}" }\nresource "test_thing" "a" { name = "${name}" }\n`,
      });
      const env = harness.terraformEnvironment(scratch, { name: "test", folder: join(options.cwd, "out") });
      await succeed(findTerraform(), ["apply", "-auto-approve"], { cwd, env, clearEnv: true });
      assert.equal([...things.values()].filter((thing) => thing.name === name).length, 1);
      await succeed(findTerraform(), ["plan", "-detailed-exitcode"], { cwd, env, clearEnv: true });
    }

    await t.step("the tarball holds only what runs", () => {
      const needed = /^(bin\/|src\/|proto\/gen\/|wasm\/pkg\/|(main|mod)\.ts$|deno\.(json|lock)$)/;
      const others = packed.files.map(({ path }) => path).filter((path) => !needed.test(path));
      assert.deepEqual(others.sort(), ["LICENSE", "README.md", "package.json"]);
    });

    const specform = join(root, "global", "bin", "specform");

    await t.step("by npm from the tarball, read-only, with custom code", async () => {
      await npm(["install", "-g", "--prefix", join(root, "global"), tarball]);
      const options = user("tarball");
      write(options.cwd, { "specform.ts": CODE });
      await whileReadOnly(join(root, "global"), () => buildsAndApplies("tarball", [specform], options));
      assert.equal(new Headers(api.requests.at(-1)!.headers).get("x-custom"), "yes");
    });

    await t.step("npm's command passes on exit status and signals", async () => {
      const options = user("signals");
      assert.equal((await run(specform, ["check", "missing.yaml"], options)).code, 1);
      assert.equal((await run(specform, ["--unknown"], options)).code, 2);
      for (const [signal, ends] of [["SIGINT", null], ["SIGTERM", null], ["SIGQUIT", "SIGQUIT"]] as const) {
        const args = ["serve", "openapi.json", "--name", "test", "--debug"];
        const child = new Deno.Command(specform, { ...options, args, stdin: "null", stdout: "piped", stderr: "null" })
          .spawn();
        const output = child.stdout.getReader();
        assert.match(new TextDecoder().decode((await output.read()).value), /TF_REATTACH_PROVIDERS/);
        child.kill(signal);
        // The pipe closes only when Deno has ended too.
        while (!(await output.read()).done);
        const status = await child.status;
        assert.deepEqual([status.signal, status.success], [ends, ends === null], signal);
      }
    });

    await t.step("npm's command says when Deno was left out", async () => {
      Deno.removeSync(join(root, "global/lib/node_modules/specform/node_modules"), { recursive: true });
      const { code, stderr } = await run(specform, ["--version"], user("bare"));
      assert.match(stderr, /^error: .* @deno\/\S+ is not installed.*--include=optional.*\n$/);
      assert.equal(code, 1);
    });

    await t.step("by npm from a git URL", async () => {
      await npm(["install", "-g", "--prefix", join(root, "from git"), `git+${pathToFileURL(repository)}`]);
      await buildsAndApplies("git", [join(root, "from git", "bin", "specform")], user("git"));
    });

    await t.step("by npm as a devDependency", async () => {
      const options = user("local", Deno.env.get("PATH"), {
        "deno.json": JSON.stringify({ nodeModulesDir: "manual", workspace: [], imports: { "js-yaml": "./no.ts" } }),
        "package.json": JSON.stringify({ type: "commonjs", workspaces: ["packages/*"] }),
      });
      await npm(["install", "--save-dev", tarball], options.cwd);
      await buildsAndApplies("local", ["npx", "--no", "specform"], options);
      assert.ok(!existsSync(join(options.cwd, "deno.lock")));
    });

    await t.step("by deno install", async () => {
      const clone = join(root, "clone");
      await succeed("git", ["clone", repository, clone]);
      const flags = ["-g", "-A", "--root", join(root, "deno root"), "--config", "deno.json"];
      await succeed(Deno.execPath(), ["install", ...flags, "bin/specform.ts"], { cwd: clone });
      const command = join(root, "deno root", "bin", "specform");
      const options = user("deno", [dirname(Deno.execPath()), onlyNode].join(delimiter));
      await whileReadOnly(clone, () => buildsAndApplies("deno", [command], options));
      await succeed(command, ["check", "examples/library/openapi.yaml", "--name", "test"], { ...options, cwd: clone });
      assert.equal(await succeed("git", ["status", "--porcelain", "--ignored"], { cwd: clone }), "");
    });

    await t.step("a provider's bytes do not depend on where Specform is installed", () => {
      const idOf = (name: string) => contentId([Deno.readFileSync(join(root, name, "out", "terraform-provider-test"))]);
      assert.equal(idOf("git"), idOf("deno"));
    });
  }));
