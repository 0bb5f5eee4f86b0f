/** The properties that a read returned and the document does not declare, which a write of the whole object drops. */
import type { ApiResponse } from "../../api/call.ts";
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import type { Mapping, ObjectMapping } from "../../model/mapping.ts";
import type { Resource, Step } from "../../model/model.ts";
import { callsSameObject } from "../keys.ts";
import { additionalEntries } from "../mapping/additional.ts";
import { bestVariants } from "../mapping/variant.ts";

function undeclaredIn(mapping: Mapping, json: Json | undefined): string[][] {
  // A jq program gives the JSON another form than the mapping describes.
  if (mapping.jq !== undefined) return [];
  if (mapping.kind === "array" && Array.isArray(json)) return json.flatMap((item) => undeclaredIn(mapping.items, item));
  if (!isJsonObject(json)) return [];
  if (mapping.kind === "object") return undeclaredInObject(mapping, json);
  // Keys are the user's data, and stay out of messages.
  if (mapping.kind === "map") return Object.values(json).flatMap((item) => undeclaredIn(mapping.items, item));
  if (mapping.kind !== "union") return [];
  const paths = bestVariants(mapping, json).slice(0, 1).flatMap((variant) => undeclaredIn(variant.mapping, json));
  return paths.filter(([name]) => name !== mapping.discriminator);
}

function undeclaredInObject(mapping: ObjectMapping, json: JsonObject): string[][] {
  const inner = mapping.fields.flatMap(({ wire, mapping }) =>
    undeclaredIn(mapping, own(json, wire)).map((path) => [wire, ...path])
  );
  // What an envelope has beside the object is about the response.
  const isEnvelope = mapping.fields.some(({ attribute, mapping }) =>
    attribute === undefined && mapping.kind !== "const"
  );
  if (mapping.rest || isEnvelope) return inner;
  const others = additionalEntries(mapping, json).filter(([, value]) => !isEmptyJson(value));
  return [...others.map(([name]) => [name]), ...inner];
}

/** The wire paths of the undeclared values in those of `responses` whose object the create replaces. */
export function undeclaredProperties({ create, keys }: Resource, responses: Map<Step, ApiResponse>): string[] {
  const replaces = create.filter(({ operation }) => operation.method !== "PATCH");
  const paths = [...responses].flatMap(([read, response]) => {
    const binding = own(read.responses, String(response.status)) ?? own(read.responses, "2XX");
    const isReplaced = replaces.some((step) => callsSameObject(step, read));
    return binding && isReplaced ? undeclaredIn(binding.mapping, response.body()) : [];
  });
  // The URL carries the keys.
  const names = paths.map((path) => path.join(".")).filter((name) => !keys.some((key) => key.name === name));
  return [...new Set(names)];
}
