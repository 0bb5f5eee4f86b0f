/** A small provider that keeps nothing but Terraform's state. Run as a program, it is a plugin. */
import type { Attribute, ObjectType, Type } from "../../../src/model/attribute.ts";
import type { Log, Provider } from "../../../src/model/contract.ts";
import { InputError } from "../../../src/model/diagnostic.ts";
import { member, UNKNOWN, type Value, type ValueObject } from "../../../src/model/value.ts";
import { servePlugin } from "../../../src/plugin/serve.ts";

const string: Type = { kind: "string" };
const number: Type = { kind: "number" };
const object = (...attributes: Attribute[]): ObjectType => ({ kind: "object", attributes });
const optional = (name: string, type: Type): Attribute => ({ name, type, optional: true });
const part = object(optional("size", number), { name: "carry", type: string, hidden: true });

const thing = object(
  { name: "id", type: string, computed: true, description: "The `id`." },
  optional("mode", string),
  optional("text", string),
  optional("numbers", { kind: "list", element: number }),
  optional("labels", { kind: "map", element: string }),
  optional("parts", { kind: "set", element: part }),
  optional("grid", { kind: "list", element: { kind: "list", element: part } }),
  optional("empty", object()),
  { name: "carry", type: string, hidden: true },
);

/** An apply hangs, throws or returns a wrong type as `mode` says. The id of a thing is the provider's `prefix`. */
export function memoryProvider(log: Log): Promise<Provider> {
  let prefix: Value = null;
  const done = <const T>(result: T) => Promise.resolve({ diagnostics: [], private: new Uint8Array(), ...result });
  return Promise.resolve({
    schemas: {
      provider: { type: object(optional("prefix", string)) },
      resources: { memory_thing: { type: thing, version: 2 } },
      dataSources: { memory_echo: { type: thing } },
    },
    diagnostics: [],
    validateProvider: () => ({ diagnostics: [] }),
    configure({ config }) {
      prefix = member(config, "prefix") ?? "plain";
      log("info", "an info line");
      log("debug", "a debug line");
      return done({});
    },
    validateResource: ({ config }) =>
      member(member(config, "labels"), "bad") === "yes"
        ? Promise.resolve({
          diagnostics: [{ severity: "error", summary: "Bad label", detail: "", path: ["labels", { key: "bad" }] }],
        })
        : done({}),
    upgradeState: ({ state }) => done({ state }),
    moveState: ({ source }) => done({ state: source.state, private: source.private }),
    read: ({ prior }) => done(prior),
    plan({ prior, config }) {
      const changed = prior.state !== null && member(prior.state, "text") !== member(config, "text");
      const state: Value = { ...config as ValueObject, id: member(prior.state, "id") ?? UNKNOWN };
      return Promise.resolve({ diagnostics: [], state, private: Uint8Array.of(7), replace: changed ? [["text"]] : [] });
    },
    async apply({ planned, signal }) {
      if (planned.state === null) return done(planned);
      const mode = member(planned.state, "mode");
      if (mode === "throw") throw new TypeError("a bug");
      if (mode === "hang") {
        log("error", `hanging in process ${Deno.pid}.`);
        await new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
      }
      const misfit: ValueObject = mode === "misfit" ? { text: 1 } : {};
      return done({ private: planned.private, state: { ...planned.state as ValueObject, id: prefix, ...misfit } });
    },
    import: ({ id }) => done({ state: { id } }),
    validateDataSource: () => done({}),
    readDataSource: ({ config }) => done({ state: { ...config as ValueObject, id: prefix } }),
  });
}

if (import.meta.main) {
  await servePlugin((log) => {
    console.log("stray output");
    if (Deno.env.has("MEMORY_BROKEN")) {
      throw new InputError("It is broken.", { place: { file: "api.yaml", line: 3 }, fix: "Mend it." });
    }
    return memoryProvider(log);
  });
}
