import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { Connections } from "../../../src/host/network/connection.ts";
import { decompressed } from "../../../src/host/network/decompress.ts";
import { Api } from "../../harness/api.ts";

const text = randomBytes(300).toHex();
const read = async (body, coding) => Buffer.concat(await Array.fromAsync(decompressed(body, coding))).toString();

Deno.test("each coding is undone, however the bytes are split", async () => {
  const rows = [
    ["gzip", gzipSync(text)],
    ["X-Gzip", gzipSync(text)],
    ["gzip", Buffer.concat([gzipSync(text), Buffer.from("\n")])],
    ["gzip", Buffer.concat([gzipSync(text, { level: 0 }), Buffer.from(" \r\n\r\n")])],
    ["deflate", deflateSync(text)],
    ["deflate", deflateRawSync(text)],
    ["br", brotliCompressSync(text)],
    ["gzip, br", brotliCompressSync(gzipSync(text))],
    ["UTF-8", Buffer.from(text)],
  ];
  for (const [coding, bytes] of rows) {
    assert.equal(await read([bytes], coding), text, coding);
    assert.equal(await read([new Uint8Array(), ...[...bytes].map((byte) => Uint8Array.of(byte))], coding), text);
    assert.equal(await read([], coding), "");
  }
});

Deno.test("white space in gzip data, and a size that looks like it, are no padding", async () => {
  const spaced = `a${" ".repeat(200)}b`;
  assert.equal(await read([...gzipSync(spaced, { level: 0 })].map((byte) => Uint8Array.of(byte)), "gzip"), spaced);
  let size = 0;
  for await (const { length } of decompressed([gzipSync(new Uint8Array(0x09000000), { level: 1 })], "gzip")) {
    size += length;
  }
  assert.equal(size, 0x09000000);
});

Deno.test("a request's own Accept-Encoding is its only one, and the body is unpacked once", async () => {
  await using api = await Api.start();
  using connections = new Connections({});
  const codings = { gzip: gzipSync, GZIP: gzipSync, "x-gzip": gzipSync, br: brotliCompressSync, deflate: deflateSync };
  for (const [coding, pack] of Object.entries(codings)) {
    api.on("*", { body: pack(text), headers: { "content-encoding": coding } });
    for (const accepted of ["gzip", "Identity", "identity, br"]) {
      const request = { url: new URL(api.url), method: "GET", headers: { "accept-encoding": accepted } };
      const { body } = await connections.send(request, new AbortController());
      assert.equal(Buffer.concat(await Array.fromAsync(body)).toString(), text, `${coding} for ${accepted}`);
      assert.equal(api.requests.at(-1).headers["accept-encoding"], accepted);
    }
  }
});

Deno.test("bad data is named, and a broken connection gives what came before it", async () => {
  await assert.rejects(read([Buffer.from(text)], "gzip"), /its gzip data cannot be unpacked/);
  await assert.rejects(read([gzipSync(text).subarray(0, 200)], "gzip"), /its gzip data cannot be unpacked/);
  function* broken() {
    yield gzipSync(text).subarray(0, 200);
    throw new Error("connection reset");
  }
  let start = "";
  await assert.rejects(async () => {
    for await (const chunk of decompressed(broken(), "gzip")) start += chunk;
  }, /connection reset/);
  assert.ok(start.length > 100 && text.startsWith(start));
});

Deno.test("a body that unpacks to 1 GB is refused within twice the limit of memory", async () => {
  await using api = await Api.start();
  const member = gzipSync(new Uint8Array(64 * 2 ** 20));
  api.on("*", { body: Buffer.concat(Array(16).fill(member)), headers: { "content-encoding": "gzip" } });
  const source = (path) => JSON.stringify(import.meta.resolve(`../../../src/${path}`));
  const script = `
    import { makeAttempt } from ${source("api/transport/attempt.ts")};
    import { Connections } from ${source("host/network/connection.ts")};
    const request = { url: new URL("${api.url}"), method: "GET", headers: {} };
    const before = process.resourceUsage().maxRSS;
    const options = { signal: new AbortController().signal, timeoutMs: 600_000 };
    const { fault } = await makeAttempt(new Connections({}).send, request, options);
    console.log(JSON.stringify({ fault, megabytes: (process.resourceUsage().maxRSS - before) / 1024 }));`;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script], stderr: "inherit" }).output();
  const { fault, megabytes } = JSON.parse(new TextDecoder().decode(stdout));
  assert.match(fault, /limit of 128 MB/);
  assert.ok(megabytes < 256, `it took ${megabytes} MB`);
});
