/** The JSON Schema of `workflow.yaml`. Keys that do not bear on the document are let through. */
import type { FromSchema } from "json-schema-to-ts";

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
/** What YAML gives for a key with nothing after it, such as `overlays:`. */
const NULL = { type: "null" } as const;

const LOCATION = {
  type: "object",
  required: ["location"],
  properties: { location: TEXT, authHeader: TEXT, authSecret: TEXT, modelNamespace: TEXT },
} as const;

const TRANSFORMATION = {
  type: "object",
  additionalProperties: false,
  properties: {
    removeUnused: SWITCH,
    cleanup: SWITCH,
    format: SWITCH,
    jqSymbolicExecution: SWITCH,
    normalize: { anyOf: [SWITCH, { type: "object", properties: { prefixItems: SWITCH } }] },
    filterOperations: {
      type: "object",
      required: ["operations"],
      properties: { operations: { anyOf: [TEXT, { type: "array", items: TEXT }] }, include: SWITCH, exclude: SWITCH },
    },
  },
} as const;

const SOURCE = {
  type: "object",
  required: ["inputs"],
  properties: {
    inputs: { type: "array", minItems: 1, items: LOCATION },
    overlays: {
      anyOf: [{
        type: "array",
        items: { anyOf: [LOCATION, { type: "object", required: ["fallbackCodeSamplesLanguage"] }] },
      }, NULL],
    },
    transformations: { anyOf: [{ type: "array", items: TRANSFORMATION }, NULL] },
    output: TEXT,
  },
} as const;

const TARGET = {
  type: "object",
  required: ["target", "source"],
  properties: { target: TEXT, source: TEXT, output: TEXT },
} as const;

/** The schema of the file. */
export const WORKFLOW = {
  type: "object",
  properties: {
    sources: { type: "object", additionalProperties: SOURCE },
    targets: { anyOf: [{ type: "object", additionalProperties: TARGET }, NULL] },
  },
} as const;

/** The content of the file. */
export type Workflow = FromSchema<typeof WORKFLOW>;

/** An input or an overlay of a source. */
export type Location = FromSchema<typeof LOCATION>;

/** An item of a source's `transformations`. */
export type Transformation = FromSchema<typeof TRANSFORMATION>;
