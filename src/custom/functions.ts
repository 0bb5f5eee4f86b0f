/** Hand-written provider functions. */
import { messageOf } from "../base/error.ts";
import type { FunctionResult, FunctionSchema } from "../model/contract.ts";
import type { Value } from "../model/value.ts";
import { asJson } from "./api_call.ts";
import { conform } from "./conform.ts";
import type { CustomFunction } from "./extension.ts";
import { typeOf } from "./schema.ts";

/** The signature that Terraform is given. */
export function signatureOf({ description, parameters, returns }: CustomFunction): FunctionSchema {
  return {
    summary: description?.split("\n")[0],
    description,
    parameters: parameters.map((parameter) => ({ ...parameter, type: typeOf(parameter.type) })),
    return: typeOf(returns),
  };
}

/** Runs the function `name`. An exception, or a result of the wrong type, is its error. */
export async function runFunction(name: string, custom: CustomFunction, args: Value[]): Promise<FunctionResult> {
  try {
    const result = asJson(await custom.run(...args));
    if (result === undefined) throw new Error("it returned nothing.");
    conform(typeOf(custom.returns), result, "its result");
    return { result };
  } catch (error) {
    // Terraform adds a full stop.
    return { error: `The custom function ${name} failed: ${messageOf(error).replace(/\.$/, "")}` };
  }
}
