import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../../../src/host/files.ts";
import { zipExecutable } from "../../../../src/tools/release/zip.ts";

/** Lists each entry as Python's own reader sees it. */
const LIST = `import sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
for one in archive.infolist(): print(one.filename, oct(one.external_attr >> 16), one.date_time, one.extra, archive.read(one))`;

Deno.test("a zip holds one executable, and nothing of the source's time or mode", () =>
  inScratchFolder(async (folder) => {
    const [source, first, second] = ["source", "first.zip", "second.zip"].map((name) => join(folder, name));
    writeFileSync(source, "program", { mode: 0o600 });
    await zipExecutable(source, "provider", first);
    await Deno.utime(source, 1e9, 1e9);
    await zipExecutable(source, "provider", second);
    assert.deepEqual(readFileSync(second), readFileSync(first));
    const { stdout } = await new Deno.Command("python3", { args: ["-c", LIST, first] }).output();
    assert.equal(new TextDecoder().decode(stdout).trim(), "provider 0o100755 (1980, 1, 1, 0, 0, 0) b'' b'program'");
  }));

Deno.test("zipping stops when it is aborted", () =>
  inScratchFolder(async (folder) => {
    await assert.rejects(zipExecutable(Deno.execPath(), "provider", join(folder, "a.zip"), AbortSignal.timeout(50)));
  }));
