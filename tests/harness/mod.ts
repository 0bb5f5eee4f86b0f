/** What an acceptance test imports. See docs/testing.md. */
export { parseNumber as exact } from "../../src/base/number.ts";
export { UNKNOWN } from "../../src/model/value.ts";
export * from "./acceptance.ts";
export * from "./api.ts";
export * from "./collection.ts";
export * from "./document.ts";
export * from "./expect.ts";
export * from "./process.ts";
export type { Step, StepResult } from "./step.ts";
export * from "./terraforms.ts";
