/** Writes a request's body. Pure, so that a repeated request has the same bytes. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { isJsonType, type Part, type Serialisation } from "../../model/serialisation.ts";
import type { XmlSchema, XmlSchemaId } from "../../model/xml.ts";
import { XmlError } from "../xml/parse.ts";
import { writeXml } from "../xml/write.ts";
import { contentText, isNested, plainText, queryEntries, styledEntries, Unsendable } from "./styles.ts";

/** A body and its `Content-Type`. */
export interface Body {
  type: string;
  content: string | Uint8Array<ArrayBuffer>;
}

const OCTETS = "application/octet-stream";

/** In hex digits. MIME allows a boundary of up to 70 characters. */
const BOUNDARY_LENGTH = 40;

/** One part of a multipart body. */
interface Section {
  name: string;
  content: string | Uint8Array;
  type?: string;
  fileName?: string;
}

/** The first of a list of media types that a header can carry and that is not a range, such as `image/*`. */
function concrete(mediaTypes: string | undefined): string | undefined {
  const types = mediaTypes?.split(",").map((type) => type.trim()) ?? [];
  return types.find((type) => /^[ -~]+$/.test(type) && !type.includes("*"));
}

function bytesOf(value: Json, subject: string): Uint8Array<ArrayBuffer> {
  try {
    return Uint8Array.fromBase64(plainText(value));
  } catch {
    throw new Unsendable(`${subject} is not base64. Give it with filebase64() or base64encode()`);
  }
}

function fieldsOf(body: Json, parts: Part[] = []): [Part, Json][] {
  if (!isJsonObject(body)) throw new Unsendable("the body is a form, so its value must be an object");
  return Object.entries(body).map(([name, value]) => [parts.find((part) => part.name === name) ?? { name }, value]);
}

function form(body: Json, parts: Part[] | undefined): string {
  return fieldsOf(body, parts).flatMap(([part, value]) => {
    if (part.style) return queryEntries({ ...part, allowEmpty: true }, value);
    if (isJsonType(part.mediaType)) return queryEntries(part, value);
    // With no `encoding`, OpenAPI writes an object as JSON, and a list as one field for each item.
    const items = Array.isArray(value) ? value.map(plainText) : plainText(value);
    return queryEntries({ name: part.name, allowEmpty: true }, items);
  }).join("&");
}

function quoted(text: string): string {
  return `"${text.replace(/["\\\r\n]/g, encodeURIComponent)}"`;
}

function encodeSection({ name, content, type, fileName }: Section): Uint8Array {
  let head = `Content-Disposition: form-data; name=${quoted(name)}`;
  if (fileName !== undefined) head += `; filename=${quoted(fileName)}`;
  if (type) head += `\r\nContent-Type: ${type}`;
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return Buffer.concat([Buffer.from(`${head}\r\n\r\n`), bytes]);
}

/** The value of a property such as `fileName`, which names the file beside it. */
function givenFileName(body: JsonObject): string | undefined {
  const value = Object.entries(body).find(([key]) => /^file[-_]?name$/i.test(key))?.[1];
  return typeof value === "string" && value ? value : undefined;
}

/** Servers take a part for a file only when it has a file name, so one is made up where none is given. */
function fileSections(part: Part, value: Json, fileName: string | undefined): Section[] {
  const { name } = part;
  const type = concrete(part.mediaType) ?? OCTETS;
  const contentOf = (file: Json): Section["content"] =>
    part.file === "bytes" ? bytesOf(file, `"${name}"`) : plainText(file);
  if (value === null) return [];
  if (!Array.isArray(value)) return [{ name, type, content: contentOf(value), fileName: fileName ?? name }];
  const files = value.filter((file) => file !== null);
  return files.map((file, index) => ({ name, type, content: contentOf(file), fileName: `${name}-${index + 1}` }));
}

function fieldSections(part: Part, value: Json): Section[] {
  if (part.style) return styledEntries(part, value, String, String).map(([name, content]) => ({ name, content }));
  const { name } = part;
  const type = concrete(part.mediaType);
  if (isJsonType(type)) return [{ name, type, content: contentText(value, type) }];
  const items = Array.isArray(value) ? value : [value];
  return items.map((item) => {
    const defaultType = isNested(item) ? "application/json" : undefined;
    return { name, type: type ?? defaultType, content: plainText(item) };
  });
}

/** Content cannot hold its own digest, so this boundary is never found inside a part. */
function boundaryFor(sections: Uint8Array[]): string {
  const hash = createHash("sha256");
  for (const section of sections) hash.update(section);
  return hash.digest("hex").slice(0, BOUNDARY_LENGTH);
}

function multipart(body: Json, parts: Part[] | undefined, mediaType: string): Body {
  const fields = fieldsOf(body, parts);
  const hasOneFile = fields.filter(([part]) => part.file).length === 1;
  const fileName = hasOneFile ? givenFileName(body as JsonObject) : undefined;
  const sections = fields
    .flatMap(([part, value]) => part.file ? fileSections(part, value, fileName) : fieldSections(part, value))
    .map(encodeSection);
  const boundary = boundaryFor(sections);
  const chunks = sections.flatMap((section) => [Buffer.from(`--${boundary}\r\n`), section, Buffer.from("\r\n")]);
  return {
    type: `${mediaType.split(";")[0]}; boundary=${boundary}`,
    content: new Uint8Array(Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)])),
  };
}

function xmlText(schemas: XmlSchema[], id: XmlSchemaId, body: Json): string {
  try {
    return writeXml(schemas, id, body);
  } catch (error) {
    throw error instanceof XmlError ? new Unsendable(error.message) : error;
  }
}

function inUtf8(type: string | undefined): string | undefined {
  return type?.replace(/charset=[^;]*/i, "charset=utf-8");
}

/** `body` in the form that the operation takes, if it takes one. Throws {@link Unsendable}. */
export function encodeBody({ sends, mediaType, parts, xml }: Serialisation, body: Json): Body | undefined {
  const type = concrete(mediaType);
  if (xml?.request !== undefined) {
    return { type: inUtf8(type) ?? "application/xml", content: xmlText(xml.schemas, xml.request, body) };
  }
  switch (sends) {
    case "nothing":
      return undefined;
    case "form":
      return { type: type ?? "application/x-www-form-urlencoded", content: form(body, parts) };
    case "multipart":
      return multipart(body, parts, type ?? "multipart/form-data");
    case "bytes":
      return { type: type ?? OCTETS, content: bytesOf(body, "the body") };
    case "text":
      return { type: inUtf8(type) ?? "text/plain; charset=utf-8", content: plainText(body) };
    default:
      // JSON is valid YAML.
      return { type: type && /json|yaml/i.test(type) ? type : "application/json", content: JSON.stringify(body) };
  }
}
