import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as pgp from "openpgp";
import { inScratchFolder } from "../../../../src/host/files.ts";
import { HOST_PLATFORM, targetOfBinary } from "../../../../src/package/target.ts";
import { writeTree } from "../../../../src/tools/init/write.ts";
import { indexWith } from "../../../../src/tools/release/mirror.ts";
import { releaseVersion } from "../../../../src/tools/release/release.ts";
import { loadSigner } from "../../../../src/tools/release/sign.ts";
import { staged } from "../../../../src/tools/release/stage.ts";

const CREATED = new Date("2020-01-01T00:00:00Z");
const newKey = (options = {}) =>
  pgp.generateKey({ type: "rsa", rsaBits: 2048, userIDs: [{ name: "t" }], date: CREATED, subkeys: [], ...options });
const load = (armored, more = {}) => loadSigner({ armored, origin: "key.asc", ...more });

Deno.test("versions are semantic, with or without a tag's v", () => {
  assert.deepEqual(["v1.2.3", "0.1.0-beta.1"].map(releaseVersion), ["1.2.3", "0.1.0-beta.1"]);
  for (const text of ["1.2", "01.2.3", "1.2.3-", "1.2.3-01", "1.2.3+a", "1.2.3-a/../b", "1.2.3\n"]) {
    assert.equal(releaseVersion(text), undefined, text);
  }
});

Deno.test("a signature's time is SOURCE_DATE_EPOCH, and never before its key's", async () => {
  const { privateKey, publicKey } = await newKey({ subkeys: [{ sign: true }] });
  const binary = Uint8Array.of(1, 10, 2);
  for (const [epoch, time] of [[undefined, +CREATED], ["5", +CREATED], ["1700000000", 1700000000000]]) {
    const signature = await pgp.readSignature({
      binarySignature: await (await load(privateKey, { epoch })).sign(binary),
    });
    assert.equal(+signature.packets[0].created, time);
    const verificationKeys = await pgp.readKey({ armoredKey: publicKey });
    await pgp.verify({ message: await pgp.createMessage({ binary }), signature, verificationKeys, expectSigned: true });
  }
  for (const epoch of ["soon", "99999999999"]) await assert.rejects(load(privateKey, { epoch }), /SOURCE_DATE_EPOCH/);
});

Deno.test("a key that will not do is refused with the reason", async () => {
  const locked = await newKey({ passphrase: "right" });
  const curved = { type: "ecc", curve: "ed25519Legacy", rsaBits: undefined };
  await assert.rejects(load(locked.privateKey), /Set SPECFORM_SIGNING_PASSPHRASE/);
  await assert.rejects(load(locked.privateKey, { passphrase: "wrong" }), /does not unlock the key\.$/);
  for (const text of [locked.publicKey, "", "junk"]) {
    await assert.rejects(load(text), /key\.asc: This is not an armored/);
  }
  await assert.rejects(load((await newKey(curved)).privateKey), /Registry refuses/);
  await assert.rejects(load((await newKey({ subkeys: [{ ...curved, sign: true }] })).privateKey), /Registry refuses/);
  await assert.rejects(load((await newKey({ keyExpirationTime: 60 })).privateKey), /expired/);
});

Deno.test("a failed release leaves the folder as it was", () =>
  inScratchFolder(async (out) => {
    await writeTree(out, { a: "old", "folder/mine": "" });
    const fail = async (stage) => {
      await writeTree(stage, { a: "new" });
      throw new Error("full");
    };
    await assert.rejects(staged(out, ["a", "deep/b"], fail), /full/);
    await assert.rejects(staged(join(out, "new/out"), ["a"], fail), /full/);
    await assert.rejects(staged(out, ["a", "folder"], fail), /A folder stands/);
    const failLate = async (stage) => {
      await writeTree(stage, { a: "new", "deep/b": "new" });
      await Deno.remove(join(out, "deep"));
    };
    await assert.rejects(staged(out, ["a", "deep/b"], failLate), Deno.errors.NotFound);
    assert.deepEqual(readdirSync(out).sort(), ["a", "folder"]);
    assert.equal(readFileSync(join(out, "a"), "utf8"), "old");
  }));

Deno.test("a damaged index is not overwritten", () =>
  inScratchFolder(async (folder) => {
    await writeTree(folder, { cut: '{"versions":', list: '{"versions":[]}' });
    for (const name of ["cut", "list"]) await assert.rejects(indexWith(join(folder, name), "1.0.0"), /Repair/);
  }));

Deno.test("a program's platform is read from its header", async () => {
  assert.equal(await targetOfBinary(Deno.execPath()), HOST_PLATFORM);
  assert.equal(await targetOfBinary(import.meta.filename!), undefined);
});
