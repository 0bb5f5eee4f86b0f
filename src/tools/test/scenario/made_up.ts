/** Which attributes a test may make up a value for, and values that differ from others. */
import { type Attribute, isConfigurable } from "../../../model/attribute.ts";
import { isAnyIdentifier, isOwnIdentifier } from "../../../model/identifier.ts";
import type { Resource } from "../../../model/model.ts";
import type { Value } from "../../../model/value.ts";
import { fingerprint } from "../../../provider/compare/fingerprint.ts";
import { sampleValue } from "../../sample/config.ts";
import { sampledType } from "../../sample/elements.ts";
import { bodyAttributesOf } from "../../sample/filled.ts";
import type { Proposer } from "../../sample/scalar.ts";
import { namesAnotherObject } from "./body_parents.ts";
import type { Premises } from "./cast.ts";

/** A switch that may keep the object from being deleted, or take a role from another object. */
const RISKY_SWITCH = /(^|_)(protect(ed|ion)?|lock(ed)?|immutable|retain|prevent|default|primary)(_|$)/;

/** The first samples that are tried for one that differs. */
const ALTERNATIVES = [0, 1, 2, 3];

/** The root attributes that a body carries. A parameter says how to make the call, and shows nothing of the object. */
export function writtenAttributesOf(resource: Resource): Attribute[] {
  const bodies = bodyAttributesOf([...resource.create, ...resource.update]);
  return sampledType(resource).attributes.filter((one) => isConfigurable(one) && bodies.includes(one.name));
}

/** Whether `attribute` is only another way to give the value of one of `siblings`. */
export function isOtherForm({ name, versionOf }: Attribute, siblings: Attribute[]): boolean {
  return versionOf !== undefined || siblings.some(({ companion }) => companion === name);
}

/** Why no value may be made up for `attribute`, if there is a reason. */
export function reasonNotToMakeUp(attribute: Attribute, { model, typeName, isOnServer }: Premises): string | undefined {
  const { name, type, deprecated, readFrom } = attribute;
  if (deprecated) return "It is deprecated.";
  if (!isOnServer) return undefined;
  if (type.kind === "bool" && RISKY_SWITCH.test(name)) return "It may protect the object, or affect others.";
  if (isOwnIdentifier(name)) return "It is the server that issues it.";
  // A server refuses a made-up id, unless that happens to be the id of somebody's object.
  const isReadFromId = readFrom !== undefined && isAnyIdentifier(readFrom);
  if (isReadFromId || namesAnotherObject(model, typeName, attribute)) return "It names an object that the test lacks.";
  return undefined;
}

/** A sample of `attribute` that is none of `avoided`. If there is none, the last of those is allowed, and so on. */
export function sampleAvoiding(attribute: Attribute, propose: Proposer, avoided: Value[]): Value {
  const { type } = attribute;
  const printOf = (value: Value): string => fingerprint(type, value);
  const samples = ALTERNATIVES.values().map((alternative) => sampleValue(type, attribute, { propose, alternative }));
  const found = samples.find((sample) => sample !== null && !avoided.map(printOf).includes(printOf(sample)));
  if (found !== undefined || avoided.length === 0) return found ?? null;
  return sampleAvoiding(attribute, propose, avoided.slice(0, -1));
}
