/**
 * A lean path through Connect, straight from HTTP/2 streams. Connect's Node adapter would load zlib, HTTP/1 and two more
 * protocols at each start, and take each call through a pipeline made for request streams, which this protocol lacks.
 */
import { Buffer } from "node:buffer";
import type { IncomingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { create, type DescMethod, type DescService, fromBinary, type Message, toBinary } from "@bufbuild/protobuf";
import {
  Code,
  ConnectError,
  type ContextValues,
  createHandlerContext,
  type MethodImplSpec,
  type ServiceImpl,
} from "@connectrpc/connect";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { contentTypeProto } from "@connectrpc/connect/protocol-grpc";

/** The flag byte and the length that precede each message. */
const ENVELOPE_HEAD = 5;

/** The flag byte of a plain message. */
const UNCOMPRESSED = 0;

/** The implemented methods, by request path. */
export type Routes = Map<string, MethodImplSpec>;

/** Adds the methods of `service` that `implementation` has. */
export function addService<Service extends DescService>(
  routes: Routes,
  service: Service,
  implementation: Partial<ServiceImpl<Service>>,
): void {
  for (const method of service.methods) {
    const handler = Reflect.get(implementation, method.localName);
    if (!handler) continue;
    const spec = { kind: method.methodKind, method, impl: handler } as MethodImplSpec;
    routes.set(`/${service.typeName}/${method.name}`, spec);
  }
}

function isOnePlainMessage(body: Buffer): boolean {
  if (body.length < ENVELOPE_HEAD) return false;
  const flags = body[0];
  const size = body.readUInt32BE(1);
  return flags === UNCOMPRESSED && size === body.length - ENVELOPE_HEAD;
}

function decodeRequest(method: DescMethod, body: Buffer): Message {
  if (!isOnePlainMessage(body)) throw new ConnectError("expected one uncompressed message", Code.Internal);
  return fromBinary(method.input, body.subarray(ENVELOPE_HEAD));
}

function encodeResponse(method: DescMethod, response: Record<string, unknown>): Uint8Array {
  // `create` copies only the fields that it knows, and schemas that were encoded beforehand are in `$unknown`.
  const message = Object.assign(create(method.output, response), { $unknown: response.$unknown });
  return encodeEnvelope(UNCOMPRESSED, toBinary(method.output, message));
}

function errorTrailers(thrown: unknown): Record<string, string> {
  const { code, rawMessage } = ConnectError.from(thrown, Code.Internal);
  return { "grpc-status": String(code), "grpc-message": encodeURIComponent(rawMessage.toWellFormed()) };
}

async function respond(
  stream: ServerHttp2Stream,
  url: string,
  spec: MethodImplSpec | undefined,
  body: Buffer,
  contextValues: ContextValues,
): Promise<void> {
  let trailers: Record<string, string> = { "grpc-status": "0" };
  stream.respond({ ":status": 200, "content-type": contentTypeProto }, { waitForTrailers: true });
  stream.once("wantTrailers", () => stream.sendTrailers(trailers));
  let last: Uint8Array | undefined;
  try {
    if (spec?.kind !== "unary" && spec?.kind !== "server_streaming") {
      throw new ConnectError(`${url} is not served`, Code.Unimplemented);
    }
    const { method } = spec;
    const context = createHandlerContext({
      service: method.parent,
      method,
      protocolName: "grpc",
      requestMethod: "POST",
      url,
      contextValues,
    });
    const request = decodeRequest(method, body);
    if (spec.kind === "unary") {
      last = encodeResponse(method, await spec.impl(request, context));
    } else {
      stream.once("close", () => context.abort());
      for await (const response of spec.impl(request, context)) {
        if (stream.writable) stream.write(encodeResponse(method, response));
      }
    }
  } catch (thrown) {
    trailers = errorTrailers(thrown);
  }
  if (stream.writable) stream.end(last);
}

/** Serves one call. A method that `routes` lacks is unimplemented. Messages may be of any size. */
export function serveCall(
  routes: Routes,
  stream: ServerHttp2Stream,
  headers: IncomingHttpHeaders,
  values: ContextValues,
): void {
  const url = headers[":path"] ?? "";
  const chunks: Buffer[] = [];
  // A stream fails when the client goes away, and then nobody is left to tell.
  stream.on("error", () => {});
  stream.on("data", (chunk: Buffer) => chunks.push(chunk));
  stream.once("end", () => {
    if (stream.writable && !stream.destroyed) respond(stream, url, routes.get(url), Buffer.concat(chunks), values);
  });
}
