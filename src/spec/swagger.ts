/** Swagger 2.0 to OpenAPI 3.0. The only user of the upgrading library, whose gaps are filled before and after it. */
import { messageOf } from "../base/error.ts";
import { isJsonObject, type Json, type JsonObject, parseJson } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import { Draft, part } from "./draft.ts";
import type { Inputs } from "./inputs.ts";
import { MAX_DEPTH } from "./limits.ts";
import { type Document, parseDocument } from "./parse.ts";
import { rebase } from "./rebase.ts";
import { entriesOf, isBig, itemsOf, mapReferences, operationsOf, rewriter } from "./rewrite.ts";
import { displayName, isRemote, percentDecode } from "./url.ts";

/** Where each kind of component was. */
const SECTIONS: Record<string, string> = {
  schemas: "definitions",
  parameters: "parameters",
  requestBodies: "parameters",
  responses: "responses",
  securitySchemes: "securityDefinitions",
};

/** The Swagger document at `url` as OpenAPI 3.0, located in the original. Throws an `InputError`. */
export async function upgradeSwagger(
  url: string,
  swagger: Document,
  inputs: Inputs,
  problems: Problem[],
): Promise<Document> {
  const draft = new Draft(swagger);
  await inlineReferences(draft, url, inputs, problems);
  spreadDefaults(draft);
  const prepared = draft.snapshot();

  // The library copies values in ways that exact numbers do not survive, so they travel as marked text.
  const mark = crypto.randomUUID();
  const masked = rewriter((value) => isBig(value) ? mark + JSON.stringify(value) : value)(prepared.value);
  const unmask = rewriter((value) =>
    typeof value === "string" && value.startsWith(mark) ? parseJson(value.slice(mark.length)) : withNullable(value)
  );
  const { upgradeFromTwoToThree } = await import("@scalar/openapi-upgrader/2.0-to-3.0");
  let upgraded: Json;
  try {
    upgraded = upgradeFromTwoToThree({ ...JSON.parse(JSON.stringify(masked)), swagger: "2.0" }) as Json;
  } catch (cause) {
    throw new InputError(`This is not valid Swagger 2.0: ${messageOf(cause)}.`, { place: swagger.locate(""), cause });
  }
  const result = new Draft({
    value: unmask(JSON.parse(JSON.stringify({ openapi: null, ...upgraded as JsonObject }))),
    locate: (pointer) => prepared.locate(pointerOf(originalKeys(prepared.value, pointerKeys(pointer)))),
  });
  restoreDetails(result, prepared);
  return result.snapshot();
}

/** A file at `url` that the upgraded document at `root` refers to, brought in line with it. */
export function upgradeReferred(document: Document, url: string, root: string): Document {
  const value = mapReferences(rewriter(withNullable)(document.value), (reference) => {
    const leadsBack = URL.parse(reference.split("#", 1)[0], url)?.href === root;
    return leadsBack ? reference.replace("#/definitions/", "#/components/schemas/") : reference;
  });
  return { ...document, value };
}

function withNullable(value: Json): Json {
  if (!isJsonObject(value)) return value;
  const { discriminator } = value;
  const result = value["x-nullable"] === true ? { ...value, nullable: true } : value;
  const isSchema = typeof discriminator === "string" && isJsonObject(value.properties);
  return isSchema ? { ...result, discriminator: { propertyName: discriminator } } : result;
}

function isBody(parameter: Json | undefined): parameter is JsonObject {
  return isJsonObject(parameter) && (parameter.in === "body" || parameter.in === "formData");
}

/** Brings in what changes form and lies out of the library's sight: shared bodies, and parts in other files. */
async function inlineReferences(draft: Draft, root: string, inputs: Inputs, problems: Problem[]): Promise<void> {
  const files = new Map([[root, draft.snapshot()]]);

  async function inline(keys: string[]): Promise<void> {
    for (let hops = 0; hops < MAX_DEPTH; hops++) {
      const reference = draft.at([...keys, "$ref"]);
      if (typeof reference !== "string") return;
      const [address, fragment = ""] = reference.split("#");
      const url = URL.parse(address, root)?.href;
      if (!url || !(isRemote(url) || (url.startsWith("file:///") && !isRemote(root)))) return;
      if (!files.has(url)) {
        const content = await inputs.read(url);
        // What cannot be had stays a reference, and is reported with the others.
        if (!(content instanceof Uint8Array)) return;
        files.set(url, parseDocument(displayName(url), content, problems));
      }
      const target = part(files.get(url)!, ...pointerKeys(percentDecode(fragment)));
      if (!isJsonObject(target.value) || (url === root && !isBody(target.value))) return;
      draft.set(keys, rebase(target, url, root, false));
    }
  }
  async function inlineMembers(keys: string[]): Promise<void> {
    for (const key of Object.keys(draft.at(keys) ?? {})) await inline([...keys, key]);
  }

  for (const section of ["parameters", "responses"]) await inlineMembers([section]);
  files.set(root, draft.snapshot());
  await inlineMembers(["paths"]);
  for (const [path] of entriesOf(draft.at(["paths"]))) await inlineMembers(["paths", path, "parameters"]);
  for (const [keys] of operationsOf(draft.snapshot().value)) {
    for (const section of ["parameters", "responses"]) await inlineMembers([...keys, section]);
  }
}

