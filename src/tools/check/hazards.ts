/** Annotations that are well formed, and make a resource lose an object or a value, touch another's or show a secret. */
import { isServerError } from "../../api/call.ts";
import { annotationKey } from "../../compile/annotation_schemas.ts";
import { inPhase, type OperationObject, operationsOf } from "../../compile/annotations/entities.ts";
import { chooseContent } from "../../compile/content.ts";
import { type Context, objectOr } from "../../compile/context.ts";
import { type Attribute, attributeAt, isConfigurable, nestedObject, type Type } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { Resource } from "../../model/model.ts";
import { callName, inputFields, pathTemplateOf } from "../../model/step.ts";
import { someNames } from "../../provider/state/name_list.ts";
import { ownKeyOf } from "../../provider/steps/own_key.ts";
import { bulkWriteOf, crossedKeysOf, type Write } from "./aim.ts";
import { hasUnreachedUpdate, writtenValues } from "./summary.ts";
import type { Subject, Weakness } from "./weakness.ts";

/** Unauthorized, Request Timeout and Too Many Requests are about the call, whatever its object. */
const PASSING_STATUSES = [401, 408, 429];

function callOf({ step }: Write): string {
  return callName(step.operation);
}

function bulkWrite({ name, resource }: Subject): Weakness | undefined {
  const write = bulkWriteOf(resource);
  if (!write) return undefined;
  return {
    kind: "bulk-write",
    phase: write.phase,
    message: `${callOf(write)} does not say which ${name} is meant, so it may reach all of them.`,
    fix: `Mark the operation that takes the object's key as the ${write.phase}.`,
  };
}

function crossedKey({ name, resource }: Subject): Weakness | undefined {
  const [crossed] = crossedKeysOf(resource);
  if (!crossed) return undefined;
  const [sent, read] = [crossed.sent.join("."), crossed.read.join(".")];
  return {
    kind: "crossed-key",
    phase: crossed.phase,
    message: `${callOf(crossed)} is sent ${sent} in place of the ${read} of ${name}, so it may reach another object.`,
    fix: `Point ${CURES.match} on the path's parameter at ${read}.`,
  };
}

function takeover({ name, resource }: Subject): Weakness | undefined {
  // Settings have no key of their own, and their delete only resets them.
  const isObject = resource.delete.length > 0 && ownKeyOf(resource) !== undefined;
  if (resource.ifExists !== "adopt" || !isObject) return undefined;
  return {
    kind: "takeover",
    phase: "create",
    message: `${name} overwrites an object that exists without a word, and a destroy then deletes it.`,
    fix: `Say ${annotationKey("if-exists")}: fail, so that users import such an object.`,
  };
}

function passingFailure({ name, resource }: Subject): Weakness | undefined {
  const codes = resource.missingCodes.filter((code) => PASSING_STATUSES.includes(code) || isServerError(code));
  if (codes.length === 0) return undefined;
  return {
    kind: "passing-failure",
    phase: "create",
    message: `${name} takes ${
      codes.join(" or ")
    } to mean that its object is gone, so a passing failure drops it from state.`,
    fix: `Take that out of ${CURES.missingCodes}.`,
  };
}

/** The names of the properties that the body of `operation` takes at its root. */
function propertiesTakenBy(context: Context, { keywords, at }: OperationObject): string[] {
  const schema = context.schema(chooseContent(objectOr(keywords.requestBody))?.source.schema, at);
  const properties = schema.properties ?? [];
  return properties.filter((one) => !context.schema(one.schema, at).keywords?.readOnly).map(({ name }) => name);
}

function narrowUpdate({ context, entity, name, resource }: Subject): Weakness | undefined {
  const updates = inPhase(entity.steps, "update").map(({ operation }) => operation);
  if (hasUnreachedUpdate(resource)) return undefined;
  const isUsed = ({ method, path }: OperationObject): boolean =>
    entity.steps.some(({ operation }) => operation.method === method && operation.path === path);
  const paths = [...updates, ...inPhase(entity.steps, "read").map(({ operation }) => operation)].map(({ path }) =>
    path
  );
  const others = operationsOf(context)
    .filter((one) => ["PUT", "PATCH"].includes(one.method) && paths.includes(one.path) && !isUsed(one));

  const taken = updates.flatMap((update) => propertiesTakenBy(context, update));
  const replacing = writtenValues(resource).filter(({ forceNew, updatable }) => forceNew && !updatable);
  const fields = resource.create.flatMap(inputFields).filter(({ path }) =>
    replacing.some((one) => one.name === path[0])
  );
  for (const other of others) {
    const offered = propertiesTakenBy(context, other);
    const names = fields.filter(({ field }) => offered.includes(field.wire) && !taken.includes(field.wire))
      .map(({ path }) => path[0]);
    // A PUT often repeats the few values that are fixed, since it has the create's schema.
    if (names.length <= taken.filter((wire) => offered.includes(wire)).length) continue;
    return {
      kind: "narrow-update",
      phase: updates.length > 0 ? "update" : "create",
      message: `A change to ${someNames(names)} replaces ${name}, although ${other.method} ${other.path} takes that.`,
      fix: `Mark that operation as ${entity.name}#update.`,
    };
  }
  return undefined;
}

