/** Converts scalars to the type that a mapping declares. */
import type { Json } from "../../base/json.ts";
import { asScalar } from "../compare/equivalence.ts";

const TERRAFORM_KINDS = { string: "string", integer: "number", number: "number", boolean: "bool" } as const;

/** `value` as a JSON scalar of `kind`, such as `7` for `"7"`. `undefined` when it does not convert. */
export function asJsonScalar(kind: keyof typeof TERRAFORM_KINDS, value: unknown): Json | undefined {
  return asScalar({ kind: TERRAFORM_KINDS[kind] }, value) as Json | undefined;
}
