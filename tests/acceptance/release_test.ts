import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../src/host/files.ts";
import { HOST_PLATFORM } from "../../src/package/target.ts";
import { writeTree } from "../../src/tools/init/write.ts";
import {
  Api,
  collection,
  crud,
  findTerraform,
  object,
  ROOT,
  run,
  string,
  terraformEnvironment,
} from "../harness/mod.ts";
import { certificate, proxy, tlsFront } from "../harness/network.ts";

const PASSPHRASE = "correct horse";
const STEM = "terraform-provider-shop_1.2.3";
const [ZIP, MANIFEST, SUMS] = [`${HOST_PLATFORM}.zip`, "manifest.json", "SHA256SUMS"].map((end) => `${STEM}_${end}`);
const PROJECT = {
  "openapi.json": JSON.stringify(crud({ schema: object({ name: string }) })),
  "gen.yaml": "terraform: { packageName: shop, author: acme, version: 0.1.0, providerTypeNameOverride: shop }",
  "specform.ts": `export default {};\nif (Deno.env.has("SPECFORM_SIGNING_PASSPHRASE")) throw new Error("leak");
    if (Deno.env.has("MARK")) Deno.writeTextFileSync(Deno.env.get("MARK")!, "ran");`,
};

const sha256 = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");
const passed = ({ code, stdout, stderr }) => (assert.equal(code, 0, stdout + stderr), stdout + stderr);
const failed = ({ code, stdout, stderr }) => (assert.equal(code, 1, stdout + stderr), stderr.replace(/\s+/g, " "));
const release = (cwd, args, env = {}) =>
  run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), "release", "project", ...args], {
    cwd,
    env: { SPECFORM_PACKAGING: "offline", SPECFORM_SIGNING_KEY: "", SOURCE_DATE_EPOCH: "", ...env },
  });

