/** An `Authorization` header that a document declares as a parameter, in place of a security scheme. */
import type { JsonObject } from "../../base/json.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { objectsIn, textOr } from "../context.ts";
import { parameterKey } from "../schema/parameter_kinds.ts";
import { type CompiledScheme, credential } from "./security_schemes.ts";

/** The name of its scheme. OpenAPI allows no space in the name of a declared one. */
export const AUTHORIZATION_SCHEME = "Authorization header";

const HEADER = "Authorization";

/** The parameter object, if `operation` declares the header. */
export function authorizationParameter({ keywords, pathItem }: OperationObject): JsonObject | undefined {
  const parameters = [...objectsIn(keywords.parameters), ...objectsIn(pathItem.parameters)];
  return parameters.find((source) => parameterKey(source.in, source.name) === parameterKey("header", HEADER));
}

/** Whether the declared scheme `source` writes the header itself. */
export function writesAuthorization(source: JsonObject): boolean {
  if (source.type !== "apiKey") return source.type !== "mutualTLS";
  return parameterKey(source.in, source.name) === parameterKey("header", HEADER);
}

/** The scheme that sends the setting called `name` as the header. `source` is its parameter object. */
export function authorizationScheme(name: string, source: JsonObject): CompiledScheme {
  const whole = "The whole value of the `Authorization` header, such as `Bearer TOKEN`.";
  const description = [whole, textOr(source.description)].filter(Boolean).join(" ");
  return {
    scheme: { kind: "apiKey", in: "header", name: HEADER, key: name },
    attributes: [credential(name, description)],
  };
}
