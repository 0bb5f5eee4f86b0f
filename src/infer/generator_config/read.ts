/** HashiCorp's `generator_config.yml`, checked. */
import type { FromSchema } from "json-schema-to-ts";
import { checked } from "../../spec/check_schema.ts";
import type { Document } from "../../spec/parse.ts";

const TEXT = { type: "string" } as const;
const TEXTS = { type: "array", items: TEXT } as const;

const OPERATION = {
  type: "object",
  required: ["path", "method"],
  properties: { path: TEXT, method: TEXT },
  additionalProperties: false,
} as const;

const SCHEMA = {
  type: "object",
  properties: {
    ignores: TEXTS,
    attributes: {
      type: "object",
      properties: {
        aliases: { type: "object", additionalProperties: TEXT },
        overrides: {
          type: "object",
          additionalProperties: { type: "object", properties: { description: TEXT }, additionalProperties: false },
        },
      },
      additionalProperties: false,
    },
  },
  additionalProperties: false,
} as const;

const RESOURCE = {
  type: "object",
  required: ["create"],
  properties: { create: OPERATION, read: OPERATION, update: OPERATION, delete: OPERATION, schema: SCHEMA },
  additionalProperties: false,
} as const;

const MAPPING = {
  type: "object",
  required: ["provider"],
  properties: {
    provider: { type: "object", required: ["name"], properties: { name: TEXT, schema_ref: TEXT, ignores: TEXTS } },
    resources: { type: "object", additionalProperties: RESOURCE },
    data_sources: {
      type: "object",
      additionalProperties: {
        type: "object",
        required: ["read"],
        properties: { read: OPERATION, schema: SCHEMA },
        additionalProperties: false,
      },
    },
  },
  additionalProperties: false,
} as const;

/** A resource or data source of a mapping. */
export type Entry = Partial<FromSchema<typeof RESOURCE>>;

/** A mapping file. */
export interface Mapping {
  provider: { name: string; schema_ref?: string };
  resources?: Record<string, Entry>;
  data_sources?: Record<string, Entry>;
}

/** The mapping in `document`. Throws an `InputError` where it is malformed. */
export function readMapping(document: Document): Mapping {
  return checked<Mapping>(document, MAPPING, "mapping");
}
