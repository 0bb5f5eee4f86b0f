/** The manual's links. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../harness/mod.ts";

const pages = readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`);
const prose = (path: string) => readFileSync(path, "utf8").replace(/^\s*```[^]*?^\s*```/gm, "");
const anchorsOf = (path: string) =>
  [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );

Deno.test("every link in the manual leads somewhere, and the README lists every page", () => {
  const broken = ["README.md", ...pages].flatMap((page) =>
    [...prose(join(ROOT, page)).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      return !existsSync(target) || anchor && !anchorsOf(target).includes(anchor);
    }).map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
  assert.deepEqual(pages.filter((page) => !prose(join(ROOT, "README.md")).includes(`(${page})`)), []);
});

Deno.test("every source file that a page names exists", () => {
  const text = pages.map((page) => prose(join(ROOT, page))).join("\n");
  const named = [...text.matchAll(/`([a-z_]+\/[a-z_/]+\.ts)`/g)].map(([, path]) => path);
  assert.ok(named.includes("provider/plan/reconcile.ts"));
  assert.deepEqual(named.filter((path) => !existsSync(join(ROOT, path)) && !existsSync(join(ROOT, "src", path))), []);
});
