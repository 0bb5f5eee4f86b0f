/** What a dropped-in executable is to serve, judged from its file name and its surroundings. */
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../model/diagnostic.ts";

const FILE_NAME = /^terraform-provider-(.+?)(?:_v?\d+\.\d+.*?)?(?:\.exe)?$/i;

/** As many as Linux follows. It ends a loop of links. */
const MAX_LINKS = 40;

/** The NAME in a path that ends in `terraform-provider-NAME[_vX.Y.Z][.exe]`. */
export function providerName(executable: string): string | undefined {
  return FILE_NAME.exec(basename(executable))?.[1];
}

/**
 * The provider's name and its source: `SPECFORM_SPEC_<NAME>`, else `NAME.openapi.{yaml,yml,json}` beside the executable
 * or beside what it links to. Terraform links or copies a plugin's whole folder, so the document comes along.
 * Throws an `InputError` when there is none.
 */
export async function findDropIn(executable: string): Promise<{ name: string; source: string }> {
  const paths = await linkChain(resolve(executable));
  const name = paths.map(providerName).find((name) => name !== undefined);
  if (name === undefined) {
    throw new InputError("The name of this executable does not say which provider it is.", {
      place: { file: executable },
      fix: "Rename it to terraform-provider-NAME.",
    });
  }
  const variable = `SPECFORM_SPEC_${name.toUpperCase().replace(/[^A-Z0-9]/g, "_")}`;
  const chosen = Deno.env.get(variable);
  if (chosen) return { name, source: chosen };
  const source = await findBeside(paths, ["yaml", "yml", "json"].map((extension) => `${name}.openapi.${extension}`));
  if (source) return { name, source };
  throw new InputError(`There is no OpenAPI document for the provider "${name}".`, {
    fix: `Put ${name}.openapi.yaml (or .yml, .json) in ${dirname(paths[0])}, ` +
      `or set ${variable} to a file, a project folder or a URL.`,
  });
}

/** The `NAME.specform.ts` beside `executable` or beside what it links to, if there is one. */
export async function findDropInCode(executable: string, name: string): Promise<string | undefined> {
  return await findBeside(await linkChain(resolve(executable)), [`${name}.specform.ts`]);
}

/** The first file that has one of `names` and lies in the same folder as one of `paths`. */
async function findBeside(paths: string[], names: string[]): Promise<string | undefined> {
  for (const path of paths) {
    for (const name of names) {
      const file = join(dirname(path), name);
      const info = await Deno.stat(file).catch(() => undefined);
      if (info) return file;
    }
  }
  return undefined;
}

/** `path`, then each file that it leads to by symbolic links, each in its real folder. */
async function linkChain(path: string): Promise<string[]> {
  const chain: string[] = [];
  while (chain.length < MAX_LINKS) {
    const folder = await Deno.realPath(dirname(path)).catch(() => dirname(path));
    chain.push(join(folder, basename(path)));
    const target = await Deno.readLink(path).catch(() => undefined);
    if (target === undefined) break;
    path = resolve(folder, target);
  }
  return chain;
}
