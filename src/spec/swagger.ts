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
import { isBodyParameter, originalKeys } from "./swagger_origin.ts";
import { displayName, mayRefer, percentDecode, withoutFragment } from "./url.ts";

/** The Swagger document at `url` as OpenAPI 3.0, located in the original. Throws an `InputError`. */
export async function upgradeSwagger(
  url: string,
  swagger: Document,
  inputs: Inputs,
  problems: Problem[],
): Promise<Document> {
  const draft = new Draft(swagger);
  await inlineReferences(draft, url, inputs, problems);
  preferHttps(draft);
  spreadToOperations(draft);
  const prepared = draft.snapshot();

  // The library copies values in ways that exact numbers do not survive, so they travel as marked text.
  const mark = crypto.randomUUID();
  const masked = rewriter((value) => isBig(value) ? mark + JSON.stringify(value) : value)(prepared.value);
  const unmask = rewriter((value) =>
    typeof value === "string" && value.startsWith(mark)
      ? parseJson(value.slice(mark.length))
      : withOpenApiKeywords(value)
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
  restoreSecuritySchemes(result, prepared);
  restoreFormFields(result, prepared);
  return result.snapshot();
}

/** A file at `url` that the upgraded document at `root` refers to, brought in line with it. */
export function upgradeReferred(document: Document, url: string, root: string): Document {
  const value = mapReferences(rewriter(withOpenApiKeywords)(document.value), (reference) => {
    const leadsBack = URL.parse(withoutFragment(reference), url)?.href === root;
    return leadsBack ? reference.replace("#/definitions/", "#/components/schemas/") : reference;
  });
  return { ...document, value };
}

/** A schema with `x-nullable` and a `discriminator` that is only a name as OpenAPI 3.0 writes them. */
function withOpenApiKeywords(value: Json): Json {
  if (!isJsonObject(value)) return value;
  const { discriminator } = value;
  const result = value["x-nullable"] === true ? { ...value, nullable: true } : value;
  const isSchema = typeof discriminator === "string" && isJsonObject(value.properties);
  return isSchema ? { ...result, discriminator: { propertyName: discriminator } } : result;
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
      if (!url || !mayRefer(root, url)) return;
      if (!files.has(url)) {
        const content = await inputs.read(url);
        // What cannot be had stays a reference, and is reported with the others.
        if (!(content instanceof Uint8Array)) return;
        files.set(url, parseDocument(displayName(url), content, problems));
      }
      const target = part(files.get(url)!, ...pointerKeys(percentDecode(fragment)));
      if (!isJsonObject(target.value)) return;
      // The library follows the other references within the document by itself.
      if (url === root && !isBodyParameter(target.value)) return;
      draft.set(keys, rebase(target, url, root, "part"));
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

/** Puts HTTPS first among the schemes, and so among the servers. A host without `schemes` is reached by HTTPS. */
function preferHttps(draft: Draft): void {
  if (!draft.at(["host"])) return;
  const written = part(draft.snapshot(), "schemes");
  const schemes = itemsOf(written.value);
  if (schemes.length > 0 && !schemes.includes("https")) return;
  draft.set(["schemes"], { ...written, value: ["https", ...schemes.filter((scheme) => scheme !== "https")] });
}

/** Gives each operation what it inherits and the library would miss: `produces`, and the body of its path item. */
function spreadToOperations(draft: Draft): void {
  const before = draft.snapshot();
  for (const [keys, operation] of operationsOf(before.value)) {
    if (!operation.produces && draft.at(["produces"])) draft.set([...keys, "produces"], part(before, "produces"));
    const shared = part(before, ...keys.slice(0, 2), "parameters");
    for (const [index, parameter] of itemsOf(shared.value).entries()) {
      if (!isBodyParameter(parameter)) continue;
      const replaced = itemsOf(operation.parameters).filter(isBodyParameter)
        .some((other) => other.in === "body" || other.name === parameter.name);
      if (!replaced) draft.append([...keys, "parameters"], part(shared, String(index)));
    }
  }
  draft.remove(["produces"]);
  for (const [path, item] of entriesOf(valueAt(before.value, ["paths"]))) {
    for (const [index, parameter] of [...itemsOf(valueAt(item, ["parameters"])).entries()].reverse()) {
      if (isBodyParameter(parameter)) draft.remove(["paths", path, "parameters", String(index)]);
    }
  }
}

/** Puts back the extensions and descriptions of security schemes, which the library drops. */
function restoreSecuritySchemes(result: Draft, swagger: Document): void {
  for (const [name, scheme] of entriesOf(valueAt(swagger.value, ["securityDefinitions"]))) {
    for (const [key] of entriesOf(scheme).filter(([key]) => key.startsWith("x-") || key === "description")) {
      result.set(["components", "securitySchemes", name, key], part(swagger, "securityDefinitions", name, key));
    }
  }
}

/** Puts back the keywords of form fields, of which the library keeps only the type. */
function restoreFormFields(result: Draft, swagger: Document): void {
  for (const [keys, operation] of operationsOf(swagger.value)) {
    const content = [...keys, "requestBody", "content"];
    for (const [index, field] of itemsOf(operation.parameters).entries()) {
      if (!isBodyParameter(field) || field.in !== "formData") continue;
      for (const [type] of entriesOf(result.at(content))) {
        for (const key of Object.keys(field).filter((key) => !/^(?:in|name|required|type)$/.test(key))) {
          const source = part(swagger, ...keys, "parameters", String(index), key);
          result.set([...content, type, "schema", "properties", String(field.name), key], source);
        }
      }
    }
  }
}
