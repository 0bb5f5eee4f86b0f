/** The settings of `gen.yaml` that have an effect. */
import type { FromSchema } from "json-schema-to-ts";
import { isJsonObject, type Json } from "../base/json.ts";
import { violation } from "../base/json_schema.ts";
import { pointerKeys } from "../base/pointer.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Project } from "../spec/project.ts";

const flag = { type: "boolean" } as const;
const text = { type: "string" } as const;

const SETTINGS = {
  type: "object",
  properties: {
    specform: { type: "object", properties: { generated: flag } },
    generation: {
      type: "object",
      properties: {
        baseServerUrl: text,
        fixes: { type: "object", properties: { nameResolutionFeb2025: flag, nameOverrideFeb2026: flag } },
        schemas: { type: "object", properties: { allOfMergeStrategy: { enum: ["deepMerge", "shallowMerge"] } } },
      },
    },
    terraform: {
      type: "object",
      properties: {
        packageName: text,
        version: { anyOf: [text, { type: "number" }] },
        author: text,
        providerTypeNameOverride: text,
        environmentVariables: {
          type: "array",
          items: {
            type: "object",
            properties: { env: text, providerAttribute: text },
            required: ["env", "providerAttribute"],
          },
        },
        serverVariableProviderAttributes: { type: "object", additionalProperties: text },
        additionalProviderAttributes: { type: "object", properties: { httpHeaders: text, tlsSkipVerify: text } },
        enableOperationSecurity: flag,
        enableOperationServers: flag,
        forwardCompatibleEnumsByDefault: flag,
        unionStrategy: { enum: ["populated-fields", "left-to-right"] },
        preApplyUnionDiscriminators: flag,
        respectTitlesForPrimitiveUnionMembers: flag,
        excludeEmptyObjectSchemas: flag,
      },
    },
  },
} as const;

type Sections = FromSchema<typeof SETTINGS>;

/** The sections. The generator's two are empty when they are absent. */
export type Settings = Sections & Required<Pick<Sections, "generation" | "terraform">>;

/** A key whose value is null or `""`, as one written without a value in YAML is, means the same as no key. */
function withoutEmptyKeys(value: Json): Json {
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null && item !== "");
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutEmptyKeys(item)]));
}

/** The project's settings. Throws an `InputError` for a value that its schema does not allow. */
export function readSettings(project: Project): Settings {
  const value = withoutEmptyKeys(project.settings?.value ?? {});
  const wrong = violation(SETTINGS, value);
  if (wrong && project.settings) {
    throw new InputError(`${pointerKeys(wrong.pointer).join(".")} ${wrong.message}.`, {
      place: project.locate(project.settings.url, wrong.pointer),
    });
  }
  return { generation: {}, terraform: {}, ...value as Partial<Settings> };
}
