/** The JSON Schema of each annotation, without its prefix: one source for types and checks. */
import type { FromSchema } from "json-schema-to-ts";

/** What the name of each of Speakeasy's annotations starts with. */
export const PREFIX = "x-speakeasy-";

/** What the name of each of Specform's own annotations starts with. */
export const OWN_PREFIX = "x-specform-";

/** The editions of schemas, oldest first. */
export const EDITIONS = [1, 2] as const;

const flag = { type: "boolean" } as const;
const text = { type: "string" } as const;
const texts = { anyOf: [text, { type: "array", items: text }] } as const;
const dictionary = { type: "object", additionalProperties: text } as const;
const transform = { type: "object", properties: { jq: text }, required: ["jq"] } as const;

const stepObject = {
  type: "object",
  properties: {
    entityOperation: text,
    options: {
      type: "object",
      properties: {
        polling: {
          type: "object",
          properties: {
            name: text,
            delaySeconds: { type: "number", minimum: 0 },
            intervalSeconds: { type: "number", minimum: 0 },
            limitCount: { type: "integer", minimum: 1 },
          },
          required: ["name"],
          additionalProperties: false,
        },
        patch: {
          type: "object",
          properties: { style: { enum: ["only-send-changed-attributes"] } },
          required: ["style"],
          additionalProperties: false,
        },
      },
      additionalProperties: false,
    },
  },
  required: ["entityOperation"],
  additionalProperties: false,
} as const;
const stepList = { type: "array", items: { anyOf: [text, stepObject] } } as const;
const stepsOfKind = { anyOf: [text, stepList, { type: "null" }] } as const;

const amount = { type: "number", minimum: 0 } as const;

const retries = {
  type: "object",
  properties: {
    strategy: { enum: ["backoff", "attempt-count-backoff", "none"] },
    statusCodes: { type: "array", items: { anyOf: [text, { type: "integer" }] } },
    backoff: {
      type: "object",
      properties: { initialInterval: amount, maxInterval: amount, maxElapsedTime: amount, exponent: amount },
    },
    retryConnectionErrors: flag,
    maxRetries: { type: "integer", minimum: 0 },
    disabled: flag,
  },
} as const;

const pagination = {
  type: "object",
  properties: {
    type: { enum: ["offsetLimit", "cursor", "url"] },
    inputs: {
      type: "array",
      items: {
        type: "object",
        properties: {
          name: text,
          in: { enum: ["parameters", "requestBody"] },
          type: { enum: ["page", "offset", "limit", "cursor"] },
        },
        required: ["name", "type"],
      },
    },
    outputs: { type: "object", properties: { results: text, numPages: text, nextCursor: text, nextUrl: text } },
  },
  required: ["type"],
} as const;

const criteria = {
  type: "array",
  items: {
    type: "object",
    properties: { type: { enum: ["simple", "regex"] }, context: text, condition: text },
    required: ["condition"],
  },
} as const;

const pollingRule = {
  type: "object",
  properties: {
    name: text,
    delaySeconds: amount,
    intervalSeconds: amount,
    limitCount: { type: "integer", minimum: 1 },
    successCriteria: { ...criteria, minItems: 1 },
    failureCriteria: criteria,
  },
  required: ["name", "successCriteria"],
} as const;

const scalars = { type: "array", items: { anyOf: [text, flag, { type: "number" }] }, minItems: 1 } as const;

/** Each text but `operation` is a JSON pointer. */
const job = {
  type: "object",
  properties: {
    operation: text,
    id: text,
    url: text,
    state: text,
    succeeded: scalars,
    failed: scalars,
    error: text,
    key: text,
    link: text,
    result: text,
  },
  additionalProperties: false,
} as const;

const conflicts = {
  type: "object",
  properties: { serializeOn: texts, retryOn: texts },
  additionalProperties: false,
} as const;

