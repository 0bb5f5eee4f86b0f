/** From a parsed file to an OpenAPI 3 document. */
import { isJsonObject } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import type { Inputs } from "./inputs.ts";
import type { Document } from "./parse.ts";
import { upgradeSwagger } from "./swagger.ts";

/** An OpenAPI 3 document. */
export interface Main {
  /** What its relative references start from. */
  url: string;
  document: Document;
  /** It was Swagger 2.0, in whole or in part. */
  upgraded: boolean;
}

/** `document`, upgraded if it is Swagger 2.0. Throws an `InputError` if it is neither that nor OpenAPI 3. */
export async function asOpenApi(url: string, document: Document, inputs: Inputs, problems: Problem[]): Promise<Main> {
  const version = valueAt(document.value, ["swagger"]);
  if (version === undefined || valueAt(document.value, ["openapi"]) !== undefined) {
    return { url, document: checkOpenApi(document), upgraded: false };
  }
  if (typeof version !== "string" || !/^2(?:\.0|$)/.test(version)) {
    throw new InputError(`Swagger version ${JSON.stringify(version)} is not supported.`, {
      place: document.locate("/swagger"),
      fix: "Use Swagger 2.0, or OpenAPI 3.0 or 3.1.",
    });
  }
  return { url, document: await upgradeSwagger(url, document, inputs, problems), upgraded: true };
}

/** `document` itself. Throws an `InputError` unless it is OpenAPI 3. */
export function checkOpenApi(document: Document): Document {
  const { value, locate } = document;
  const refuse = (pointer: string, message: string, fix: string): never => {
    throw new InputError(message, { place: locate(pointer), fix });
  };
  const start = "An OpenAPI document starts with a line such as `openapi: 3.1.0`.";
  if (value === null) return refuse("", "The file is empty.", start);
  if (!isJsonObject(value)) return refuse("", "This is not an OpenAPI document: it is not a mapping.", start);
  if (value.openapi === undefined) {
    refuse("", "This is not an OpenAPI document: it has no `openapi` field.", start);
  }
  if (typeof value.openapi !== "string" || !/^3(?:\.|$)/.test(value.openapi)) {
    refuse("/openapi", `OpenAPI version ${JSON.stringify(value.openapi)} is not supported.`, "Use version 3.0 or 3.1.");
  }
  return document;
}
