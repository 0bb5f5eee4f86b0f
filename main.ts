/** Serves the dropped-in provider when Terraform launched this process, and is the command line otherwise. */
import { launchedByTerraform } from "./src/plugin/handshake.ts";

if (launchedByTerraform()) {
  const { serveDropIn } = await import("./src/package/entry/dropin.ts");
  await serveDropIn();
} else {
  const { runCli } = await import("./src/cli/run.ts");
  Deno.exitCode = await runCli(Deno.args);
}