/** What Speakeasy has no annotation for. */
const OWN_ANNOTATIONS = {
  "accept": {
    type: "array",
    items: {
      enum: [
        "no-read",
        "unreached-update",
        "unread-value",
        "guessed-key",
        "unmatched-list",
        "bulk-write",
        "crossed-key",
        "takeover",
        "passing-failure",
        "narrow-update",
        "erased-value",
        "unsent-change",
        "crossed-variant",
        "shown-secret",
      ],
    },
  },
  "conflicts": conflicts,
  "edition": { enum: EDITIONS },
  "gone": { anyOf: [flag, scalars] },
  "if-exists": { enum: ["fail", "adopt"] },
  "issued": flag,
  "job": { anyOf: [flag, job] },
  "keeps-undeclared": flag,
  "lookup": texts,
  "merges": flag,
  "parameter": { enum: ["attribute", "provider", "omit"] },
  "read-from": text,
  "reference": flag,
  "version": flag,
} as const;

/** The annotations that have an effect. */
export const ANNOTATIONS = {
  ...OWN_ANNOTATIONS,
  "entity": texts,
  "entity-operation": {
    anyOf: [text, stepList, {
      type: "object",
      properties: {
        "terraform-resource": stepsOfKind,
        "terraform-datasource": stepsOfKind,
        "terraform-ephemeral-resource": stepsOfKind,
        "terraform-action": stepsOfKind,
      },
      additionalProperties: false,
    }],
  },
  "entity-description": text,
  "entity-version": { type: "integer", minimum: 0 },
  "entity-missing-codes": { type: "array", items: { type: "integer" } },
  "wrapped-attribute": text,
  "soft-delete-property": flag,
  "response-filter": flag,
  "terraform-import-strategy": { enum: ["json"] },
  "name-override": { anyOf: [text, { type: "array" }] },
  "match": {
    anyOf: [text, { type: "object", properties: { path: text, usePriorState: flag }, additionalProperties: false }],
  },
  "terraform-alias-to": text,
  "additional-properties-name": text,
  "discriminator": dictionary,
  "ignore": flag,
  "terraform-ignore": { enum: [true, false, "schema"] },
  "param-readonly": flag,
  "param-optional": flag,
  "param-computed": flag,
  "param-force-new": flag,
  "param-sensitive": flag,
  "param-suppress-computed-diff": flag,
  "terraform-plan-only": flag,
  "terraform-write-only": flag,
  "plan-validators": texts,
  "plan-modifiers": texts,
  "terraform-custom-default": {
    type: "object",
    properties: { schemaDefinition: text },
    required: ["schemaDefinition"],
  },
  "terraform-custom-type": { type: "object", properties: { schemaType: text }, required: ["schemaType"] },
  "conflicts-with": texts,
  "xor-with": texts,
  "required-with": texts,
  "type-override": { enum: ["any"] },
  "unknown-values": { enum: ["allow", "disallow"] },
  "deprecation-message": text,
  "transform-to-api": transform,
  "transform-from-api": transform,
  "globals": { type: "object", properties: { parameters: { type: "array", items: { type: "object" } } } },
  "globals-hidden": flag,
  "extension-rewrite": dictionary,
  "allow-empty-value": flag,
  "param-encoding-override": { enum: ["allowReserved"] },
  "error-message": flag,
  "timeout": { type: "integer", minimum: 1 },
  "retries": retries,
  "pagination": pagination,
  "polling": { type: "array", items: pollingRule },
  "custom-security-scheme": { type: "object" },
  "token-endpoint-authentication": { enum: ["client_secret_basic", "client_secret_post"] },
  "token-endpoint-additional-properties": { type: "object" },
  "overridable-scopes": flag,
} as const;

/** The name of an annotation, without its prefix. */
export type AnnotationName = keyof typeof ANNOTATIONS;

/** The key that a document writes for the annotation `name`: `x-speakeasy-entity`, `x-specform-edition`. */
export function annotationKey(name: string): string {
  return (Object.hasOwn(OWN_ANNOTATIONS, name) ? OWN_PREFIX : PREFIX) + name;
}

type Values = FromSchema<{
  type: "object";
  properties: typeof ANNOTATIONS;
  additionalProperties: false;
}>;

/** The value of a well-formed annotation. */
export type Annotation<Name extends AnnotationName> = Required<Values>[Name];

/** The options of one step. */
export type StepOptions = NonNullable<FromSchema<typeof stepObject>["options"]>;

/** A value that may be written alone or as a list, as a list. */
export function listOf<T>(value: T | T[] | null | undefined): T[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}
