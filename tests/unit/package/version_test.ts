import assert from "node:assert/strict";
import { pluginPath } from "../../../src/package/address.ts";
import { nextVersion } from "../../../src/tools/diff/version.ts";
import { releaseVersion } from "../../../src/tools/release/release.ts";

function installs(version: string): boolean {
  try {
    pluginPath("host/acme/shop", version);
    return true;
  } catch {
    return false;
  }
}

const HUGE = "1.20261221024858123.0";

const ROWS: [name: string, text: string, installs: boolean, release?: string, afterAddition?: string][] = [
  ["plain", "1.2.3", true, "1.2.3", "1.3.0"],
  ["a tag's v", "v1.2.3", false, "1.2.3", "v1.3.0"],
  ["a pre-release of the next version", "1.3.0-rc.1", true, "1.3.0-rc.1", "1.3.0"],
  ["a pre-release of a smaller step", "1.3.1-rc.1", true, "1.3.1-rc.1", "1.4.0"],
  ["below 1.0.0", "0.2.3", true, "0.2.3", "0.2.4"],
  ["build metadata", "1.2.3+abc", true, undefined, "1.3.0"],
  ["leading zeros", "2026.01.05", true, undefined, "2026.2.0"],
  ["an underscore", "1.3.0-rc_1", true, undefined, "1.3.0"],
  ["an empty part of a label", "1.3.0-a..b", true, undefined, "1.3.0"],
  ["more digits than a double keeps", HUGE, true, HUGE, "1.20261221024858124.0"],
  ["two numbers", "1.2", false, undefined, undefined],
  ["whitespace", " 1.2.3", false, undefined, undefined],
];

for (const [name, text, ...expected] of ROWS) {
  Deno.test(`a version in install, release and diff: ${name}`, () => {
    assert.deepEqual([installs(text), releaseVersion(text), nextVersion(text, [{ breaking: false }])], expected);
  });
}
