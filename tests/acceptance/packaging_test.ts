import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { contentId, inScratchFolder } from "../../src/host/files.ts";
import { pluginPath } from "../../src/package/address.ts";
import { Api, collection, crud, findTerraform, listen, object, ROOT, run, string } from "../harness/mod.ts";

const ADDRESS = "terraform.local/local/test";
const REQUIRED = `terraform {\n  required_providers {\n    test = { source = "${ADDRESS}" }\n  }\n}\n`;
/** Its read is XML, whose parser every kind of provider must carry and load late. */
const inXml = { "application/xml": { schema: object({ id: string, name: string }) } };
const operations = { read: { responses: { 200: { description: "A thing.", content: inXml } } } };
const DOCUMENT = JSON.stringify(crud({ schema: object({ name: string }), operations }));
const MAIN = ["run", "-A", join(ROOT, "main.ts")];

function write(path: string, text: string) {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, text);
}

async function succeed(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const exit = await run(command, args, options);
  assert.equal(exit.code, 0, exit.stdout + exit.stderr);
  return exit;
}

Deno.test("the three ways to run a provider", (t) =>
  inScratchFolder(async (root) => {
    await using api = await Api.start();
    const things = collection(api);
    api.on("GET /things/{id}", ({ params: { id } }) => ({
      body: `<thing><id>${id}</id><name>${things.get(id)!.name}</name></thing>`,
    }));
    // Every download ends at this proxy, which refuses it.
    const proxy = await listen(createServer().on("connect", (_request, socket) => socket.destroy()));
    api.defer(proxy.close);
    const source = join(root, "openapi.json");
    write(source, DOCUMENT);

    /** A user with Terraform, no Deno, no network, and a working directory that would mislead Deno. */
    function user(name: string, required = REQUIRED) {
      const [HOME, cwd] = [join(root, name), join(root, name, "work")];
      const env = {
        HOME,
        PATH: join(root, "nothing"),
        XDG_CACHE_HOME: join(root, "cache"),
        HTTPS_PROXY: proxy.url,
        CHECKPOINT_DISABLE: "1",
        TF_CLI_ARGS: "-no-color",
      };
      const options = { cwd, env, clearEnv: true };
      for (const file of ["deno.json", "package.json"]) write(join(cwd, file), "{ broken");
      write(join(cwd, "providers.tf"), required);
      write(
        join(cwd, "main.tf"),
        `provider "test" { server_url = "${api.url}" }\nresource "test_thing" "a" { name = "${name}" }\n`,
      );
      const plugin = join(HOME, ".terraform.d/plugins", pluginPath(ADDRESS, "1.0.0"));
      const place = (executable: string) => {
        Deno.mkdirSync(dirname(plugin), { recursive: true });
        Deno.linkSync(executable, plugin);
      };
      const applies = async () => {
        await succeed(findTerraform(), ["init"], options);
        await succeed(findTerraform(), ["apply", "-auto-approve"], options);
        assert.equal([...things.values()].filter((thing) => thing.name === name).length, 1);
        await succeed(findTerraform(), ["plan", "-detailed-exitcode"], options);
      };
      return { options, plugin, place, applies };
    }

    const build = async (out: string, flags: string[], env: Record<string, string> = {}) => {
      const args = [...MAIN, "build", source, "--name", "test", "--out", join(root, out), ...flags];
      const exit = await succeed(Deno.execPath(), args, { env: { SPECFORM_PACKAGING: "", ...env } });
      return { ...exit, path: join(root, out, "terraform-provider-test") };
    };
    const idOf = (path: string) => contentId([Deno.readFileSync(path)]);
    const generic = join(root, "dist", "specform");
    let builtId = "";

    await t.step("built", async () => {
      const { path } = await build("out", ["--packaging", "offline"]);
      const { place, applies, options } = user("built");
      place(path);
      await applies();
      builtId = idOf(path);
      const byHand = await run(path, [], options);
      assert.match(byHand.stderr, /^terraform-provider-test .*\n\nThis is a Terraform plugin/);
      assert.equal(byHand.code, 1);
    });

    await t.step("dropped in", async () => {
      const script = join(ROOT, "scripts/compile.ts");
      await succeed(Deno.execPath(), ["run", "-A", script, "--out", dirname(generic), "--packaging", "offline"]);
      const { place, plugin, applies, options } = user("dropped");
      place(generic);
      const document = join(dirname(plugin), "test.openapi.yaml");
      write(document, DOCUMENT);
      await applies();

      write(join(root, "broken.yaml"), "openapi: 3.1.0\npaths: [unclosed\n");
      const env = { ...options.env, SPECFORM_SPEC_TEST: join(root, "broken.yaml") };
      const { code, stderr } = await run(findTerraform(), ["plan"], { ...options, env });
      assert.match(stderr, /broken\.yaml:\d+/);
      assert.doesNotMatch(stderr, /handshake|Unrecognized remote plugin/);
      assert.equal(code, 1);
    });

    await t.step("installed by the generic executable, which falls back to the same bytes", async () => {
      const { options, applies } = user("installed");
      const { stdout, stderr } = await succeed(generic, ["install", source, "--name", "test"], options);
      assert.match(stderr, /Using the offline packaging: deno compile cannot download its runtime/);
      assert.equal(idOf(/^Installed .*\): (.*)$/m.exec(stderr)![1]), builtId);
      write(join(options.cwd, "providers.tf"), stdout);
      await applies();
    });

    await t.step("serve --debug reattaches for runs in a row, and --watch follows the document", async () => {
      const watched = join(root, "watched.json");
      write(watched, DOCUMENT);
      const server = new Deno.Command(Deno.execPath(), {
        args: [...MAIN, "serve", watched, "--name", "test", "--debug", "--watch"],
        stdout: "piped",
        stderr: "null",
      }).spawn();
      let socket: string;
      try {
        let line = "";
        for await (const text of server.stdout.pipeThrough(new TextDecoderStream())) {
          if ((line += text).endsWith("\n")) break;
        }
        const { stdout: value } = await succeed("/bin/sh", ["-c", `${line}printf %s "$TF_REATTACH_PROVIDERS"`]);
        socket = JSON.parse(value)[ADDRESS].Addr.String;
        const { options, applies } = user("debug");
        Object.assign(options.env, { TF_REATTACH_PROVIDERS: value });
        await applies();
        write(watched, JSON.stringify(crud({ schema: object({ name: string, "colour!": string }) })));
        assert.match((await run(findTerraform(), ["plan"], options)).stderr, /"colour" is required/);
      } finally {
        server.kill("SIGINT");
        await server.status;
      }
      assert.equal((await server.status).code, 0);
      assert.ok(!existsSync(socket));
    });

    await t.step("deno compile embeds the program and the model, the same way each time", async () => {
      const env = { DENORT_BIN: Deno.execPath() };
      const { path } = await build("compiled", ["--packaging", "compile"], env);
      const text = new TextDecoder("latin1").decode(Deno.readFileSync(path));
      for (const part of ["TF_PLUGIN_MAGIC_COOKIE", '"test_thing"', "Unclosed CDATA"]) {
        assert.ok(text.includes(part), part);
      }
      for (const part of [ROOT, root, "specform-build-"]) {
        assert.ok(!text.includes(part), part);
      }
      const first = idOf(path);
      assert.equal(idOf((await build("compiled", ["--packaging", "compile"], env)).path), first);
    });

    await t.step("a compiled output that does not run is not kept", async () => {
      const { stderr, path } = await build("compiled", [], { DENORT_BIN: Deno.execPath() });
      assert.match(stderr, /the output of deno compile does not run/);
      assert.equal(idOf(path), builtId);
    });
  }));
