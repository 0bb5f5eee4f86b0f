/** The state of the mock, and how each request changes it. */
import { own } from "../../base/json.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { isAnyIdentifier } from "../../model/identifier.ts";
import type { Model, Step } from "../../model/model.ts";
import { changeIn, createdJson } from "./change.ts";
import { PassingConflicts } from "./conflicts.ts";
import { followRename, issueKeys, keyNames, noteKnown, takeParameters } from "./create.ts";
import type { ApiDocument } from "./document.ts";
import { withElements } from "./elements.ts";
import { goneResponse, hasGoneHabit, missingResponse } from "./gone.ts";
import { ACCEPTED, CONFLICT, type MockRequest, type MockResponse, Refusal } from "./http.ts";
import { isUndescribed, jobOf, Jobs, type Write } from "./jobs.ts";
import { addressOf, findObject, isUnder, keyText, locationOf, namesOneObject } from "./keys.ts";
import { Layout } from "./layout.ts";
import { listsEntities } from "./mappings.ts";
import type { Stored } from "./object.ts";
import { isSamePath } from "./paths.ts";
import { isLaterPage, listResponse, listsObjectsOf, madeUpResponse } from "./query.ts";
import { checkReferences } from "./references.ts";
import { bodyOf, checkRequest, parametersOf, requestFault } from "./request.ts";
import { Revisions } from "./revisions.ts";
import type { Match, Route } from "./routes.ts";
import { withoutUndeclared, withUndeclared } from "./undeclared.ts";
import { fit } from "./variants.ts";
import { partName, Views } from "./views.ts";
import { objectIn } from "./write.ts";

/** A request, and the object that it is about. */
interface Hit {
  match: Match;
  object: Stored;
}

/** The objects of every resource of a model. */
export class Store {
  readonly #views = new Views();
  readonly jobs = new Jobs(this.#views);
  readonly #layouts = new Map<string, Layout>();
  /** Oldest first. */
  #objects: Stored[] = [];
  /** Those of which a read still tells. */
  readonly #deleted: Stored[] = [];
  /** Objects whose delete has been accepted. Each goes after its next read. */
  readonly #lingering = new WeakSet<Stored>();
  readonly #revisions = new Revisions();
  readonly #conflicts = new PassingConflicts();
  #serial = 0;

  constructor(private readonly model: Model, private readonly document: ApiDocument) {}

  /** Carries out a request, which is one of `matches`. There must be at least one. Throws a `Refusal`. */
  handle(matches: Match[], request: MockRequest): MockResponse {
    const ofResources = matches.filter(({ route }) => route.phase !== "other" && route.phase !== "list");
    if (ofResources.length === 0) return this.#query(matches[0], request);
    const creations = ofResources.filter(isCreation);
    const later = ofResources.filter((match) => !isCreation(match));

    // One operation may both create and update, as `PUT /things/{name}` does. An object that exists decides.
    const hit = this.#find(this.#objects, later, request, creations.length > 0);
    if (hit) return this.#applyTo(hit, request);
    if (creations.length > 0) return this.#create(likeliestCreation(creations, request), request);
    const deleted = this.#find(this.#deleted, later.filter(isFirstRead), request, false);
    const aboutDeleted = deleted && goneResponse(deleted.match.route, deleted.object, this.#views);
    return aboutDeleted ?? this.#withoutObject(later[0], request);
  }

  /** It is worked out on first use, since a document may have hundreds of resources. */
  #layoutOf(typeName: string): Layout {
    const { model, document } = this;
    const layout = this.#layouts.get(typeName) ??
      new Layout(model.resources[typeName], document.endpoints, (step) => document.endpointFor(model, typeName, step));
    this.#layouts.set(typeName, layout);
    return layout;
  }

  /** The object that one of `matches` is about. Resources that are created at one path share their objects. */
  #find(objects: Stored[], matches: Match[], request: MockRequest, mayCreate: boolean): Hit | undefined {
    const hits = matches.flatMap((match) => {
      const layout = this.#layoutOf(match.route.typeName);
      if (layout.isElsewhere(match.route, match.route.phase)) return [];
      const siblings = objects.filter((object) => isSamePath(object.layout.created, layout.created));
      const candidates = mayCreate ? upsertable(siblings, layout, match, request) : siblings;
      const object = findObject(candidates, layout, match, request);
      return object ? [{ match, object, isOwn: object.layout === layout }] : [];
    });
    return hits.find(({ isOwn }) => isOwn) ?? hits.at(0);
  }

