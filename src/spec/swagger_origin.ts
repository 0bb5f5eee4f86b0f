/** Where a part of an upgraded document was written in the Swagger 2.0 one, so that messages can point there. */
import { isJsonObject, type Json, type JsonObject, own } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import { itemsOf } from "./rewrite.ts";

/** Where each kind of component was. */
const SECTIONS: Record<string, string> = {
  schemas: "definitions",
  parameters: "parameters",
  requestBodies: "parameters",
  responses: "responses",
  securitySchemes: "securityDefinitions",
};

/** Whether a Swagger parameter becomes the request body, or a field of it. */
export function isBodyParameter(parameter: Json | undefined): parameter is JsonObject {
  return isJsonObject(parameter) && (parameter.in === "body" || parameter.in === "formData");
}

/** Swagger has no `content` and media type around the schema of a body. */
function withoutContent(keys: string[]): string[] {
  return keys[0] === "content" ? keys.slice(2) : keys;
}

/** Swagger has the keywords of a parameter's schema in the parameter itself. */
function withoutSchema(keys: string[]): string[] {
  return keys[0] === "schema" ? keys.slice(1) : keys;
}

function inComponents(keys: string[]): string[] {
  const [, kind, name, ...rest] = keys;
  const section = own(SECTIONS, kind);
  if (section === undefined || name === undefined) return keys;
  if (kind === "schemas") return [section, name, ...rest];
  if (kind === "parameters") return [section, name, ...withoutSchema(rest)];
  return [section, name, ...withoutContent(rest)];
}

function inPaths(swagger: Json, keys: string[]): string[] {
  // Parameters belong to a path item (`paths`, the path) or to an operation (those, and the method).
  const owner = keys.slice(0, keys[2] === "parameters" ? 2 : 3);
  const [section, ...rest] = keys.slice(owner.length);
  const parameters = itemsOf(valueAt(swagger, [...owner, "parameters"]));
  if (section === "requestBody") {
    return [...owner, "parameters", String(parameters.findIndex(isBodyParameter)), ...withoutContent(rest)];
  }
  if (section === "parameters") {
    // The body has left the list, so the others have moved up.
    const [index, ...inner] = rest;
    const originalIndexes = [...parameters.keys()].filter((original) => !isBodyParameter(parameters[original]));
    return [...owner, section, String(originalIndexes[Number(index)]), ...withoutSchema(inner)];
  }
  if (section === "responses" && rest.length > 0) {
    const [status, ...inner] = rest;
    return [...owner, section, status, ...withoutContent(inner)];
  }
  return keys;
}

/** Where the value under `keys` of the upgraded document is in `swagger`. */
export function originalKeys(swagger: Json, keys: string[]): string[] {
  if (keys[0] === "servers") return ["host"];
  if (keys[0] === "components") return inComponents(keys);
  if (keys[0] === "paths") return inPaths(swagger, keys);
  return keys;
}
