/** Writes a request's body. Pure, so that a repeated request has the same bytes. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { isJsonType, type Part, type Serialisation } from "../../model/serialisation.ts";
import { contentText, plainText, queryEntries, styledEntries, Unsendable } from "./styles.ts";

/** A body and its `Content-Type`. */
export interface Body {
  type: string;
  content: string | Uint8Array<ArrayBuffer>;
}

const OCTETS = "application/octet-stream";

/** The first of a list of media types that is not a range. */
function concrete(mediaTypes: string | undefined): string | undefined {
  return mediaTypes?.split(",").map((type) => type.trim()).find((type) => /^[ -~]+$/.test(type) && !type.includes("*"));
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
    // With no `encoding`, OpenAPI writes an object as JSON, and a list as one field for each item.
    if (part.style) return queryEntries({ ...part, allowEmpty: true }, value);
    if (isJsonType(part.mediaType)) return queryEntries(part, value);
    const items = Array.isArray(value) ? value.map(plainText) : plainText(value);
    return queryEntries({ name: part.name, allowEmpty: true }, items);
  }).join("&");
}

function section(name: string, content: string | Uint8Array, type?: string, fileName?: string): Uint8Array {
  const quoted = (text: string): string => `"${text.replace(/["\\\r\n]/g, encodeURIComponent)}"`;
  const head = `Content-Disposition: form-data; name=${quoted(name)}` +
    (fileName === undefined ? "" : `; filename=${quoted(fileName)}`) + (type ? `\r\nContent-Type: ${type}` : "");
  return Buffer.concat([Buffer.from(`${head}\r\n\r\n`), typeof content === "string" ? Buffer.from(content) : content]);
}

/** The value of a property such as `fileName`, which names the file beside it. */
function givenFileName(body: JsonObject): string | undefined {
  const value = Object.entries(body).find(([key]) => /^file[-_]?name$/i.test(key))?.[1];
  return typeof value === "string" && value ? value : undefined;
}

function sections(part: Part, value: Json, given: string | undefined): Uint8Array[] {
  const { name, file } = part;
  const type = concrete(part.mediaType);
  const items = Array.isArray(value) ? value : [value];
  if (file) {
    return items.filter((item) => item !== null).map((item, index) => {
      const content = file === "bytes" ? bytesOf(item, `"${name}"`) : plainText(item);
      return section(name, content, type ?? OCTETS, Array.isArray(value) ? `${name}-${index + 1}` : given ?? name);
    });
  }
  if (part.style) return styledEntries(part, value, String, String).map(([key, text]) => section(key, text));
  if (isJsonType(type)) return [section(name, contentText(value, type), type)];
  return items.map((item) => {
    const isNested = isJsonObject(item) || Array.isArray(item);
    return section(name, plainText(item), type ?? (isNested ? "application/json" : undefined));
  });
}

function multipart(body: Json, parts: Part[] | undefined, mediaType: string): Body {
  const fields = fieldsOf(body, parts);
  const hasOneFile = fields.filter(([part]) => part.file).length === 1;
  const fileName = hasOneFile ? givenFileName(body as JsonObject) : undefined;
  const all = fields.flatMap(([part, value]) => sections(part, value, fileName));
  // Content cannot hold its own digest, so the boundary is never found inside a part.
  const boundary = all.reduce((hash, each) => hash.update(each), createHash("sha256")).digest("hex").slice(0, 40);
  const chunks = all.flatMap((each) => [Buffer.from(`--${boundary}\r\n`), each, Buffer.from("\r\n")]);
  return {
    type: `${mediaType.split(";")[0]}; boundary=${boundary}`,
    content: new Uint8Array(Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)])),
  };
}

/** `body` in the form that the operation takes, if it takes one. Throws {@link Unsendable}. */
export function encodeBody({ sends, mediaType, parts }: Serialisation, body: Json): Body | undefined {
  const type = concrete(mediaType);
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
      return {
        type: type?.replace(/charset=[^;]*/i, "charset=utf-8") ?? "text/plain; charset=utf-8",
        content: plainText(body),
      };
    default:
      // JSON is valid YAML.
      return { type: type && /json|yaml/i.test(type) ? type : "application/json", content: JSON.stringify(body) };
  }
}
