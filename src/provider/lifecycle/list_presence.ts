/** Tells a response whose list is empty from one that is no list at all, such as an error with status 200. Pure. */
import { describesPage, extentOf } from "../../api/paging_extent.ts";
import { tryTransform } from "../../base/jq.ts";
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import type { Mapping, ObjectMapping } from "../../model/mapping.ts";
import { itemsMappingOf } from "../../model/step.ts";

/** Properties in which a body reports a failure, whether or not the document declares them. */
const OUTCOME_NAME = /^(ok|success|status(_?code)?|code|errors?(_?(code|message))?|messages?|detail)$/i;

/** What those properties hold when all went well, besides nothing. */
const SUCCESS = /^(true|ok|success|0|200)$/i;

/** Whether the property `name` of an envelope is one that may well stand beside an empty list. */
function isExpected(mapping: ObjectMapping, name: string, value: Json): boolean {
  if (OUTCOME_NAME.test(name)) return isEmptyJson(value) || SUCCESS.test(String(value));
  return describesPage(name) || mapping.fields.some(({ wire }) => wire === name);
}

/** Whether `json` is an envelope that has left out its list for being empty, as protobuf's JSON does. */
function isEmptyEnvelope(mapping: ObjectMapping, json: JsonObject): boolean {
  const countsItems = (extentOf(json, new Headers(), 0).total ?? 0) > 0;
  return !countsItems && Object.entries(json).every(([name, value]) => isExpected(mapping, name, value));
}

/** Whether `received` says which items the list that `mapping` leads to has. Some servers write none as null. */
export function tellsOfList(mapping: Mapping, received: Json | undefined): boolean {
  const json = tryTransform(mapping.jq, received);
  if (mapping.kind === "single") return json !== undefined;
  if (mapping.kind !== "object" || !isJsonObject(json)) return false;
  return mapping.fields.filter(itemsMappingOf).some((field) => {
    const inner = own(json, field.wire);
    if (tellsOfList(field.mapping, inner)) return true;
    return inner === undefined && !field.required && isEmptyEnvelope(mapping, json);
  });
}
