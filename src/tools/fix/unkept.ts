/** A value that a read does not show. Both remedies stop comparing it, so each guard keeps a real fault in sight. */
import { canonicalJson, isEmptyJson, type Json } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Resource, Step } from "../../model/model.ts";
import type { Symptom } from "../test/symptom.ts";
import { annotation, type Remedies } from "./cure.ts";
import { isHandle } from "./keys.ts";
import { isCallOf, isSuccess, scalarsIn } from "./values.ts";

/** A shorter text may turn up in a response by chance. */
const TELLING_LENGTH = 4;

function isNeeded({ required, notNull }: Attribute): boolean {
  return Boolean(required || notNull);
}

function namesTheObject({ typeName, path }: Symptom, attribute: Attribute, resource: Resource): boolean {
  if (path.length > 1) return false;
  if (isHandle(attribute.name, typeName)) return true;
  if (isNeeded(attribute) && namesAnObject(attribute.name)) return true;
  // Many documents let a request carry the identifier that the server issues.
  return !isOwnIdentifier(attribute.name) && resource.keys.some((key) => key.path[0] === attribute.name);
}

function tellingTexts(value: Json | undefined): string[] {
  const texts = scalarsIn(value).filter((scalar) => typeof scalar === "string");
  return texts.filter((text) => text.length >= TELLING_LENGTH).map((text) => text.toLowerCase());
}

/** Whether `shown` was made of `sent`: cut short, added to, or with some of its elements. */
function isMadeOf(sent: Json | undefined, shown: Json | undefined): boolean {
  const texts = tellingTexts(shown);
  if (tellingTexts(sent).some((one) => texts.some((other) => one.includes(other) || other.includes(one)))) return true;
  const elements = scalarsIn(shown).map(canonicalJson);
  return scalarsIn(sent).some((scalar) => elements.includes(canonicalJson(scalar)));
}

/** What the last write and the last read of `symptom` say against taking its value for one that is not kept. */
function doubtOf({ sent, exchanges }: Symptom, resource: Resource): string | undefined {
  const write = exchanges.findLast((one) => one.request !== undefined);
  if (write && !isSuccess(write)) return "The write was refused, so the server never had the value.";
  const read = exchanges.findLast((one) => resource.read.some((step) => isCallOf(step, one)));
  if (!write || read?.response === undefined) return undefined;
  const [written, returned] = [tellingTexts(write.request), tellingTexts(read.response)];
  const own = tellingTexts(sent);
  const others = written.filter((text) => !own.includes(text));
  if (others.length > 0 && !written.some((text) => returned.includes(text))) {
    return "The read shows nothing of what was sent, so it may be of another object, or the body may be misread.";
  }
  const isSentOnce = (text: string): boolean => written.filter((one) => one === text).length === 1;
  if (own.some((text) => isSentOnce(text) && returned.includes(text))) {
    return "The read has the value, or a part of it, in another place or form.";
  }
  return undefined;
}

/** Whether the value was lost by an update. That comes only after the plan of a create has shown its first value. */
function wasShownBefore({ exchanges }: Symptom, { type }: Attribute, { create, update }: Resource): boolean {
  // A first value of `false` reads the same whether or not the server has it.
  if (type.kind === "bool") return false;
  const isCalled = (steps: Step[]): boolean => exchanges.some((one) => steps.some((step) => isCallOf(step, one)));
  return isCalled(update) && !isCalled(create);
}

/** The remedies for a `not kept` symptom. */
export function unkeptRemedies(symptom: Symptom, attribute: Attribute, resource: Resource): Remedies {
  const { path, sent, shown } = symptom;
  const name = path.join(".");
  if (namesTheObject(symptom, attribute, resource)) return "It names the object, so it has to be compared.";
  const doubt = doubtOf(symptom, resource);
  if (doubt !== undefined) return doubt;

  if (shown === undefined || isEmptyJson(shown)) {
    if (isOwnIdentifier(name)) return "It identifies the object, so it has to be read.";
    if (wasShownBefore(symptom, attribute, resource)) {
      return "A read showed it before the update, so another value may have turned it off.";
    }
    return [{
      name: "never read back",
      effect: `${name} is sent and never read back`,
      changes: [{ on: "attribute", path, in: "responses", keywords: { writeOnly: true } }],
    }];
  }
  if (isNeeded(attribute)) return "It is required, so it cannot be the server's own.";
  if (isMadeOf(sent, shown)) return "The server takes the value and alters it, so it is not the server's own.";
  return [{
    name: "read-only",
    effect: `${name} is the server's own, and is not sent`,
    changes: [{ on: "attribute", path, in: "requests", keywords: { readOnly: true } }],
  }, {
    name: "read-only",
    effect: `${name} is the server's own, and is sent back as it was read`,
    changes: [{ on: "attribute", path, in: "create", keywords: annotation("param-readonly", true) }],
  }];
}
