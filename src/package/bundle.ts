/** The JavaScript that both packagings wrap. */
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { runDeno } from "../host/deno.ts";
import { contentId, type Files, inScratchFolder, sortedFiles } from "../host/files.ts";
import { readPackagedFile, RUNTIME_FILE, START_FILE } from "../host/layout.ts";
import { BUILD_ID, BUILD_ID_GLOBAL } from "../version.ts";
import { memoized } from "./memo.ts";

/** The modules of a program by file name, {@link START_FILE} among them. */
export type Bundle = Record<string, string>;

/** Everything in a checkout that a bundle can depend on. */
const SOURCES = ["deno.json", "deno.lock", "main.ts", "src", "proto/gen", "wasm/pkg"];

function checkout(): string {
  return fileURLToPath(new URL("../..", import.meta.url));
}

function readSources(path: string, found: Files): void {
  const absolute = join(checkout(), path);
  if (Deno.statSync(absolute).isFile) found[path] = Deno.readFileSync(absolute);
  else for (const { name } of Deno.readDirSync(absolute)) readSources(`${path}/${name}`, found);
}

function sourcesId(entry: string): string {
  const found: Files = {};
  for (const path of SOURCES) readSources(path, found);
  return contentId([Deno.version.deno, entry, ...sortedFiles(found).flat()]);
}

/** The specifier of a chunk, as in `"./provider-5XK2ABCD.js"`: its file name, and the stem of that. */
const CHUNK_IMPORT = /"\.\/(([^"/]+)-[A-Z0-9]{8}\.js)"/g;

/** Numbers the chunks as they are reached from `first`: the bundler's own hashes depend on where the sources lie. */
function withStableNames(modules: Bundle, first: string): Bundle {
  const names = new Map([[first, first]]);
  const renamed: Bundle = {};
  // The loop also visits the chunks that it adds to `names`.
  for (const [name, stable] of names) {
    renamed[stable] = modules[name].replaceAll(CHUNK_IMPORT, (text, chunk, stem) => {
      if (!Object.hasOwn(modules, chunk)) return text;
      if (!names.has(chunk)) names.set(chunk, `${stem}-${names.size}.js`);
      return `"./${names.get(chunk)}"`;
    });
  }
  return renamed;
}

/** The bundler's helpers import `node:module`, which is slow to load and serves only the command line's packages. */
function withLazyRequire(code: string): string {
  return code.replace(
    /import ?\{ ?createRequire as (__deno_internal_createRequire) ?\} from "node:module";/,
    'const $1=url=>id=>globalThis.process.getBuiltinModule("node:module").createRequire(url)(id);',
  );
}

/** Code is split at each dynamic import: in a single file, every `node:` module would load at each start. */
function bundleAnew(entry: string): Promise<Bundle> {
  return inScratchFolder(async (folder) => {
    // Under node_modules, Deno does not look for a deno.json by itself.
    const flags = ["--quiet", "--minify", "--code-splitting", "--config", "deno.json"];
    await runDeno(["bundle", ...flags, "--outdir", folder, entry], { cwd: checkout() });
    const names = Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
    const read = (name: string): string => withLazyRequire(Deno.readTextFileSync(join(folder, name)));
    const written = Object.fromEntries(names.map((name) => [name, read(name)]));
    const first = `${basename(entry, ".ts")}.js`;
    const modules = withStableNames(written, first);
    const id = contentId(Object.entries(modules).flat());
    const start = `globalThis.${BUILD_ID_GLOBAL} = "${id}";\nawait import("./${first}");\n`;
    return { ...modules, [START_FILE]: start };
  });
}

/** Bundles `entry`, a path within the checkout. The result is cached by the content of the sources. */
export async function bundleEntry(entry: string): Promise<Bundle> {
  const make = async (): Promise<string> => JSON.stringify(await bundleAnew(entry));
  return JSON.parse(await memoized(`bundle-${sourcesId(entry)}`, make));
}

/** The runtime of a built provider: the one that this executable carries, or else bundled from the checkout. */
export async function providerRuntime(): Promise<Bundle> {
  if (BUILD_ID === undefined) return await bundleEntry("src/package/entry/built.ts");
  return JSON.parse(new TextDecoder().decode(await readPackagedFile(RUNTIME_FILE)));
}

/** `bundle` as bytes. */
export function bundleFiles(bundle: Bundle): Files {
  const encoder = new TextEncoder();
  return Object.fromEntries(Object.entries(bundle).map(([name, text]) => [name, encoder.encode(text)]));
}
