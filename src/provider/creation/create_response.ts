/** All that the response to a create step says of the new object, whether or not the document declares it. Pure. */
import { type ApiResponse, CallError } from "../../api/call.ts";
import { isJsonObject, type Json, tryParseJson } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { asScalar } from "../compare/equivalence.ts";
import { ACCEPTED } from "../steps/job.ts";
import { squashed } from "../steps/own_key.ts";

/** How many objects may stand around a key, as two do in `{"result": {"thing": {"id": 1}}}`. */
const DEEPEST_ENVELOPE = 2;

/** A body that could be a key. A message has spaces, and a page has tags. */
const BARE_KEY = /^[^\s<>{}[\]"]{1,200}$/;

/** The squashed names of the fields in which an object gives its own URL. */
const OWN_URL_NAMES = ["self", "selflink", "selfurl", "uri", "resourceuri", "href", "url", "location", "odataid"];

/** A string or a number in a body. */
export interface Leaf {
  /** The property names that lead to it. */
  path: string[];
  text: string;
}

/** A response to a create step. */
export interface CreateResponse {
  step: Step;
  response: ApiResponse;
  /** The request is still being worked on, so the response may describe a job. */
  isPending: boolean;
  json: Json | undefined;
  /** The body, when it is one word or one number. */
  bare: string | undefined;
  /** The object's own key, as a job names it. No read can prove it while the job has yet to make the object. */
  named?: { text: string; isProvable: boolean };
  /** The shallowest come first. */
  leaves: Leaf[];
  /** The URLs in headers. */
  locations: URL[];
  /** The URLs in the body that may be the object's own. */
  links: URL[];
}

/** `value` as text, if it is a number or a string that is not empty. */
export function keyText(value: unknown): string | undefined {
  if (typeof value === "boolean") return undefined;
  const text = asScalar({ kind: "string" }, value);
  return typeof text === "string" && text !== "" ? text : undefined;
}

function jsonOf(response: ApiResponse): Json | undefined {
  // An operation that declares text gets its JSON as a string.
  const text = response.text?.();
  if (text !== undefined) return tryParseJson(text);
  try {
    return response.body();
  } catch (error) {
    if (error instanceof CallError) return response.fragment;
    throw error;
  }
}

function bareOf(response: ApiResponse, json: Json | undefined): string | undefined {
  if (json === null || typeof json === "boolean") return undefined;
  // A list of one id, from an API that could make several.
  if (Array.isArray(json)) return json.length === 1 ? keyText(json[0]) : undefined;
  // The text itself is used, since `1e5` is also a number.
  const text = typeof json === "string" ? json : response.text?.()?.trim() ?? keyText(json);
  return text !== undefined && BARE_KEY.test(text) ? text : undefined;
}

function leavesOf(json: Json | undefined, path: string[]): Leaf[] {
  if (Array.isArray(json)) {
    // JSON that lists its links gives each a relation.
    const own = json.find((item) => isJsonObject(item) && item.rel === "self");
    if (own) return leavesOf(own, path);
    // Of several items, none is known to be ours.
    return json.length === 1 ? leavesOf(json[0], path) : [];
  }
  if (isJsonObject(json)) {
    if (path.length > DEEPEST_ENVELOPE) return [];
    return Object.entries(json).flatMap(([name, item]) => leavesOf(item, [...path, name]));
  }
  const text = keyText(json);
  return text === undefined || path.length === 0 ? [] : [{ path, text }];
}

function isOwnUrl({ path, text }: Leaf): boolean {
  const name = path[path.length - 1];
  return text.includes("/") && (name === "@id" || OWN_URL_NAMES.includes(squashed(name)));
}

/** What `response`, a success of `step`, says. */
export function answerOf(step: Step, response: ApiResponse): CreateResponse {
  const { headers, seeOther, status } = response;
  // A hand-written step has no URL, and the base only lets a relative one parse.
  const parse = (text: string | null | undefined): URL[] => {
    const url = text ? URL.parse(text, response.url || "http://localhost") : null;
    return url ? [url] : [];
  };
  const json = jsonOf(response);
  const bare = bareOf(response, json);
  const leaves = leavesOf(json, []).sort((a, b) => a.path.length - b.path.length);
  const links = [...leaves.filter(isOwnUrl).map(({ text }) => text), ...bare?.includes("/") ? [bare] : []];
  return {
    step,
    response,
    isPending: status === ACCEPTED,
    json,
    bare,
    leaves,
    locations: [seeOther, headers.get("location"), headers.get("content-location")].flatMap(parse),
    links: links.flatMap(parse),
  };
}