/** Gives each operation what it inherits and the library would miss. A host without `schemes` is reached by HTTPS. */
function spreadDefaults(draft: Draft): void {
  const before = draft.snapshot();
  const schemes = itemsOf(draft.at(["schemes"]));
  if (draft.at(["host"]) && (schemes.length === 0 || schemes.includes("https"))) {
    const value = ["https", ...schemes.filter((scheme) => scheme !== "https")];
    draft.set(["schemes"], { ...part(before, "schemes"), value });
  }
  for (const [keys, operation] of operationsOf(before.value)) {
    if (!operation.produces && draft.at(["produces"])) draft.set([...keys, "produces"], part(before, "produces"));
    const shared = part(before, ...keys.slice(0, 2), "parameters");
    for (const [index, parameter] of itemsOf(shared.value).entries()) {
      if (!isBody(parameter)) continue;
      const replaced = itemsOf(operation.parameters).filter(isBody)
        .some((other) => other.in === "body" || other.name === parameter.name);
      if (!replaced) draft.append([...keys, "parameters"], part(shared, String(index)));
    }
  }
  draft.remove(["produces"]);
  for (const [path, item] of entriesOf(valueAt(before.value, ["paths"]))) {
    for (const [index, parameter] of [...itemsOf(valueAt(item, ["parameters"])).entries()].reverse()) {
      if (isBody(parameter)) draft.remove(["paths", path, "parameters", String(index)]);
    }
  }
}

/** Puts back what the library drops: extensions of security schemes, and all but the type of form fields. */
function restoreDetails(result: Draft, swagger: Document): void {
  for (const [name, scheme] of entriesOf(valueAt(swagger.value, ["securityDefinitions"]))) {
    for (const [key] of entriesOf(scheme).filter(([key]) => key.startsWith("x-") || key === "description")) {
      result.set(["components", "securitySchemes", name, key], part(swagger, "securityDefinitions", name, key));
    }
  }
  for (const [keys, operation] of operationsOf(swagger.value)) {
    const content = [...keys, "requestBody", "content"];
    for (const [index, field] of itemsOf(operation.parameters).entries()) {
      if (!isBody(field) || field.in !== "formData") continue;
      for (const [type] of entriesOf(result.at(content))) {
        for (const key of Object.keys(field).filter((key) => !/^(?:in|name|required|type)$/.test(key))) {
          const source = part(swagger, ...keys, "parameters", String(index), key);
          result.set([...content, type, "schema", "properties", String(field.name), key], source);
        }
      }
    }
  }
}

/** Where the value under `keys` of the upgraded document is in `swagger`. */
function originalKeys(swagger: Json, keys: string[]): string[] {
  const withoutContent = (rest: string[]): string[] => rest[0] === "content" ? rest.slice(2) : rest;
  const withoutSchema = (rest: string[]): string[] => rest[0] === "schema" ? rest.slice(1) : rest;
  if (keys[0] === "servers") return ["host"];
  if (keys[0] === "components" && keys.length > 2 && Object.hasOwn(SECTIONS, keys[1])) {
    const rest = keys.slice(3);
    const inner = keys[1] === "schemas" ? rest : keys[1] === "parameters" ? withoutSchema(rest) : withoutContent(rest);
    return [SECTIONS[keys[1]], keys[2], ...inner];
  }
  if (keys[0] !== "paths") return keys;
  const depth = keys[2] === "parameters" ? 2 : 3;
  const [owner, [section, ...rest]] = [keys.slice(0, depth), keys.slice(depth)];
  const parameters = itemsOf(valueAt(swagger, [...owner, "parameters"]));
  const parameter = (index: number | undefined): string[] => [...owner, "parameters", String(index)];
  if (section === "requestBody") return [...parameter(parameters.findIndex(isBody)), ...withoutContent(rest)];
  if (section === "parameters") {
    const kept = [...parameters.keys()].filter((index) => !isBody(parameters[index]));
    return [...parameter(kept[Number(rest[0])]), ...withoutSchema(rest.slice(1))];
  }
  return section === "responses" && rest.length > 0
    ? [...owner, section, rest[0], ...withoutContent(rest.slice(1))]
    : keys;
}
