/** A test of a plain document against its real server. See docs/testing.md. */
import { type Api, runScenario, type Scenario, type Step } from "../../harness/mod.ts";
import type { Server } from "./client.ts";
import { exampleResources, initProject, type Origin } from "./project.ts";
import { stagesOf } from "./stages.ts";
import type { Subject } from "./subject.ts";

export type { Client, Server } from "./client.ts";
export type { Edit, FromState, Resources, Subject } from "./subject.ts";

/** What is tested on a server. */
export interface ServerTest extends Origin, Pick<Scenario, "provider" | "env" | "harmless"> {
  subjects: Subject[];
  /** Asks the server whether `examples/NAME/main.tf`, which is applied after the subjects are gone, had its effect. */
  example: Step["check"];
  /** Runs when all is destroyed: the place to see that objects which were never ours are untouched. */
  atEnd?: () => unknown;
}

/** Appends each request and its response to `file`. */
function recordExchanges(api: Api, file: string): void {
  api.on("*", async ({ method, target, text }, next) => {
    const reply = await next();
    const body = reply.body instanceof Uint8Array ? new TextDecoder().decode(reply.body) : "";
    Deno.writeTextFileSync(file, `${method} ${target} ${text}\n  ${reply.status} ${body}\n`, { append: true });
    return reply;
  });
}

/**
 * Declares a test that starts a server, builds its provider from `specform init`, and takes the subjects through every
 * stage. The provider reaches the server through a recording proxy at `proxyUrl`, which is its `server_url` by default.
 */
export function serverTest<S extends Server>(
  title: string,
  start: () => Promise<S>,
  describe: (server: S, proxyUrl: string) => ServerTest | Promise<ServerTest>,
): void {
  Deno.test(title, () =>
    runScenario(async (api) => {
      const server = await start();
      api.defer(server.close);
      api.forward(server.url);
      const exchanges = Deno.env.get("SPECFORM_EXCHANGES");
      if (exchanges) recordExchanges(api, exchanges);
      const { subjects, example, atEnd, ...test } = await describe(server, api.url);
      const { name, provider, env, harmless } = test;
      const applyExample = { name: "the example", config: exampleResources(name), check: example };
      return {
        name,
        provider,
        env,
        harmless,
        built: true,
        files: await initProject(test),
        steps: [...stagesOf(subjects), { ...applyExample, warning: false }],
        destroy: { check: atEnd },
      };
    }));
}
