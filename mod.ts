/** What custom code imports as "specform". See docs/custom-code.md. */
export * from "./src/custom/extension.ts";
export type {
  AttributeContext,
  CustomType,
  Default,
  Modifier,
  ModifierContext,
  Upgrader,
  Validator,
} from "./src/model/callbacks.ts";
export type { Json, JsonObject } from "./src/model/json.ts";
export { UNKNOWN, type Value, type ValueObject } from "./src/model/value.ts";