  #create(match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const layout = this.#layoutOf(route.typeName);
    checkRequest(match, request);
    this.#conflicts.check(route);

    const parameters = parametersOf(match, request, ["path", "query", "header"]);
    const keys = keyNames(layout);
    const object: Stored = {
      layout,
      serial: ++this.#serial,
      json: {},
      parts: new Map(),
      parameters,
      keys,
      issued: new Set(),
      known: {},
    };
    object.json = createdJson(route, request, object);
    takeParameters(object, route, parametersOf(match, request, ["path", "query"]), sentIn(layout, route, request));
    issueKeys(object, this.#views);
    noteKnown(object, this.#views);

    const { membership } = layout.resource;
    const namesake = (): Stored | undefined => {
      const address = addressOf(object);
      const found = this.#objects.find((one) => one.layout === layout && addressOf(one) === address);
      if (address === undefined || !found) return undefined;
      if (!membership && route.endpoint.method === "POST") throw new Refusal(CONFLICT, "It exists already.");
      return found;
    };
    const stored = namesake()?.json;
    if (membership) object.json = withElements(membership, { layout, route, request }, stored, object.json);
    this.#revisions.advance(object);

    const work = (): void => {
      // While a job was pending, another may have made the object.
      const replaced = namesake();
      this.#objects = [...this.#objects.filter((one) => one !== replaced), object];
    };
    const response = this.#carryOut({ match, request, layout, object, work });
    return membership || jobOf(route.step) ? response : { ...response, location: locationOf(object) };
  }

  /** Reads, updates or deletes an object. */
  #applyTo({ match, object }: Hit, received: MockRequest): MockResponse {
    const { route } = match;
    const { step, phase } = route;
    const layout = this.#layoutOf(route.typeName);
    const { resource } = layout;
    if (phase === "read" || !isWrite(step)) return this.#read({ match, object }, received);

    this.#revisions.check(step, received, object);
    const request = withoutUndeclared(resource, step, received);
    checkRequest(match, request);
    checkReferences(step, request);
    // A write that cannot be made is refused now, and not by its job.
    if (phase !== "delete") changeIn(route, layout, request, object);
    this.#conflicts.check(route);

    // The steps before the last write still need the object.
    const isLast = phase === "delete" && step === resource.delete.findLast(isWrite);
    const removes = isLast && !resource.membership && layout.removes(route);
    if (removes && lingers(step)) {
      this.#lingering.add(object);
      return this.#views.response(route, layout, [this.#views.of(object)], { status: ACCEPTED });
    }
    const work = (): void => removes ? this.#remove(object) : this.#change({ match, object }, request);
    return this.#carryOut({ match, request, layout, object, work });
  }

  #change({ match, object }: Hit, request: MockRequest): void {
    const { route } = match;
    const layout = this.#layoutOf(route.typeName);
    const { membership } = layout.resource;
    const before = object.json;
    if (route.phase !== "delete") {
      const { json, part } = changeIn(route, layout, request, object);
      object.json = json;
      object.parts.set(partName(layout, route), part);
      takeParameters(object, route, parametersOf(match, request, ["query"]), sentIn(layout, route, request));
      followRename(object, before);
    } else if (membership) {
      object.json = withElements(membership, { layout, route, request }, before, before);
    }
    this.#revisions.advance(object);
    noteKnown(object, this.#views);
  }

  /** Does the work of `write` now, or leaves it to a job. */
  #carryOut(write: Write): MockResponse {
    const { match: { route }, layout, object } = write;
    const job = jobOf(route.step);
    if (job) return this.jobs.start(job, write);
    write.work();
    const response = this.#views.response(route, layout, [this.#views.at(object, layout, route)]);
    return { ...response, headers: this.#revisions.headersOf(object) };
  }

