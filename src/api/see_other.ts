/** A write that is answered with 303, See Other: it was carried out, and its result is at another URL. */
import { type ApiResponse, CallError, isSuccess } from "./call.ts";
import { type Expected, isUnexpectedHtml, loadReaderFor, responseOf, responseOfDeletePage } from "./response.ts";
import type { PreparedCall } from "./transport/prepared_call.ts";
import { followLink, resultUrlOf } from "./transport/redirect.ts";
import type { Delivered, Transport } from "./transport/transport.ts";
import { withoutDowngrade } from "./url.ts";

const NO_CONTENT = 204;

/** The headers that describe a body or a condition of the write, and would mislead on another message. */
const WRITE_HEADER = /^(content|if)-/;

/** What a write's result is fetched with. */
interface Write {
  transport: Transport;
  call: PreparedCall;
  expected: Expected;
}

function lastingHeaders(headers: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries([...headers].filter(([name]) => !WRITE_HEADER.test(name)));
}

/** The whole, successful response to a GET of `url`; `undefined` when there is none. */
async function fetchResult({ transport, call }: Write, url: URL): Promise<Delivered | undefined> {
  const headers = lastingHeaders(Object.entries(call.request.headers));
  const followed = followLink({ url: call.request.url, method: "GET", headers }, url.href, call.credentials);
  if ("refusal" in followed) return undefined;
  try {
    const result = await transport.deliver({ ...call, request: followed.request, label: `GET ${url.pathname}` });
    return isSuccess(result.response.status) && result.fault === undefined ? result : undefined;
  } catch (error) {
    if (error instanceof CallError) return undefined;
    throw error;
  }
}

function withoutBody({ request, response, describe }: Delivered): ApiResponse {
  const headers = new Headers(lastingHeaders(response.headers));
  return { status: NO_CONTENT, url: request.url.href, headers, body: () => undefined, describe };
}

/** Whether a DELETE itself got an HTML page. One that a redirect led to is how a proxy asks for a sign-in. */
function isDeletePage(delivered: Delivered, { call: { request }, expected }: Write): boolean {
  const wasRedirected = delivered.request.url.pathname !== request.url.pathname;
  return request.method === "DELETE" && !wasRedirected && isUnexpectedHtml(expected, delivered);
}

/**
 * What a call gives for `delivered`. After a 303 to a write that is the response to a GET of the result, or a success
 * without a body when the GET fails: the write is never repeated or taken for failed on that account.
 */
export async function finalResponse(delivered: Delivered, write: Write): Promise<ApiResponse> {
  const { call, expected } = write;
  await loadReaderFor(expected, delivered);
  if (isDeletePage(delivered, write)) return responseOfDeletePage(delivered);
  const url = resultUrlOf(delivered.request, delivered.response);
  if (!url) return responseOf(expected, delivered);
  const seeOther = url.href;
  const result = await fetchResult(write, new URL(withoutDowngrade(seeOther, delivered.request.url.href)));
  if (!result) return { ...withoutBody(delivered), seeOther };
  if (isUnexpectedHtml(expected, result)) {
    // A proxy sends the browser to its sign-in page with a 303 too. Other writes are read back, but a delete is not.
    if (call.request.method !== "DELETE") return { ...withoutBody(delivered), seeOther };
    throw new CallError(`${call.label} answered 303, which led to an HTML page. ${result.describe()}`, { sent: true });
  }
  const response = responseOf(expected, result);
  // The headers of the write may name the new object.
  const headers = new Headers({
    ...lastingHeaders(delivered.response.headers),
    ...Object.fromEntries(response.headers),
  });
  return { ...response, headers, seeOther };
}
