/** Reading what Terraform prints and saves. */
import { isJsonObject, type Json, type JsonObject, parseJson, tryParseJson } from "../../src/base/json.ts";
import { UNKNOWN, type Value } from "../../src/model/value.ts";
import type { Exit } from "./process.ts";

/** What a plan does to an address. `import` is an import that changes nothing. */
export type Action = "create" | "update" | "replace" | "delete" | "read" | "import" | "move" | "remove";

/** One Terraform command's result. Diagnostics are `summary: detail` on one line. */
export interface Run extends Exit {
  errors: string[];
  warnings: string[];
  /** The planned changes, if the command ran with `-json`. */
  actions: Record<string, Action>;
}

/** The contents of a state file, by address. */
export interface State {
  resources: Record<string, JsonObject>;
  /** Decoded; parsed if it is JSON; null if there is none. */
  private: Record<string, Json>;
  tainted: string[];
  outputs: JsonObject;
  text: string;
}

interface Message {
  type?: string;
  diagnostic?: { severity: string; summary: string; detail?: string };
  change?: { resource: { addr: string }; action: Action | "noop" };
}

/** Collects the diagnostics and changes of a command, from its JSON lines or its plain text. */
export function readRun(exit: Exit): Run {
  const result: Run = { ...exit, errors: [], warnings: [], actions: {} };
  const report = (severity: string, text: string) => {
    if (text.startsWith("Provider development overrides")) return;
    result[severity.toLowerCase() === "error" ? "errors" : "warnings"].push(text.replace(/\s+/g, " ").trim());
  };
  for (const line of exit.stdout.split("\n").filter((line) => line.startsWith('{"@'))) {
    const { type, diagnostic, change }: Message = JSON.parse(line);
    if (diagnostic) report(diagnostic.severity, `${diagnostic.summary}: ${diagnostic.detail ?? ""}`);
    if (type === "planned_change" && change && change.action !== "noop") {
      result.actions[change.resource.addr] = change.action;
    }
  }
  for (const stream of [exit.stdout, exit.stderr]) {
    const parts = stream.split(/^(Error|Warning): /m);
    for (let index = 1; index < parts.length; index += 2) report(parts[index], parts[index + 1].replace("\n", ": "));
  }
  return result;
}

function withUnknowns(value: Json | undefined, unknown: Json | undefined): Value {
  if (unknown === true) return UNKNOWN;
  if (Array.isArray(value)) return value.map((item, i) => withUnknowns(item, Array.isArray(unknown) && unknown[i]));
  if (!isJsonObject(value)) return value ?? null;
  const marks = isJsonObject(unknown) ? unknown : {};
  const keys = Object.keys({ ...value, ...marks });
  return Object.fromEntries(keys.map((key) => [key, withUnknowns(value[key], marks[key])]));
}

/** The planned value of each address in the output of `show -json PLAN`, with `UNKNOWN` in place. */
export function readPlanned(text: string): Record<string, Value> {
  const { resource_changes = [] } = parseJson(text) as {
    resource_changes?: { address: string; change: JsonObject }[];
  };
  return Object.fromEntries(
    resource_changes.map(({ address, change }) => [address, withUnknowns(change.after, change.after_unknown)]),
  );
}

type StateFile = {
  outputs?: Record<string, { value: Json }>;
  resources?: {
    mode: string;
    type: string;
    name: string;
    instances: { index_key?: Json; status?: string; private?: string; attributes: JsonObject }[];
  }[];
};

/** Reads the text of a state file, which is empty before the first apply. */
export function readState(text: string): State {
  const file = parseJson(text || "{}") as StateFile;
  const outputs = Object.fromEntries(Object.entries(file.outputs ?? {}).map(([name, { value }]) => [name, value]));
  const state: State = { resources: {}, private: {}, tainted: [], outputs, text };
  for (const { mode, type, name, instances } of file.resources ?? []) {
    for (const instance of instances) {
      const index = instance.index_key === undefined ? "" : `[${JSON.stringify(instance.index_key)}]`;
      const address = `${mode === "data" ? "data." : ""}${type}.${name}${index}`;
      const decoded = new TextDecoder().decode(Uint8Array.fromBase64(instance.private ?? ""));
      const parsed = tryParseJson(decoded || "null");
      state.resources[address] = instance.attributes;
      state.private[address] = parsed === undefined ? decoded : parsed;
      if (instance.status === "tainted") state.tainted.push(address);
    }
  }
  return state;
}