  #read({ match, object }: Hit, request: MockRequest): MockResponse {
    const { route } = match;
    const layout = this.#layoutOf(route.typeName);
    checkRequest(match, request);
    const isList = listsEntities(route.step) && !namesOneObject(layout, match, request);
    const isSibling = (one: Stored): boolean =>
      isSamePath(one.layout.created, layout.created) && isUnder(one, layout, match);
    const objects = isList ? this.#objects.filter(isSibling) : [object];
    for (const one of objects) if (this.#lingering.delete(one)) this.#remove(one);

    const views = isLaterPage(route, request) ? [] : objects.map((one) => this.#views.at(one, layout, route));
    const response = withUndeclared(this.#views.response(route, layout, views), route);
    return { ...response, headers: this.#revisions.headersOf(object) };
  }

  #remove(object: Stored): void {
    // Two jobs may delete one object.
    if (!this.#objects.includes(object)) return;
    this.#objects = this.#objects.filter((one) => one !== object);
    if (hasGoneHabit(object.layout.resource)) this.#deleted.push(object);
  }

  /** The response of a resource's step that finds no object. */
  #withoutObject(match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const layout = this.#layoutOf(route.typeName);
    if (layout.wayOf(route).own !== undefined || route.endpoint.path.endsWith("}")) return missingResponse();
    // Such a path leads to something that is always there, and that is none of the resource's objects.
    if (layout.isElsewhere(route, route.phase)) return madeUpResponse(match, request, this.#views);
    if (route.phase !== "read" || !listsEntities(route.step)) return missingResponse();
    checkRequest(match, request);
    return this.#views.response(route, layout, []);
  }

  #query(match: Match, request: MockRequest): MockResponse {
    const layouts = Object.entries(this.model.resources)
      .filter(([typeName, { create }]) => listsObjectsOf(match.route, typeName, create[0].operation.path))
      .map(([typeName]) => this.#layoutOf(typeName));
    if (layouts.length === 0) return madeUpResponse(match, request, this.#views);
    const objects = this.#objects.filter(({ layout }) => layouts.includes(layout));
    return listResponse(match, request, { layouts, objects }, this.#views);
  }
}

function isCreation({ route }: Match): boolean {
  return route.phase === "create" && route.isFirstOfPhase;
}

function isFirstRead({ route }: Match): boolean {
  return route.phase === "read" && route.isFirstOfPhase;
}

function isWrite(step: Step): boolean {
  return step.operation.method !== "GET";
}

/** The object in the body of `request`. */
function sentIn(layout: Layout, route: Route, request: MockRequest): Stored["json"] {
  return objectIn(request.body, layout.requestEnvelope(route).path);
}

/** Whether the delete `step` answers 202 without a job, so that only reads of the object tell when it is done. */
function lingers({ waitsUntilGone, responses, job }: Step): boolean {
  return Boolean(waitsUntilGone) && String(ACCEPTED) in responses && (!job || isUndescribed(job));
}

/** Those of `objects` that a request may update, where its operation also creates. */
function upsertable(objects: Stored[], layout: Layout, match: Match, request: MockRequest): Stored[] {
  const hasOwnKey = layout.address !== undefined && layout.wayOf(layout.address).own !== undefined;
  if (!hasOwnKey || namesOneObject(layout, match, request)) return objects;
  const { route } = match;
  if (route.endpoint.method === "POST" && layout.hasOwnUpdate) return [];
  // The request does not name an object, so there is one for whatever the ids that it requires refer to.
  const { schema } = layout.requestEnvelope(route);
  const ids = Object.entries(sentIn(layout, route, request))
    .filter(([name]) => schema.requires(name) && isAnyIdentifier(snakeCase(name)));
  return objects.filter(({ json }) => ids.every(([name, value]) => keyText(own(json, name)) === keyText(value)));
}

/** Several resources may be created at one path, and differ in the schemas of their bodies. */
function likeliestCreation(matches: Match[], request: MockRequest): Match {
  if (matches.length === 1) return matches[0];
  const valid = matches.filter((match) => requestFault(match, request) === undefined);
  const fitOf = ({ route }: Match): number =>
    route.endpoint.body ? fit(route.endpoint.body.schema, bodyOf(route, request) ?? null) : 0;
  const scored = (valid.length > 0 ? valid : matches).map((match) => ({ match, fit: fitOf(match) }));
  return scored.reduce((best, one) => one.fit > best.fit ? one : best).match;
}
