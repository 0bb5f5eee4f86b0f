/** What custom code imports as "specform". See docs/custom-code.md. */
export type { AttributeSpec, AttributeSpecs, TypeSpec, ValueOf, Values } from "./src/custom/attributes.ts";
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
export type { HookContext, HookRequest, RequestHook, ResponseHook } from "./src/model/hooks.ts";
export type { Json, JsonObject } from "./src/base/json.ts";
export { UNKNOWN, type Value, type ValueObject } from "./src/model/value.ts";
