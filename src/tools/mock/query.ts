/** Serves a step outside any resource's lifecycle: with the objects created at its path, else with made-up values. */
import { rootFields } from "../../model/step.ts";
import { envelopeOf } from "./envelope.ts";
import type { MockRequest, MockResponse } from "./http.ts";
import { isUnder } from "./keys.ts";
import type { Layout } from "./layout.ts";
import { listsEntities } from "./mappings.ts";
import type { Stored } from "./object.ts";
import { isSamePath, segmentsOf } from "./paths.ts";
import { markReady } from "./polling.ts";
import { bodyOf, checkRequest, parametersOf } from "./request.ts";
import { type Content, responseTo } from "./response.ts";
import type { Match, Route } from "./routes.ts";
import type { Views } from "./views.ts";
import { objectIn } from "./write.ts";

/** Whether `route` lists the objects of the resource `typeName`, whose create has the path `created`. */
export function listsObjectsOf(route: Route, typeName: string, created: string): boolean {
  if (route.phase === "list" && route.typeName === typeName) return true;
  return isSamePath(segmentsOf(route.endpoint.path), segmentsOf(created));
}

/** Whether `request` asks for what follows the first page, which has everything. */
export function isLaterPage({ step: { paging } }: Route, request: MockRequest): boolean {
  if (!paging?.position) return false;
  const { name, in: location } = paging.position;
  const position = location === "body" ? objectIn(request.body, [])[name] : request.parameter(name, location);
  if (paging.kind === "cursor") return Boolean(position);
  return Number(position) > (paging.kind === "page" ? 1 : 0);
}

/** The response that lists those of `objects`, all of `layouts`, which lie under the path of `match`. */
export function listResponse(
  match: Match,
  request: MockRequest,
  { layouts, objects }: { layouts: Layout[]; objects: Stored[] },
  views: Views,
): MockResponse {
  checkRequest(match, request);
  const { route } = match;
  const listed = isLaterPage(route, request) ? [] : objects.filter((object) => isUnder(object, object.layout, match));
  const names = new Set(layouts.flatMap((layout) => [...layout.names]));
  const content: Content = {
    views: listed.map((object) => views.of(object)),
    blank: views.loose(request.url.pathname),
    envelopeOf: (schema) => envelopeOf(schema, names, true),
  };
  return markReady(responseTo(route, content), route);
}

/** A response about something that the mock does not hold. It repeats what `request` says, and makes up the rest. */
export function madeUpResponse(match: Match, request: MockRequest, views: Views): MockResponse {
  checkRequest(match, request);
  const { route } = match;
  const sent = { ...parametersOf(match, request, ["path", "query"]), ...objectIn(bodyOf(route, request), []) };
  const bindings = Object.values(route.step.responses).filter((binding) => binding !== null);
  const names = new Set(bindings.flatMap(rootFields).map(({ field }) => field.wire));
  const view = views.loose(request.url.pathname, sent);
  const content: Content = {
    views: isLaterPage(route, request) ? [] : [view],
    blank: view,
    envelopeOf: (schema) => envelopeOf(schema, names, listsEntities(route.step)),
  };
  return markReady(responseTo(route, content), route);
}
