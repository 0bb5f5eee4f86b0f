/** The parts of Terraform's state files that a test reads. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type JsonObject, parseJson } from "../../base/json.ts";
import { addressOf } from "./scenario/blocks.ts";
import type { Workspace } from "./terraform.ts";

/** One resource block in a state file. */
interface SavedResource {
  mode: string;
  type: string;
  name: string;
  instances: { attributes: JsonObject; status?: string; dependencies?: string[] }[];
}

/** A state file. It has more members than these, which are kept. */
export interface StateFile {
  resources: SavedResource[];
}

/** One managed object in a state file. */
export interface SavedObject {
  typeName: string;
  address: string;
  attributes: JsonObject;
  /** Its create failed halfway. */
  isTainted: boolean;
}

/** The file in which Terraform keeps state by default. */
export const STATE_FILE = "terraform.tfstate";

/** Reads the state file called `name`, keeping every digit. One that is not there yet has no resources. */
export function readState({ folder }: Workspace, name = STATE_FILE): StateFile {
  const path = join(folder, name);
  const text = existsSync(path) ? Deno.readTextFileSync(path) : "";
  return text === "" ? { resources: [] } : parseJson(text) as unknown as StateFile;
}

function addressIn({ type, name }: SavedResource): string {
  return addressOf({ typeName: type, label: name });
}

/** The objects in `state`, without its data sources. */
export function objectsIn({ resources }: StateFile): SavedObject[] {
  return resources.filter(({ mode }) => mode === "managed").flatMap((resource) =>
    resource.instances.map(({ attributes, status }) => (
      { typeName: resource.type, address: addressIn(resource), attributes, isTainted: status === "tainted" }
    ))
  );
}

/** The attributes of the object at `address`, if there is one. */
export function attributesIn(state: StateFile, address: string): JsonObject | undefined {
  return objectsIn(state).find((object) => object.address === address)?.attributes;
}

/** Takes out of the real state which object depends on which. */
export function forgetOrder(workspace: Workspace): void {
  const state = readState(workspace);
  for (const instance of state.resources.flatMap(({ instances }) => instances)) delete instance.dependencies;
  Deno.writeTextFileSync(join(workspace.folder, STATE_FILE), JSON.stringify(state));
}

/** A copy of `state` that lacks the object at `address`. */
export function withoutObject(state: StateFile, address: string): StateFile {
  const others = state.resources.filter((resource) => resource.mode !== "managed" || addressIn(resource) !== address);
  return { ...state, resources: others };
}
