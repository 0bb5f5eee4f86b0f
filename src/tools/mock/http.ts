/** The mock's HTTP messages, with their bodies as JSON whatever the media type. */
import { loadXml, parseXml, XmlError } from "../../api/xml/parse.ts";
import { readXml } from "../../api/xml/read.ts";
import { writeXml } from "../../api/xml/write.ts";
import { type Json, tryParseJson } from "../../base/json.ts";
import type { RequestPlace } from "../../model/habits.ts";
import { isXmlType, type Serialisation } from "../../model/serialisation.ts";
import { xmlResponseSchema } from "../../model/xml.ts";
import { withValueAt } from "../../provider/habits/request.ts";

export const ACCEPTED = 202;
export const CONFLICT = 409;
export const UNPROCESSABLE = 422;

/** A request, apart from its method. */
export interface MockRequest {
  url: URL;
  /** The value of a query, header or cookie parameter. */
  parameter(name: string, location: string): string | undefined;
  body: Json | undefined;
}

/** A response, before its body is serialised. */
export interface MockResponse {
  status: number;
  body?: Json;
  /** The path of an object that was made, or the URL of a job. */
  location?: string;
  headers?: Record<string, string>;
}

/** A request that the mock answers with an error, and that changes nothing. */
export class Refusal extends Error {
  override name = "Refusal";

  constructor(readonly status: number, message: string, readonly headers?: Record<string, string>) {
    super(message);
  }
}

/** A request that the document does not allow. */
export class BadRequest extends Refusal {
  override name = "BadRequest";

  constructor(message: string) {
    super(400, message);
  }
}

/** What an error calls `place`. */
export function placeName(place: RequestPlace): string {
  return place.in === "body" ? place.pointer.join(".") : place.name;
}

/** Reads `request` as the operation declares it. Bytes become base64. Throws a `BadRequest`. */
export async function parseRequest(request: Request, operation: Serialisation): Promise<MockRequest> {
  const url = new URL(request.url);
  return {
    url,
    body: await parseBody(request, operation),
    parameter(name, location) {
      if (location === "cookie") return cookieOf(request, name);
      const parameters = location === "query" ? url.searchParams : request.headers;
      return parameters.get(name) ?? undefined;
    },
  };
}

function cookieOf({ headers }: Request, name: string): string | undefined {
  const cookie = headers.get("cookie")?.split(/; */).find((one) => one.startsWith(`${name}=`));
  return cookie && decodeURIComponent(cookie.slice(name.length + 1));
}

async function parseBody(request: Request, { sends, xml }: Serialisation): Promise<Json | undefined> {
  if (sends === "form" || sends === "multipart") return await parseForm(request);
  if (sends === "bytes") return (await request.bytes()).toBase64();
  const text = await request.text();
  if (sends === "text") return text;
  if (text === "") return undefined;
  if (xml?.request !== undefined) {
    await loadXml();
    try {
      return readXml(xml.schemas, xml.request, parseXml(text));
    } catch (error) {
      throw error instanceof XmlError ? new BadRequest(`the body cannot be read as XML: ${error.message}`) : error;
    }
  }
  const json = tryParseJson(text);
  if (json === undefined) throw new BadRequest("the body is not JSON");
  return json;
}

async function parseForm(request: Request): Promise<Json> {
  const form = await request.formData().catch(() => undefined);
  if (!form) throw new BadRequest("the body is not a form");
  let json: Json = {};
  for (const name of new Set(form.keys())) {
    const parts = await Promise.all(form.getAll(name).map(parseFormPart));
    // The style `deepObject` has `disk[size]` for a property of an object.
    const pointer = /^[^[\]]+(\[[^[\]]+\])+$/.test(name) ? name.split(/[[\]]+/).slice(0, -1) : [name];
    json = withValueAt(json, pointer, parts.length > 1 ? parts : parts[0]);
  }
  return json;
}

async function parseFormPart(part: FormDataEntryValue): Promise<Json> {
  if (typeof part !== "string") return (await part.bytes()).toBase64();
  // A form carries an array or an object as JSON text.
  if (part.startsWith("[") || part.startsWith("{")) return tryParseJson(part) ?? part;
  return part;
}

/** The HTTP response. Its body is JSON, unless the operation `returns` text or bytes. */
export function serialiseResponse(
  { status, body, location, headers: others }: MockResponse,
  returns?: Serialisation["returns"],
): Response {
  const headers: Record<string, string> = location === undefined ? { ...others } : { ...others, location };
  if (body === undefined || status === 204) return new Response(null, { status, headers });
  if (returns === "text" && typeof body === "string") return new Response(body, { status, headers });
  if (returns === "bytes" && typeof body === "string") {
    return new Response(Uint8Array.fromBase64(body), { status, headers });
  }
  return new Response(JSON.stringify(body), { status, headers: { ...headers, "content-type": "application/json" } });
}

/** The HTTP response to a call of `operation` that succeeded, in the form that the operation declares. */
export function serialiseSuccess(response: MockResponse, { xml, accept, returns }: Serialisation): Response {
  const { status, body } = response;
  const schema = xml && xmlResponseSchema(xml, status);
  if (!xml || schema === undefined || body === undefined) return serialiseResponse(response, returns);
  const written = serialiseResponse({ ...response, body: writeXml(xml.schemas, schema, body) }, "text");
  written.headers.set("content-type", isXmlType(accept) ? accept! : "application/xml");
  return written;
}
