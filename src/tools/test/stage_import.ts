/** Checks that importing an object gives back what was created. */
import { join } from "node:path";
import { type Attribute, isConfigurable, isObservable, type ObjectType } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import { member, memberAt, type Value } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";
import { fateOf } from "../../provider/plan/remains.ts";
import { readableParts } from "./changes.ts";
import { NO_READ } from "./proof.ts";
import { TESTED } from "./scenario/blocks.ts";
import { readState, withoutObject } from "./state_file.ts";
import type { Trial } from "./trial.ts";
import { NotProved } from "./verdict.ts";

const COPY = "copy.tfstate";

/** Imports the object into a copy of state that lacks it, so that the real state never loses it. */
export async function testImport(trial: Trial): Promise<void> {
  const { workspace, resource } = trial.stakes;
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  const address = trial.addressOf();
  const created = trial.stateOf();
  Deno.writeTextFileSync(join(workspace.folder, COPY), JSON.stringify(withoutObject(readState(workspace), address)));
  await trial.run(["import", `-state=${COPY}`, "--", address, importIdOf(resource, created)]);

  const differing = differingAttributes(resource.type, trial.present().values, trial.stateOf(TESTED, COPY));
  if (differing.length > 0) throw new Error(`The imported object differs in ${differing.join(", ")}.`);

  const { actions } = await trial.run(["plan", "-json", `-state=${COPY}`]);
  const action = actions.get(address);
  // An update is to be expected where the configuration has values that no read returns.
  if (action === undefined || action === "update") return;
  // Only the plain output says why.
  const { changes } = await trial.run(["plan", `-state=${COPY}`]);
  const causes = changes.filter((line) => line.includes("forces replacement"));
  throw new Error([`After the import, Terraform plans to ${action} the object.`, ...causes].join("\n"));
}

/** The only key as it is, or a JSON object of the keys. */
function importIdOf({ keys, importJson }: Resource, object: Value): string {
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
  return isObservable(attribute) && isConfigurable(attribute) && !attribute.ownOnly;
}

/** The root attributes that have a value in `config`, and whose importable parts differ in `imported`. */
function differingAttributes(type: ObjectType, config: Value, imported: Value): string[] {
  const differs = (attribute: Attribute): boolean => {
    const { name } = attribute;
    const options = { selection: { [name]: readableParts(attribute.type, isImportable) }, loose: true };
    // Without its brackets and commas, an object that has nothing importable in it equals a missing one.
    const valuesOf = (object: Value): string => fingerprint(type, object, options).replace(/[{},[\]]/g, "");
    if (valuesOf(config) === valuesOf(imported)) return false;
    // An import also has what the server has filled in or added, and the elements that are somebody else's.
    return fateOf(attribute.type, member(config, name), member(imported, name), { secret: false }) === "gone";
  };
  const compared = type.attributes.filter((one) => isImportable(one) && member(config, one.name) !== null);
  return compared.filter(differs).map(({ name }) => name);
}
