/** The signatures of provider functions, as the protocol writes them. */
import type { MessageInitShape } from "@bufbuild/protobuf";
import { type Function_ParameterSchema, type FunctionSchema, StringKind } from "../../../proto/gen/tfplugin6_pb.ts";
import type { FunctionParameter, Schemas } from "../../model/contract.ts";
import { encodedType } from "./schema.ts";

function wireParameter(
  { name, type, description, allowNull }: FunctionParameter,
): MessageInitShape<typeof Function_ParameterSchema> {
  return {
    name,
    type: encodedType(type),
    allowNullValue: allowNull,
    description,
    descriptionKind: StringKind.MARKDOWN,
  };
}

/** The message for each function. */
export function wireFunctions(
  functions: Schemas["functions"] = {},
): Record<string, MessageInitShape<typeof FunctionSchema>> {
  return Object.fromEntries(
    Object.entries(functions).map(([name, signature]) => [name, {
      parameters: signature.parameters.map(wireParameter),
      variadicParameter: signature.variadic && wireParameter(signature.variadic),
      return: { type: encodedType(signature.return) },
      summary: signature.summary,
      description: signature.description,
      descriptionKind: StringKind.MARKDOWN,
    }]),
  );
}
