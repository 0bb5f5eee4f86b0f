/** The parts of Terraform's state files that a test reads. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type JsonObject, parseJson } from "../../base/json.ts";
import type { Workspace } from "./terraform.ts";

/** A state file. It has more members than these, which are kept. */
export interface StateFile {
  resources: { type: string; instances: { attributes: JsonObject }[] }[];
}

/** The file in which Terraform keeps state by default. */
export const STATE_FILE = "terraform.tfstate";

/** Reads the state file called `name`, keeping every digit. */
export function readState({ folder }: Workspace, name: string): StateFile {
  return parseJson(Deno.readTextFileSync(join(folder, name))) as unknown as StateFile;
}

/** The attributes of the first object of `typeName`. None when there is no such object. */
export function attributesIn(state: StateFile, typeName: string): JsonObject {
  return state.resources.find(({ type }) => type === typeName)?.instances[0]?.attributes ?? {};
}

/** A copy of `state` that has no object of `typeName`. */
export function withoutType(state: StateFile, typeName: string): StateFile {
  return { ...state, resources: state.resources.filter(({ type }) => type !== typeName) };
}

/** The types that have an object in the real state. */
export function typesInState(workspace: Workspace): string[] {
  if (!existsSync(join(workspace.folder, STATE_FILE))) return [];
  const { resources } = readState(workspace, STATE_FILE);
  return resources.filter(({ instances }) => instances.length > 0).map(({ type }) => type);
}