Deno.test("release: Terraform installs it from a registry and from a mirror", (t) =>
  inScratchFolder(async (root) => {
    await writeTree(join(root, "project"), PROJECT);
    await using api = await Api.start();
    const things = collection(api);
    await using site = await Api.start();
    const tls = await certificate(site, "registry");
    const url = await tlsFront(site, tls);
    const dist = join(root, "dist");

    const home = join(root, "gpg");
    Deno.mkdirSync(home, { mode: 0o700 });
    const unlock = ["--batch", "--pinentry-mode", "loopback", "--passphrase", PASSPHRASE, "--s2k-count", "65536"];
    const gpg = async (...args) => {
      const exit = await run("gpg", ["--homedir", home, ...unlock, ...args]);
      return (passed(exit), exit.stdout);
    };
    let keys, secret;
    try {
      for (const name of ["ours", "other"]) {
        await gpg("--faked-system-time", "20200101T000000", "--quick-generate-key", name, "rsa2048", "sign", "1y");
      }
      // Extending a key replaces its self-signature with one that is newer than the release's signature.
      for (const [, fingerprint] of (await gpg("--with-colons", "-k")).matchAll(/^fpr:+(\w+)/gm)) {
        await gpg("--quick-set-expire", fingerprint, "never");
      }
      keys = { ours: await gpg("--armor", "--export", "ours"), other: await gpg("--armor", "--export", "other") };
      secret = await gpg("--armor", "--export-secret-keys", "ours");
    } finally {
      await run("gpgconf", ["--homedir", home, "--kill", "gpg-agent"]);
    }
    await writeTree(root, { "private.asc": secret });
    const flags = ["--version", "v1.2.3", "--target", HOST_PLATFORM];
    const unlocked = { SPECFORM_SIGNING_PASSPHRASE: PASSPHRASE };
    const said = passed(await release(root, [...flags, "--out", "dist", "--key", "private.asc"], unlocked));
    const keyId = /signed by key (\w{16})/.exec(said)![1];

    const serveFolder = (prefix, folder) => {
      site.on(`GET ${prefix}/{file}`, ({ params }) => ({
        body: readFileSync(join(folder, params.file)),
        headers: { "content-type": params.file.endsWith(".json") ? "application/json" : "application/octet-stream" },
      }));
    };
    const { protocol_versions: protocols } = JSON.parse(readFileSync(join(dist, MANIFEST), "utf8")).metadata;
    const [os, arch] = HOST_PLATFORM.split("_");
    let trusted = keys.ours;
    serveFolder("/files", dist);
    site.on("GET /.well-known/terraform.json", { json: { "providers.v1": "/v1/" } });
    site.on("GET /v1/acme/shop/versions", {
      json: { versions: [{ version: "1.2.3", protocols, platforms: [{ os, arch }] }] },
    });
    site.on(`GET /v1/acme/shop/1.2.3/download/${os}/${arch}`, () => ({
      json: {
        protocols,
        os,
        arch,
        filename: ZIP,
        download_url: `${url}/files/${ZIP}`,
        shasums_url: `${url}/files/${SUMS}`,
        shasums_signature_url: `${url}/files/${SUMS}.sig`,
        shasum: sha256(join(dist, ZIP)),
        signing_keys: { gpg_public_keys: [{ key_id: keyId, ascii_armor: trusted }] },
      },
    }));

    async function user(name, providers, settings = "") {
      const cwd = join(root, name);
      const blocks = Object.keys(providers).map((local) => `
        provider "${local}" { server_url = "${api.url}" }
        resource "shop_thing" "${local}" {
          provider = ${local}
          name     = "${name} ${local}"
        }\n`);
      const required = Object.entries(providers)
        .map(([local, [source, version]]) => `${local} = { source = "${source}", version = "${version}" }\n`);
      await writeTree(cwd, {
        "main.tf": `terraform {\nrequired_providers {\n${required.join("")}}\n}\n${blocks.join("")}`,
      });
      const env = { ...terraformEnvironment(root), SSL_CERT_FILE: tls.certFile, MARK: join(cwd, "mark") };
      Deno.writeTextFileSync(env.TF_CLI_CONFIG_FILE, settings);
      const terraform = (...args) => run(findTerraform(), [...args, "-no-color"], { cwd, env, clearEnv: true });
      const applies = async () => {
        passed(await terraform("apply", "-auto-approve"));
        passed(await terraform("plan", "-detailed-exitcode"));
      };
      return { cwd, terraform, applies, read: (file) => readFileSync(join(cwd, file), "utf8") };
    }
    const fromRegistry = { shop: [`${new URL(url).host}/acme/shop`, "1.2.3"] };

    await t.step("the files are the Registry's, and other tools agree", async () => {
      assert.deepEqual(readdirSync(dist).sort(), ["mirror", SUMS, `${SUMS}.sig`, ZIP, MANIFEST].sort());
      assert.deepEqual(protocols, ["6.0"]);
      const lines = [ZIP, MANIFEST].map((name) => `${sha256(join(dist, name))}  ${name}\n`);
      assert.equal(readFileSync(join(dist, SUMS), "utf8"), lines.join(""));
      assert.ok(readFileSync(join(dist, `${SUMS}.sig`))[0] & 0x80, "The signature is binary.");
      const status = await gpg(
        "--no-autostart",
        "--status-fd",
        "1",
        "--verify",
        join(dist, `${SUMS}.sig`),
        join(dist, SUMS),
      );
      assert.match(status, new RegExp(`GOODSIG ${keyId} ours[^]*VALIDSIG \\w+ 2020-01-01`));
      assert.ok(!said.includes(PASSPHRASE));
    });

    await t.step("from a registry", async () => {
      const { cwd, terraform, applies, read } = await user("registry", fromRegistry);
      assert.match(passed(await terraform("init")), new RegExp(`v1.2.3 \\(self-signed, key ID ${keyId}\\)`));
      assert.ok(read(".terraform.lock.hcl").includes(`zh:${sha256(join(dist, ZIP))}`));
      await applies();
      assert.deepEqual([...things.values()].map(({ name }) => name), ["registry shop"]);
      assert.equal(read("mark"), "ran");
      const folder = join(cwd, ".terraform/providers", ...fromRegistry.shop, HOST_PLATFORM);
      const env = { SPECFORM_CACHE_DIR: join(root, "cache") };
      const version = passed(await run(join(folder, "terraform-provider-shop_v1.2.3"), ["--version"], { env }));
      assert.match(version, /^terraform-provider-shop 1\.2\.3,/);
    });

    await t.step("a tampered zip and a wrong key are refused", async () => {
      const { cwd, terraform } = await user("refusing", fromRegistry);
      const body = readFileSync(join(dist, ZIP));
      body[10] ^= 1; // The time of its entry, so it still unpacks.
      site.on(`GET /files/${ZIP}`, { body }, { times: 1 });
      assert.match(failed(await terraform("init")), /incorrect checksum/);
      trusted = keys.other;
      assert.match(failed(await terraform("init")), /signature from unknown issuer/);
      assert.ok(!existsSync(join(cwd, ".terraform.lock.hcl")));
    });

    await t.step("a second run gives the same bytes, and keeps the mirror's versions", async () => {
      const index = "mirror/registry.terraform.io/acme/shop/index.json";
      const stale = `${STEM}_windows_amd64.zip`;
      await writeTree(join(root, "again"), { [index]: '{"versions":{"1.0.0":{}}}', [stale]: "" });
      passed(await release(root, [...flags, "--out", "again"], { ...unlocked, SPECFORM_SIGNING_KEY: secret }));
      const digests = (folder) =>
        readdirSync(folder, { recursive: true }).sort()
          .filter((path) => path !== index && statSync(join(folder, path)).isFile())
          .map((path) => [path, sha256(join(folder, path))]);
      assert.deepEqual(digests(join(root, "again")), digests(dist));
      assert.deepEqual(JSON.parse(readFileSync(join(root, "again", index), "utf8")).versions, {
        "1.0.0": {},
        "1.2.3": {},
      });
    });

    await t.step("from a mirror, with a beta beside the stable provider", async () => {
      const beta = ["--name", "shop-beta", "--version", "2.0.0-beta.1", "--unsigned"];
      passed(await release(root, [...beta, "--target", HOST_PLATFORM, "--out", "dist"]));
      assert.equal(readdirSync(dist).filter((name) => name.endsWith(".sig")).length, 1);
      assert.equal(statSync(join(dist, ZIP)).nlink, 2);
      for (const name of ["shop", "shop-beta"]) {
        const path = `/mirror/registry.terraform.io/acme/${name}`;
        serveFolder(path, dist + path);
      }
      const { terraform, applies, read } = await user(
        "mirror",
        { shop: ["acme/shop", "~> 1.0"], "shop-beta": ["acme/shop-beta", "2.0.0-beta.1"] },
        `provider_installation {\n  network_mirror {\n    url = "${url}/mirror/"\n  }\n}\n`,
      );
      assert.equal(passed(await terraform("init")).match(/verified checksum/g)?.length, 2);
      const { archives } = JSON.parse(read("../dist/mirror/registry.terraform.io/acme/shop/1.2.3.json"));
      assert.ok(read(".terraform.lock.hcl").includes(archives[HOST_PLATFORM].hashes[0]));
      await applies();
      assert.deepEqual([...things.values()].map(({ name }) => name).sort(), [
        "mirror shop",
        "mirror shop-beta",
        "registry shop",
      ]);
      assert.deepEqual(
        JSON.parse(read("terraform.tfstate")).resources.map(({ provider }) => provider),
        ["shop", "shop-beta"].map((name) => `provider["registry.terraform.io/acme/${name}"]`),
      );
    });
  }));

