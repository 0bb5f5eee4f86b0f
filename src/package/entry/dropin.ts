/** The generic executable as a provider. */
import { EXECUTABLE_VARIABLE } from "../../host/layout.ts";
import { servePlugin } from "../../plugin/serve.ts";

/** Serves the document that belongs to the name under which this executable was started. */
export async function serveDropIn(): Promise<void> {
  const passedOn = Deno.build.standalone ? undefined : Deno.env.get(EXECUTABLE_VARIABLE);
  const modules = () => Promise.all([import("../../load/dropin.ts"), import("../../provider/provider.ts")]);
  await servePlugin(async (log) => {
    const [{ loadDropIn }, { createProvider }] = await modules();
    const { model, problems, extension } = await loadDropIn(passedOn || Deno.execPath());
    return createProvider(model, { log, problems, extension });
  }, modules);
}
