/** From a symptom to the few remedies that fit its evidence. */
import { canonicalJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { type Attribute, attributeAt, isCollection, isJsonText, isScalar, type Type } from "../../model/attribute.ts";
import { GONE_STATUSES, type Model, type Resource } from "../../model/model.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";
import { annotation, type Change, type Remedies, type Remedy } from "./cure.ts";
import { otherKeys } from "./keys.ts";
import { missingCodes, PASSING_STATUSES } from "./missing_codes.ts";
import { unkeptRemedies } from "./unkept.ts";
import { isCallOf, isSuccess, scalarsIn, withValues } from "./values.ts";

const FORBIDDEN = 403;

/** The attribute at `path`, through collections too. */
function attributeOf(root: Type, path: string[]): Attribute | undefined {
  let found: Attribute | undefined;
  for (const name of path) {
    let type: Type = found?.type ?? root;
    while (isCollection(type)) type = type.element;
    found = attributeAt(type, [name]);
    if (!found) return undefined;
  }
  return found;
}

function inUpdate(path: string[], keywords: JsonObject): Change {
  return { on: "attribute", path, in: "update", keywords };
}

function replacement(path: string[]): Remedy {
  return {
    name: "replacement",
    effect: `a change to ${path.join(".")} replaces the object`,
    changes: [{ on: "attribute", path, in: "create", keywords: annotation("param-force-new", true) }],
  };
}

/** Says whether the update merges the attribute at `path`, or without one each of its fields. */
function writing(path: string[], merges: boolean): Remedy {
  const keywords = annotation("merges", merges);
  return {
    name: merges ? "merges" : "replaces",
    effect: `an update ${merges ? "merges" : "replaces"} ${path.join(".") || "each field that it sends"}`,
    changes: [path.length > 0 ? inUpdate(path, keywords) : { on: "operation", phase: "update", keywords }],
  };
}

function alwaysSent(path: string[]): Remedy {
  return {
    name: "always sent",
    effect: `every update sends ${path.join(".")}`,
    changes: [{ on: "required list", path }],
  };
}

function holdsParts({ type }: Attribute): boolean {
  return !isScalar(type) || isJsonText(type);
}

function requiredRemedies({ path, exchanges }: Symptom, attribute: Attribute, resource: Resource): Remedies {
  const refusal = exchanges.findLast((one) => !isSuccess(one));
  if (refusal && PASSING_STATUSES.includes(refusal.status)) return `The status ${refusal.status} may have any cause.`;
  const required: Remedy = {
    name: "required",
    effect: `${path.join(".")} is required`,
    changes: [{ on: "attribute", path, in: "create", keywords: annotation("param-optional", false) }],
  };
  const isOfUpdate = refusal !== undefined && !resource.create.some((step) => isCallOf(step, refusal));
  if (!isOfUpdate) return [required];
  // The create did without it, so users need not give it if an update can send what the server chose.
  return attribute.required ? [alwaysSent(path)] : [alwaysSent(path), required];
}

/** Whether the body of a refusal has the name of the attribute at `path`, in any case style. */
function namesValue({ response }: Exchange, path: string[]): boolean {
  const words = (path.at(-1) ?? "").split("_").map((word) => RegExp.escape(word));
  return new RegExp(`\\b${words.join("[ _-]?")}\\b`, "i").test(JSON.stringify(response ?? null));
}

function unchangeableRemedies({ path, exchanges }: Symptom, resource: Resource): Remedies {
  const update = exchanges.findLast((one) => resource.update.some((step) => isCallOf(step, one)));
  // To replace the object would hide a wrong key, or a fault that passes.
  if (update && [...PASSING_STATUSES, ...GONE_STATUSES].includes(update.status)) {
    return `The status ${update.status} of the update says nothing of the value.`;
  }
  // Credentials that may create and not update get this for every value. Some APIs give it for a fixed one, and name it.
  if (update?.status === FORBIDDEN && !namesValue(update, path)) {
    return `The status ${FORBIDDEN} of the update may only mean that the credentials allow no update.`;
  }
  return [replacement(path)];
}

function unremovedRemedies({ path, sent }: Symptom, attribute: Attribute): Remedies {
  const nullable: Remedy = {
    name: "nullable",
    effect: `null clears ${path.join(".")}`,
    changes: [inUpdate(path, { nullable: true })],
  };
  const around = path.slice(0, -1);
  // A plan never replaces an object for a value that is taken out whole, so that would only hide it from the test.
  const isPartial = holdsParts(attribute) && scalarsIn(sent).some((part) => part !== "");
  if (isPartial) return [writing(path, true), writing(path, false), replacement(path)];
  const merging = writing(holdsParts(attribute) ? path : around, true);
  return around.length > 0 ? [nullable, merging, writing(around, false)] : [nullable, merging];
}

/** Whether an update has left a map with all the keys that it sent, and others too. */
function hasStrayKeys({ sent, shown, exchanges }: Symptom, { update }: Resource): boolean {
  if (!isJsonObject(sent) || !isJsonObject(shown)) return false;
  if (!exchanges.some((one) => update.some((step) => isCallOf(step, one)))) return false;
  const isShown = ([key, value]: [string, Json]): boolean =>
    canonicalJson(own(shown, key) ?? null) === canonicalJson(value);
  return Object.keys(shown).length > Object.keys(sent).length && Object.entries(sent).every(isShown);
}

function erasedRemedies({ path }: Symptom, attribute: Attribute): Remedies {
  if (!attribute.updatable) return "No update takes it, so none can keep it.";
  if (path.length > 1) return [writing(path.slice(0, -1), false), alwaysSent(path.slice(0, 1)), writing([], false)];
  if (holdsParts(attribute)) return [writing(path, false), alwaysSent(path), writing([], false)];
  return [alwaysSent(path), writing([], false)];
}

function reorderedRemedies({ path, sent }: Symptom, { type }: Attribute): Remedies {
  if (type.kind !== "list") return "It is no list.";
  const elements = Array.isArray(sent) ? sent.map(canonicalJson) : [];
  if (new Set(elements).size < elements.length) return "It has equal elements, which a set cannot hold.";
  return [{
    name: "set",
    effect: `${path.join(".")} is a set`,
    changes: [{ on: "attribute", path, in: "create", keywords: { format: "set" } }],
  }];
}

/** The remedies for `symptom`, which is one of `all` that a run of `model` showed. */
export function remediesFor(symptom: Symptom, all: Symptom[], model: Model): Remedies {
  const { kind, typeName, path } = symptom;
  const resource = own(model.resources, typeName);
  if (!resource) return "The document does not describe this resource.";
  if (kind === "lost") return otherKeys(symptom, resource);
  if (all.some((other) => other.kind === "lost" && other.typeName === typeName)) {
    return "The key is in doubt, so the read may be of another object.";
  }
  if (kind === "missing code") return missingCodes(symptom, resource);
  const attribute = attributeOf(resource.type, path);
  if (!attribute) return "It is not about one attribute.";
  // A variant has no property of its own, so an update changes or clears the one that holds the union.
  const isOfUpdate = kind === "unchangeable" || kind === "not removed" || kind === "erased";
  if (attribute.variant && isOfUpdate) return remediesFor({ ...symptom, path: path.slice(0, -1) }, all, model);
  switch (kind) {
    case "required":
      return requiredRemedies(symptom, attribute, resource);
    case "unchangeable":
      return unchangeableRemedies(symptom, resource);
    case "not kept":
      if (hasStrayKeys(symptom, resource)) return unremovedRemedies(symptom, attribute);
      return unkeptRemedies(withValues(symptom, resource), attribute, resource);
    case "only updated":
      return "Make the update a second step of the create, as `Entity#create#2`.";
    case "reordered":
      return reorderedRemedies(symptom, attribute);
    case "not removed":
      return unremovedRemedies(withValues(symptom, resource), attribute);
    case "erased":
      return erasedRemedies(symptom, attribute);
  }
}