Deno.test("release: what cannot be done is an error that leaves nothing", () =>
  inScratchFolder(async (root) => {
    await writeTree(join(root, "project"), { "openapi.json": PROJECT["openapi.json"] });
    await using api = await Api.start();
    const flags = ["--version", "1.2.3", "--out", "dist"];
    assert.match(failed(await release(root, flags)), /no key.*--unsigned/);
    const cutOff = {
      SPECFORM_PACKAGING: "",
      SPECFORM_CACHE_DIR: join(root, "cache"),
      HTTPS_PROXY: (await proxy(api, [])).url,
      // This runtime is for one target, and must not stand in for another.
      DENORT_BIN: Deno.execPath(),
      // The tools that a release runs get an empty cache.
      SPECFORM_USER_DENO_DIR: join(root, "deno"),
    };
    assert.match(
      failed(await release(root, [...flags, "--unsigned"], cutOff)),
      /Cannot build windows_amd64: .*denort.* give --target darwin_amd64 .*--target linux_arm64\./,
    );
    const compiled = [...flags, "--unsigned", "--target", HOST_PLATFORM, "--packaging", "compile"];
    const { SPECFORM_USER_DENO_DIR: _, ...withBundler } = cutOff;
    assert.match(failed(await release(root, compiled, withBundler)), /the output of deno compile does not run there/);
    api.on("GET /{name}", { status: 404 });
    await writeTree(root, {
      ".npmrc": `@deno:registry=${api.url}
`,
    });
    const noPackage = { ...cutOff, SPECFORM_PACKAGING: "offline", NO_PROXY: "127.0.0.1" };
    assert.match(
      failed(await release(root, [...flags, "--unsigned", "--target", "darwin_arm64"], noPackage)),
      /Cannot build darwin_arm64: .*@deno\/darwin-arm64/,
    );
    assert.ok(api.requests.length > 0, "The configured registry is the one that is asked.");
    assert.ok(!existsSync(join(root, "dist")));
  }));
