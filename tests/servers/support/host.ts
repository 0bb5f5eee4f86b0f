/** The processes and the temporary folder of one running server. */
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const START_LIMIT_MS = 600_000;
const STOP_LIMIT_MS = 20_000;
/** How much of a process's output a failure shows. */
const SHOWN_CHARACTERS = 4000;

/** A loopback port that nothing listens on. */
export function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** How a process is started and stopped. */
export interface Launch extends Deno.CommandOptions {
  /** Rejects until the process serves. */
  ready(): Promise<unknown>;
  /** The signal that ends it with its children. Default SIGTERM. */
  stopSignal?: Deno.Signal;
}

/** Owns what a server needs while it runs. */
export class Host {
  readonly folder = Deno.makeTempDirSync({ prefix: "specform-server-" });
  readonly #stops: (() => Promise<void>)[] = [];

  /** The result of `start`, with a `close` that ends all that it launched. A failed start leaves nothing running. */
  static async start<T>(start: (host: Host) => Promise<T>): Promise<T & { close(): Promise<void> }> {
    const host = new Host();
    try {
      return { ...await start(host), close: () => host.#close() };
    } catch (error) {
      await host.#close();
      throw error;
    }
  }

  /** Starts a process, and waits until it is ready. Throws with the end of its output if it never is. */
  async launch(command: string, { ready, stopSignal = "SIGTERM", ...options }: Launch): Promise<void> {
    const child = new Deno.Command(command, { ...options, stdin: "null", stdout: "piped", stderr: "piped" }).spawn();
    let output = "";
    let isRunning = true;
    const drained = [child.stdout, child.stderr].map(async (stream) => {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) {
        output = (output + text).slice(-SHOWN_CHARACTERS);
      }
    });
    const ended = Promise.all([child.status.then(() => isRunning = false), ...drained]);
    this.#stops.unshift(async () => {
      if (isRunning) child.kill(stopSignal);
      const timer = setTimeout(() => isRunning && child.kill("SIGKILL"), STOP_LIMIT_MS);
      await ended;
      clearTimeout(timer);
    });

    const deadline = Date.now() + START_LIMIT_MS;
    while (true) {
      try {
        await ready();
        return;
      } catch (cause) {
        if (!isRunning || Date.now() > deadline) {
          throw new Error(`${basename(command)} did not start.\n${output}`, { cause });
        }
      }
      await sleep(250);
    }
  }

  async #close(): Promise<void> {
    for (const stop of this.#stops.splice(0)) await stop();
    await Deno.remove(this.folder, { recursive: true });
  }
}
