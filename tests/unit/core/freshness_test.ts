import assert from "node:assert/strict";
import { appendFileSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CRATE, isFresh } from "../../../scripts/wasm_hash.ts";

Deno.test("the committed module is fresh until a source or the output changes", () => {
  for (const changed of ["src/lib.rs", "src/new.rs", "Cargo.lock", "pkg/bytes.js"]) {
    const copy = mkdtempSync(join(tmpdir(), "specform-"));
    try {
      for (const entry of ["Cargo.toml", "Cargo.lock", "src", "pkg"]) {
        cpSync(join(CRATE, entry), join(copy, entry), { recursive: true });
      }
      assert.ok(isFresh(copy), "run `deno task wasm`");
      appendFileSync(join(copy, changed), "\n");
      assert.ok(!isFresh(copy), changed);
    } finally {
      rmSync(copy, { recursive: true });
    }
  }
});
