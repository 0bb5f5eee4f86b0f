/**
 * Which unchanged lists an update leaves out. Pure.
 *
 * A server replaces a list that it is sent, so the request has to repeat what the server filled into the elements.
 * That may be out of date, or refused. A list that is left out runs neither risk.
 */
import { attributeAt, isCollection, type Type } from "../../model/attribute.ts";
import type { Binding, Field } from "../../model/mapping.ts";
import type { Path } from "../../model/value.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { inside, PARTS, type Policy, type Site } from "./dialect.ts";

type Part = Binding & Partial<Field>;

/** Whether the server keeps what the object under `holder` lacks. Of an object in a body, that has to be known. */
function keepsUnsent({ mode, omitUnchanged, site }: Policy): boolean {
  if (mode !== "merge" || omitUnchanged !== "unconfigured" || !site) return false;
  return site.merges ?? site.role !== "value";
}

/**
 * Whether responses show the value at `path`. One that they hide is always sent: the server fills nothing into it that
 * could be refused, and nobody would notice if a server that replaces the object had dropped it.
 */
export function isShown(type: Type, notes: Notes | undefined, [step, ...rest]: Path): boolean {
  if (notes?.withheld) return false;
  if (step === undefined) return true;
  const name = typeof step === "object" ? step.key : String(step);
  if (isCollection(type)) return isShown(type.element, notesOn(notes, name), rest);
  const attribute = attributeAt(type, [name]);
  if (!attribute?.readable || attribute.secret) return false;
  return isShown(attribute.type, notesOn(notes, name), rest);
}

/** Whether the document gives a reason to send `field` although it is unchanged. */
function isNeeded({ required, always, path, writing, default: fallback }: Part): boolean {
  if (required || always || path) return true;
  if (writing === "replace") return true;
  // Left out, the field may get the default that the update declares.
  return fallback !== undefined && fallback !== null;
}

/**
 * The site that records whether `field` may be left out of the object under `holder` while it is unchanged.
 * `undefined` when it has to be sent.
 */
export function omissionSite(field: Part, holder: Policy): Site | undefined {
  if (field.wire === undefined || field.attribute === undefined) return undefined;
  if (isNeeded(field) || !keepsUnsent(holder)) return undefined;
  const { site } = inside(holder, { name: `${field.wire}/${PARTS.unchanged}`, writing: "merge" });
  return site?.merges ? site : undefined;
}

/** Whether `part`, which is a body or an envelope, leaves out the root attribute `name` as an unchanged list. */
export function omitsList({ wire, attribute, mapping, writing }: Part, name: string, outer: Policy): boolean {
  if (attribute !== undefined || mapping.kind !== "object") return false;
  const policy = wire === undefined ? outer : inside(outer, { name: wire, writing });
  if (mapping.jq !== undefined) return false;
  const field = mapping.fields.find((one) => one.attribute === name);
  if (!field) return mapping.fields.some((one) => omitsList(one, name, policy));
  return field.mapping.kind === "array" && omissionSite(field, policy) !== undefined;
}
