/** Prefect from PyPI, on SQLite and loopback. */
import { join } from "node:path";
import { clientOf, type Server } from "./support/client.ts";
import { freePort, Host } from "./support/host.ts";
import { installedFromPyPi } from "./support/install.ts";
import { examplePath } from "./support/project.ts";

/** Starts a server with an empty database. Its client has paths such as `/flows/`. */
export async function startPrefect(): Promise<Server> {
  const commands = await installedFromPyPi("prefect", "3.9.1", ["3.11", "3.12", "3.13"]);
  return await Host.start(async (host) => {
    const port = freePort();
    const url = `http://127.0.0.1:${port}`;
    const client = clientOf(`${url}/api`);
    // Prefect reads its settings from the working directory.
    await Deno.copyFile(examplePath("prefect", "prefect.toml"), join(host.folder, "prefect.toml"));
    await host.launch(join(commands, "prefect"), {
      args: ["server", "start", "--host", "127.0.0.1", "--port", String(port), "--no-services", "--analytics-off"],
      cwd: host.folder,
      env: { PREFECT_HOME: host.folder, DO_NOT_TRACK: "1" },
      ready: () => client.call("GET", "/ready"),
    });
    return { url, ...client };
  });
}
