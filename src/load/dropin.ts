/** The model of the generic executable when it is copied into a plugin directory. */
import { Inputs } from "../spec/inputs.ts";
import { BUILD_ID, VERSION } from "../version.ts";
import { cached } from "./cache.ts";
import { findDropIn } from "./executable.ts";
import type { Loaded } from "./model.ts";

/**
 * The model that `executable`, a path that ends in `terraform-provider-NAME`, is to serve. The parser and the compiler
 * are loaded only when the cache has no answer. Throws an `InputError`.
 */
export async function loadDropIn(executable: string): Promise<Loaded> {
  const { name, source } = await findDropIn(executable);
  const inputs = new Inputs(source);
  const make = async (): Promise<Loaded> => {
    const { loadModel, withoutNotices } = await import("./model.ts");
    return withoutNotices(await loadModel(inputs, { name }));
  };
  // Run from source, the compiler can change while the version stays the same.
  if (BUILD_ID === undefined) return await make();
  return await cached(inputs, { name, build: `${VERSION} ${BUILD_ID}` }, make);
}
