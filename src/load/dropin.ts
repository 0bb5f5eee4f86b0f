/** The model of the generic executable when it is copied into a plugin directory. */
import { Inputs } from "../spec/inputs.ts";
import { BUILD_ID, VERSION } from "../version.ts";
import { cached } from "./cache.ts";
import { type Coded, withCode } from "./code.ts";
import { findDropIn, findDropInCode } from "./executable.ts";
import type { Loaded } from "./model.ts";

/**
 * The model that `executable`, a path that ends in `terraform-provider-NAME`, is to serve, with its custom code. The
 * parser and the compiler are loaded only when the cache has no entry. Throws an `InputError`.
 */
export async function loadDropIn(executable: string): Promise<Coded> {
  const { name, source } = await findDropIn(executable);
  const inputs = new Inputs(source);
  const make = async (): Promise<Loaded> => {
    const { loadModel, withoutNotices } = await import("./model.ts");
    const loaded = withoutNotices(await loadModel(inputs, { name }));
    // Terraform's warnings are the only place where a dropped-in executable can show its notes.
    return { ...loaded, problems: [...loaded.notes ?? [], ...loaded.problems] };
  };
  // Run from source, the compiler can change while the version stays the same.
  const loaded = BUILD_ID === undefined ? make() : cached(inputs, { name, build: `${VERSION} ${BUILD_ID}` }, make);
  return await withCode(await loaded, await findDropInCode(executable, name));
}
