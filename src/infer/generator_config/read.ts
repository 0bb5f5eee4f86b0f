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

const GENERATOR_CONFIG = {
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

/** How a generator config names an operation. */
export type OperationName = FromSchema<typeof OPERATION>;

/** A resource or data source of a generator config. */
export type Entry = Partial<FromSchema<typeof RESOURCE>>;

/** The content of the file. */
export interface GeneratorConfig {
  provider: { name: string; schema_ref?: string };
  resources?: Record<string, Entry>;
  data_sources?: Record<string, Entry>;
}

/** The generator config in `document`. Throws an `InputError` where it is malformed. */
export function readGeneratorConfig(document: Document): GeneratorConfig {
  // Users know the file by its flag, `--mapping`.
  return checked<GeneratorConfig>(document, GENERATOR_CONFIG, "mapping");
}
