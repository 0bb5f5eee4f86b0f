/** Writes one field of a request as JSON, with all that is inside it. Pure. */
import { transform, transformEach, tryTransform } from "../../base/jq.ts";
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own, parsedText, put } from "../../base/json.ts";
import { spelledJson } from "../../base/plain_text.ts";
import type { Binding, Mapping, ObjectMapping, ScalarMapping, UnionMapping, Variant } from "../../model/mapping.ts";
import { isValueObject, member, type Path, sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { assume, inside, PARTS, type Policy, whole } from "./dialect.ts";
import { emptyLike, isLeftToServer, reasonToOmit, removalOf, type RequestField, substituteFor } from "./omission.ts";
import { withoutStaleProperties, withRemovedKeys } from "./removed_keys.ts";
import { asJsonScalar } from "./scalar.ts";
import { type Source, sourceAt, wholeSource } from "./source.ts";
import { omissionSite } from "./unchanged_lists.ts";

/** How a field is written, and from what. */
export interface Context extends Policy {
  /** Where the `path` of a binding starts. */
  root: Source;
  /** The step has been accepted once, so a field that takes the value from before the change takes the new one. */
  isRepeat?: boolean;
  /** The root attributes that address the object, and that the URL of the step lacks. */
  keysInBody?: string[];
  /** Given in an update, where the server has the prior values: whether a merge may leave an unchanged list out. */
  mayOmitList?: (path: Path) => boolean;
  /** The elements of every array go without what the server filled in. */
  dropsFilled?: boolean;
  /** This part lies in such an element, or in a reference. */
  onlyConfigured?: boolean;
}

/** The JSON for one field of the object `holder`. `undefined` leaves the field out. */
export function encodeField(field: RequestField, holder: Source, context: Context): Json | undefined {
  const { mapping } = field;
  if (mapping.kind === "const") return transform(mapping.jq, mapping.value);

  const source = sourceOf(field, holder, context);
  const inner = contextOf(field, context);
  if (!source) return encodeFlattened(field, holder, inner);
  if (field.prior && source.prior !== null) {
    return encodeValue(mapping, wholeSource(context.isRepeat ? source.value : source.prior), whole(context));
  }
  if (context.onlyConfigured && isLeftToServer(field, source)) return undefined;
  if (source.value === null || source.value === UNKNOWN) return encodeSubstitute(field, source, context, inner);

  // Without its key, a PATCH of a collection would change every item.
  const isKey = holder === context.root && context.keysInBody?.some((name) => name === field.attribute);
  const reason = reasonToOmit(isKey ? { ...field, always: true } : field, source, context);
  if (reason === "unchanged") assumeUnsentStays(source, context, inner.site?.path);
  if (reason) return undefined;

  const path = inner.site?.path;
  const mayOmit = !isKey && path !== undefined && context.mayOmitList?.(path);
  const site = mayOmit ? omissionSite(field, context) : undefined;
  if (!site || !isUnchangedList(mapping, source, inner)) return encodeValue(mapping, source, inner);
  assume({ ...context, site }, { kind: "unsent", path, prior: source.prior, sent: "nothing", isList: true });
  return undefined;
}

/** Whether `source` is an unchanged list, or an unchanged value that would carry what the server filled into one. */
function isUnchangedList(mapping: Mapping, source: Source, context: Context): boolean {
  if (!sameValue(source.value, source.prior)) return false;
  if (mapping.kind === "array") return true;
  const trial = (dropsFilled: boolean): Value =>
    encodeDeclared(mapping, source, { ...context, dropsFilled, assumptions: [] }) ?? null;
  return !sameValue(trial(false), trial(true));
}

/** The context inside `field`. A body that is flattened is no part of anything. */
function contextOf({ wire, attribute, path, writing }: RequestField, outer: Context): Context {
  const ownPath = path ?? pathTo(attribute, outer);
  if (wire === undefined && !ownPath) return outer;
  return inside(outer, { name: wire ?? "", path: ownPath, writing });
}

function pathTo(step: Path[number] | undefined, { site }: Context): Path | undefined {
  return step === undefined ? undefined : [...site?.path ?? [], step];
}

/** Every server that takes a part of the body keeps the other fields, but it may replace an object among them. */
function assumeUnsentStays({ prior }: Source, holder: Context, path: Path | undefined): void {
  if (holder.site?.role !== "body") assume(holder, { kind: "unsent", path, prior, sent: "nothing" });
}

/** The values of the attribute that `binding` is tied to. A flattened binding is tied to none. */
function sourceOf(binding: Binding, holder: Source, { root }: Context): Source | undefined {
  if (binding.path) return sourceAt(root, binding.path);
  if (binding.attribute === undefined) return undefined;
  const source = sourceAt(holder, [binding.attribute]);
  // The plan showed the default as it shows a configured value, so it is sent like one, with all its parts.
  const isPlannedDefault = binding.defaulted && source.config === null && holder.config !== null;
  return isPlannedDefault ? { ...source, config: source.value } : source;
}

/** A flattened object has no attribute that could be unset, so it is left out when it has no properties. */
function encodeFlattened(field: RequestField, holder: Source, context: Context): Json | undefined {
  const json = encodeDeclared(field.mapping, holder, context);
  if (!field.required && isJsonObject(json) && isEmptyJson(json)) return undefined;
  return transform(field.mapping.jq, json);
}

/** The JSON for a field that has no value. `holder` is the context of the object around it, and `inner` its own. */
function encodeSubstitute(field: RequestField, source: Source, holder: Context, inner: Context): Json | undefined {
  const { mapping } = field;
  const { prior } = source;
  const learnt = inner.site && own(inner.dialects, inner.site.id)?.clearedBy;
  const substitute = substituteFor(field, prior, holder, learnt ?? (inner.mode === "merge" ? "null" : undefined));
  if (substitute === "default") return transform(mapping.jq, field.default);

  const empty = substitute === "empty" ? encodeEmpty(mapping, source, inner) : undefined;
  if (prior !== null) {
    const sent = substitute === "empty" && empty === undefined ? "nothing" : substitute;
    const isHolderReplaced = holder.site?.role === "value" && holder.site.stated === false && !holder.site.merges;
    const kind = isJsonObject(empty) ? "emptied" : "field";
    const needsEmptyText = mapping.kind === "string" && removalOf(field, holder) === "empty";
    assume(inner, { kind, prior, sent, holder: holder.mode, isHolderReplaced, needsEmptyText });
  }
  if (substitute !== "null") return empty;
  return field.default === null ? transform(mapping.jq, null) : null;
}

/** An empty object would be merged into the server's and change nothing, so each of its parts is cleared. */
function encodeEmpty(mapping: Mapping, source: Source, context: Context): Json | undefined {
  const empty = emptyLike(mapping, parsedText(source.prior));
  if (!isJsonObject(empty)) return empty === undefined ? undefined : tryTransform(mapping.jq, empty);
  // No response showed the removed value, so it is not known which parts it has.
  if (source.prior !== null && mapping.kind !== "json" && !isValueObject(source.prior)) return undefined;
  const value = mapping.kind === "json" ? "{}" : {};
  return encodeValue(mapping, { ...source, value }, context);
}

/** The JSON as it is sent: after the jq program of `mapping`, if it has one. */
function encodeValue(mapping: Mapping, source: Source, context: Context): Json | undefined {
  return transform(mapping.jq, encodeDeclared(mapping, source, context));
}

/** The JSON as the document declares it: before the jq program of `mapping` itself. */
function encodeDeclared(mapping: Mapping, source: Source, outer: Context): Json | undefined {
  const { value } = source;
  if (value === null || value === UNKNOWN) return undefined;
  // A jq program would read a field that was left out as null, and so clear it.
  const context: Context = mapping.jq === undefined ? outer : { ...outer, omitUnchanged: "none" };
  switch (mapping.kind) {
    case "const":
      return mapping.value;
    case "json":
      return encodeJsonText(mapping, source, context);
    case "single":
      return [encodeValue(mapping.items, source, context) ?? null];
    case "array":
      return encodeArray(mapping.items, source, context);
    case "map":
      return encodeMap(mapping.items, source, context);
    case "object":
      // What nobody configured has no other form than the server's.
      if (!mapping.reference || source.config === null) return encodeObject(mapping, source, context);
      return encodeObject(mapping, { ...source, prior: null }, { ...whole(context), onlyConfigured: true });
    case "union":
      return encodeUnion(mapping, source, context);
    default:
      // A value that cannot be converted is sent as it is, for the API to judge.
      return asJsonScalar(mapping.kind, value) ?? value as Json;
  }
}

function encodeJsonText({ takesText }: ScalarMapping, { value, prior }: Source, context: Context): Json {
  const json = takesText && typeof value === "string" ? spelledJson(value) : parsedText(value);
  return json === undefined ? value as Json : withRemovedKeys(json, parsedText(prior), context);
}

/** Even a merging server replaces an array, so each item is written in full. */
function encodeArray(items: Mapping, source: Source, outer: Context): Json[] {
  const context = { ...whole(outer), onlyConfigured: outer.onlyConfigured || outer.dropsFilled };
  const configs = Array.isArray(source.config) ? source.config : [];
  const declared = (source.value as Value[]).map((value, index) => {
    const item: Source = { value, prior: null, config: configs[index] ?? value };
    return encodeDeclared(items, item, context) ?? null;
  });
  return transformEach(items.jq, declared).filter((item) => item !== undefined);
}

function encodeMap(items: Mapping, source: Source, context: Context): JsonObject {
  const entries = isValueObject(source.value) ? source.value : {};
  const result: JsonObject = {};
  const write = (key: string, declared: Json | undefined): void => {
    const json = transform(items.jq, declared ?? null);
    if (json !== undefined) put(result, key, json);
  };
  for (const key of Object.keys(entries)) {
    const inner = inside(context, { name: PARTS.entry, path: pathTo({ key }, context) });
    write(key, encodeDeclared(items, sourceAt(source, [key]), inner));
  }
  // A merging server keeps a key until it is sent null for it.
  const sent = context.mode === "merge" ? "null" : "nothing";
  for (const [key, prior] of Object.entries(isValueObject(source.prior) ? source.prior : {})) {
    if (Object.hasOwn(entries, key)) continue;
    assume(context, { kind: "key", path: pathTo({ key }, context), prior, sent });
    if (sent === "null") write(key, null);
  }
  return result;
}

function encodeObject(mapping: ObjectMapping, source: Source, context: Context): JsonObject {
  const additional = mapping.rest && encodeAdditionalProperties(mapping.rest, source, context);
  const declared: JsonObject = {};
  for (const field of mapping.fields) {
    const json = encodeField(field, source, context);
    if (json !== undefined) put(declared, field.wire, json);
  }
  if (!additional) return declared;
  // The declared properties come first, and win over additional ones of the same name.
  return { ...declared, ...additional, ...declared };
}

function encodeAdditionalProperties(rest: Binding, holder: Source, context: Context): JsonObject | undefined {
  const source = sourceAt(holder, [rest.attribute ?? ""]);
  if (context.onlyConfigured && source.config === null) return undefined;
  const path = pathTo(rest.attribute, context);
  // A merging server keeps the properties that it added itself.
  const isUnconfiguredAndUnchanged = source.config === null && sameValue(source.value, source.prior);
  if (context.mode === "merge" && context.omitUnchanged !== "none" && isUnconfiguredAndUnchanged) {
    if (source.prior !== null) assumeUnsentStays(source, context, path);
    return undefined;
  }
  // No value is written as an empty one, so that a merge clears each property that the server has.
  const value = source.value ?? (rest.mapping.kind === "json" ? "{}" : {});
  const json = encodeValue(rest.mapping, { ...source, value }, inside(context, { name: PARTS.additional, path }));
  return isJsonObject(json) ? json : undefined;
}

/** A value may hold a variant that the server chose beside the configured one. The configured one wins. */
function variantToSend({ variants }: UnionMapping, { value, config }: Source): Variant | undefined {
  const present = variants.filter(({ attribute }) => member(value, attribute) !== null);
  return present.find(({ attribute }) => member(config, attribute) !== null) ?? present.at(0);
}

/** A tag is text, as the keys of a discriminator's `mapping` are. It is sent as the type that the variant declares. */
function typedTag(tag: string, { mapping }: Variant, discriminator: string): Json {
  const fields = mapping.kind === "object" ? mapping.fields : [];
  const kind = fields.find(({ wire }) => wire === discriminator)?.mapping.kind;
  const isTyped = kind === "integer" || kind === "number" || kind === "boolean";
  return isTyped ? asJsonScalar(kind, tag) ?? tag : tag;
}

/** The JSON of `variant`, with the discriminator that names it unless it has one already. */
function encodeVariant(union: UnionMapping, variant: Variant, source: Source, context: Context): Json | undefined {
  const { discriminator } = union;
  const site = context.site && { ...context.site, path: [...context.site.path, variant.attribute] };
  const json = encodeDeclared(variant.mapping, source, { ...context, site });
  if (discriminator === undefined || !variant.tags || !isJsonObject(json)) return json;
  return { [discriminator]: typedTag(variant.tags[0], variant, discriminator), ...json };
}

function encodeUnion(mapping: UnionMapping, source: Source, context: Context): Json | undefined {
  const variant = variantToSend(mapping, source);
  if (!variant) return undefined;
  const json = encodeVariant(mapping, variant, sourceAt(source, [variant.attribute]), context);

  const isNew = member(source.prior, variant.attribute) === null;
  const former = isNew ? variantToSend(mapping, wholeSource(source.prior)) : undefined;
  if (!former || json === undefined) return transform(variant.mapping.jq, json);
  const prior = encodeVariant(mapping, former, wholeSource(member(source.prior, former.attribute)), whole(context));
  const policy = inside(context, { name: PARTS.otherVariant, path: context.site?.path });
  return transform(variant.mapping.jq, withoutStaleProperties({ mapping: variant.mapping, json, prior }, policy));
}
