/** `specform mock`. */
import { startMock } from "../../tools/mock/server.ts";
import { defineCommand, UsageError } from "../command.ts";
import { describeProvider, readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

const MAX_PORT = 65535;

export default defineCommand({
  operands: ["SOURCE"],
  flags: { port: { value: "PORT", help: "The port on 127.0.0.1. Default: a free one" }, ...SOURCE_FLAGS },
  example: "openapi.yaml --port 8080",
  async run([source], flags): Promise<void> {
    const port = flags.port ?? "0";
    if (!/^\d+$/.test(port) || Number(port) > MAX_PORT) {
      throw new UsageError(`--port must be a number up to ${MAX_PORT}.`);
    }
    const read = await readSource(source, flags);
    const mock = startMock(read.model, read.project, {
      port: Number(port),
      onResponse: (line) => console.error("%s", line),
    });
    const stopped = stopRequested();
    console.error(`Standing in for the API of ${describeProvider(read)}. Press Ctrl-C to stop. Set server_url to:`);
    console.log(mock.url);
    await stopped;
    await mock.close();
  },
});
