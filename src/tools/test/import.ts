/** Checks that importing an object gives back what was created. */
import { join } from "node:path";
import type { JsonObject } from "../../base/json.ts";
import { type Attribute, isCollection, isConfigurable, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { fingerprint, type Selection } from "../../provider/compare/fingerprint.ts";
import { addressOf } from "./scenario.ts";
import { attributesIn, readState, STATE_FILE, withoutType } from "./state_file.ts";
import { runTerraform, type Workspace } from "./terraform.ts";

const COPY = "copy.tfstate";

/** Imports the object into a copy of state that lacks it, so that the real state never loses it. Throws an `Error`. */
export async function checkImport(workspace: Workspace, typeName: string, resource: Resource): Promise<void> {
  const address = addressOf(typeName);
  const state = readState(workspace, STATE_FILE);
  const created = attributesIn(state, typeName);
  Deno.writeTextFileSync(join(workspace.folder, COPY), JSON.stringify(withoutType(state, typeName)));
  await runTerraform(workspace, ["import", `-state=${COPY}`, "--", address, importIdOf(resource, created)]);

  const imported = attributesIn(readState(workspace, COPY), typeName);
  const differing = differingAttributes(resource.type, created, imported);
  if (differing.length > 0) throw new Error(`The imported object differs in ${differing.join(", ")}.`);

  const { actions } = await runTerraform(workspace, ["plan", "-json", `-state=${COPY}`]);
  const action = actions.get(address);
  // An update is to be expected where the configuration has values that no read returns.
  if (action && action !== "update") throw new Error(`After the import, Terraform plans to ${action} the object.`);
}

/** The only key as it is, or a JSON object of the keys. */
function importIdOf({ keys, importJson }: Resource, object: JsonObject): string {
  const entries = keys.map(({ name, path }): [string, Value] => [name, memberAt(object, path)]);
  if (entries.length === 1 && !importJson) {
    const [[, value]] = entries;
    if (typeof value === "string") return value;
    if (value !== null) return JSON.stringify(value);
  }
  return JSON.stringify(Object.fromEntries(entries));
}

/** Whether users set `attribute`, and a read can be relied on to return it without any prior state. */
function isImportable(attribute: Attribute): boolean {
  if (attribute.secret || attribute.ownOnly) return false;
  return Boolean(attribute.readable) && isConfigurable(attribute);
}

function importableParts(type: Type): Selection {
  if (isCollection(type)) return importableParts(type.element);
  if (type.kind !== "object") return true;
  const importable = type.attributes.filter(isImportable);
  return Object.fromEntries(importable.map(({ name, type }) => [name, importableParts(type)]));
}

/** The root attributes that have a value in `created`, and whose importable parts differ in `imported`. */
function differingAttributes(type: ObjectType, created: JsonObject, imported: JsonObject): string[] {
  const differs = (attribute: Attribute): boolean => {
    const options = { selection: { [attribute.name]: importableParts(attribute.type) }, loose: true };
    // Without its brackets and commas, an object that has nothing importable in it equals a missing one.
    const valuesOf = (object: JsonObject): string => fingerprint(type, object, options).replace(/[{},[\]]/g, "");
    return valuesOf(created) !== valuesOf(imported);
  };
  const compared = type.attributes.filter((attribute) => isImportable(attribute) && created[attribute.name] !== null);
  return compared.filter(differs).map(({ name }) => name);
}
