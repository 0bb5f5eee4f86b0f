/**
 * Other keys for an object that was lost. The test goes on to update and delete whatever a key leads to, so only a
 * value that names the new object itself is tried: never the id of an owner, a count or a version.
 */
import { changesInPlace } from "../../model/abilities.ts";
import { type Attribute, attributeAt, isConfigurable } from "../../model/attribute.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import type { Resource, Step } from "../../model/model.ts";
import { rootFields } from "../../model/step.ts";
import { percentDecode } from "../../spec/url.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";
import type { Remedies, Remedy } from "./cure.ts";
import { isCallOf, isSuccess, returnedValues, rootValues, textOf } from "./values.ts";

/** Each key that fails leaves an object on the server. */
const MAX_KEYS = 3;

/** What objects are addressed by when not by an identifier, likeliest first. */
const HANDLES = ["slug", "key", "code", "handle", "alias", "name", "username", "login", "email"];

interface Candidate {
  attribute: Attribute;
  text: string;
  isNumber: boolean;
}

/** `name` without the noun of the resource: `id` for the `hive_id` of an `apiary_hive`. */
function withoutNoun(name: string, typeName: string): string {
  const cut = name.lastIndexOf("_");
  return cut > 0 && typeName.endsWith(`_${name.slice(0, cut)}`) ? name.slice(cut + 1) : name;
}

/** Whether an attribute called `name` is what the objects of `typeName` go by. */
export function isHandle(name: string, typeName: string): boolean {
  return HANDLES.includes(withoutNoun(name, typeName));
}

/** The scalars that a create sent or got back. The response has the last word. */
function candidatesIn(resource: Resource, step: Step, made: Exchange): Candidate[] {
  const values = new Map([...rootValues(step.body, made.request), ...returnedValues(step, made)]);
  return [...values].flatMap(([name, value]) => {
    const attribute = attributeAt(resource.type, [name]);
    const text = textOf(value);
    if (!attribute || attribute.secret || attribute.hidden || text === undefined) return [];
    return [{ attribute, text, isNumber: /^\d+$/.test(text) }];
  });
}

/** Those of `candidates` that name the object, likeliest first. */
function ownNames(candidates: Candidate[], typeName: string, location: string | undefined): Candidate[] {
  const end = percentDecode(location?.replace(/\/$/, "").split("/").at(-1) ?? "");
  const identifiers = candidates.filter(({ attribute }) => isOwnIdentifier(withoutNoun(attribute.name, typeName)));
  // A small number may equal the end of the URL by chance, as the version 1 of the object 1 does.
  const located = [...identifiers, ...candidates.filter(({ isNumber }) => !isNumber)].filter(({ text }) =>
    text === end
  );
  const handles = HANDLES.flatMap((handle) =>
    candidates.filter(({ attribute, isNumber }) => !isNumber && withoutNoun(attribute.name, typeName) === handle)
  );
  return [...new Set([...located, ...identifiers, ...handles])];
}

function remedyOf(from: string[], { attribute }: Candidate, isOfUpdate: boolean): Remedy {
  const isRenamable = isConfigurable(attribute) && changesInPlace(attribute);
  return {
    name: "key",
    effect: `${isOfUpdate ? "an update" : "every call"} addresses the object by ${attribute.name}, not by ${
      from.join(".")
    }`,
    changes: [{ on: "key", from, to: [attribute.name], isRenamable, isOfUpdate }],
  };
}

/** The remedies for a `lost` symptom. */
export function otherKeys({ typeName, exchanges }: Symptom, resource: Resource): Remedies {
  const [create] = resource.create;
  const made = exchanges.findLast((exchange) => isCallOf(create, exchange) && isSuccess(exchange));
  if (!made) return "No accepted create shows what else the object goes by.";
  // Where the reads have worked and an update finds nothing, the update alone goes by another key.
  const last = exchanges[exchanges.length - 1];
  const update = resource.update.find((step) => isCallOf(step, last) && !isSuccess(last));
  const steps = update ? [update] : [...resource.read, ...resource.delete];
  const keyed = steps.find((step) => step.parameters.some((one) => one.in === "path"));
  const inPath = keyed?.parameters.filter((one) => one.in === "path").flatMap(rootFields) ?? [];
  const own = inPath.at(-1);
  if (!keyed || !own) return "The object has no key in its path.";
  // The create's own path leads to the parents, and those keys worked.
  const parents = create.parameters.flatMap(rootFields).map(({ path }) => path[0]);
  const isPutAtKey = create.operation.path === keyed.operation.path;
  if (parents.includes(own.path[0]) && !isPutAtKey) return "The object has no key of its own in its path.";

  const taken = [...parents, ...inPath.map(({ path }) => path.join("."))];
  const tried = exchanges.filter((one) => isCallOf(keyed, one)).map((one) => textOf(one.parameters[own.field.wire]));
  const untried = candidatesIn(resource, create, made)
    .filter(({ attribute, text }) => !taken.includes(attribute.name) && !tried.includes(text));
  const candidates = ownNames(untried, typeName, made.location).slice(0, MAX_KEYS);
  if (candidates.length === 0) return "No other value of the create names the object.";
  return candidates.map((candidate) => remedyOf(own.path, candidate, update !== undefined));
}