function erasedValue({ context, entity, name, resource }: Subject): Weakness | undefined {
  const [{ operation, body, parameters }] = resource.create;
  const takesOver = resource.ifExists === "adopt" || resource.ifExists === "warn";
  if (!takesOver || operation.method !== "PUT" || body?.mapping.kind !== "object") return undefined;
  const { fields, rest, jq } = body.mapping;
  if (rest || jq) return undefined;
  const sent = [...fields, ...parameters].map(({ wire }) => wire);
  const declared = propertiesTakenBy(context, inPhase(entity.steps, "create")[0].operation);
  const names = declared.filter((wire) => !sent.includes(wire));
  if (names.length === 0) return undefined;
  return {
    kind: "erased-value",
    phase: "create",
    message: `${name} takes an object over with a PUT that lacks ${someNames(names)}, which may erase that.`,
    fix: "Do not ignore it: a value that is not configured is then sent back as it was.",
  };
}

/** The keys that are planned in place, although an update has them only as its address. */
function keysWithoutRename({ type, keys, read: [read], update }: Resource): string[] {
  const unsent = keys.filter(({ name, path }) => {
    const attribute = attributeAt(type, path);
    if (!attribute?.required || attribute.forceNew || attribute.custom?.modifiers) return false;
    return update.length > 0 && update.every((step) => {
      const uses = inputFields(step).filter((input) => input.path.join(".") === name);
      const isAtObject = pathTemplateOf(step) === pathTemplateOf(read);
      return uses.every(({ field }) => isAtObject && field.in === "path");
    });
  });
  return unsent.map(({ name }) => name);
}

function unsentChange({ name, resource }: Subject): Weakness | undefined {
  const unsent = writtenValues(resource).filter((attribute) => {
    const { forceNew, updatable, writeOnly, type, custom } = attribute;
    // The parts of an object have flags of their own, and a plan modifier may ask for the replacement.
    if (forceNew || updatable || writeOnly || nestedObject(type) || custom?.modifiers) return false;
    return attribute.name !== resource.membership?.written;
  });
  const names = [...unsent.map(({ name }) => name), ...keysWithoutRename(resource)];
  if (names.length === 0) return undefined;
  return {
    kind: "unsent-change",
    phase: "create",
    message: `A change to ${someNames(names)} of ${name} is planned in place, and no update can make it.`,
    fix: `Remove ${CURES.forceNew}: false, or declare the value in the body of the update.`,
  };
}

/** The paths of the inputs of a variant in `type` that a read returns only in another variant, which does not take them. */
function crossedInputs(type: Type): string[] {
  const attributes = nestedObject(type)?.attributes ?? [];
  const partsOf = (attribute: Attribute): Attribute[] => nestedObject(attribute.type)?.attributes ?? [];
  const outputs = attributes.filter((one) => one.variant && isConfigurable(one)).flatMap(partsOf)
    .filter((part) => part.readable && !isConfigurable(part)).map(({ name }) => name);
  return attributes.filter(isConfigurable).flatMap((attribute) => {
    const parts = attribute.variant && attribute.readable ? partsOf(attribute) : [];
    const unread = parts.filter((part) => isConfigurable(part) && !part.readable && !part.secret);
    const crossed = unread.map(({ name }) => name).filter((name) => outputs.includes(name));
    return [...crossed, ...crossedInputs(attribute.type)].map((path) => `${attribute.name}.${path}`);
  });
}

function crossedVariant({ name, resource }: Subject): Weakness | undefined {
  const names = crossedInputs(resource.type);
  if (names.length === 0) return undefined;
  return {
    kind: "crossed-variant",
    phase: "read",
    message: `The read of ${name} has ${someNames(names)} in another variant, so a change on the server goes unseen.`,
    fix: "Give the discriminator the same mapping in requests and responses.",
  };
}

/** The paths of the passwords in `type` that Terraform does not hide. */
function shownPasswords(type: Type): string[] {
  const attributes = nestedObject(type)?.attributes ?? [];
  return attributes.filter(({ sensitive, writeOnly, hidden }) => !sensitive && !writeOnly && !hidden).flatMap((one) => {
    if (one.textFormat === "password" && isConfigurable(one)) return [one.name];
    return shownPasswords(one.type).map((path) => `${one.name}.${path}`);
  });
}

function shownSecret({ name, resource }: Subject): Weakness | undefined {
  const names = shownPasswords(resource.type);
  if (names.length === 0) return undefined;
  return {
    kind: "shown-secret",
    phase: "create",
    message: `Plans show ${someNames(names)} of ${name}, which the document calls a password.`,
    fix: `Remove ${annotationKey("param-sensitive")}: false.`,
  };
}

/** Each finds one kind of hazard. */
export const HAZARDS = [
  bulkWrite,
  crossedKey,
  takeover,
  passingFailure,
  narrowUpdate,
  erasedValue,
  unsentChange,
  crossedVariant,
  shownSecret,
];
