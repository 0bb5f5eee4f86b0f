/** The state of the mock, and how each request changes it. */
import type { Json } from "../../base/json.ts";
import {
  type Attribute,
  attributeAt,
  isCollection,
  isConfigurable,
  nestedObject,
  type Type,
} from "../../model/attribute.ts";
import type { Variant } from "../../model/mapping.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import { inputFields, rootFields } from "../../model/step.ts";
import { memberAt, type ValueObject } from "../../model/value.ts";
import { pathTemplateOf } from "../../provider/keys.ts";
import { bestVariants } from "../../provider/mapping/variant.ts";
import { goneMarksOf, liveType } from "../sample/habits.ts";
import { PassingConflicts } from "./conflicts.ts";
import { withAdded, withRemoved } from "./elements.ts";
import { goneResponse, hasGoneHabit, missingResponse } from "./gone.ts";
import { ACCEPTED, CONFLICT, type MockRequest, type MockResponse, Refusal } from "./http.ts";
import { isUndescribed, jobOf, Jobs, type Write } from "./jobs.ts";
import { hasKeys, keysOf, keyText, locationOf, type ValueAtPath, withValues } from "./keys.ts";
import { asListed } from "./listed.ts";
import { listsEntities } from "./mappings.ts";
import { wholeBody } from "./partial_updates.ts";
import { checkReferences, withFilledReferences } from "./references.ts";
import { readRequest } from "./request.ts";
import { writeResponse } from "./response.ts";
import { Revisions } from "./revisions.ts";
import { endsInParameter, type Match, type Route, stepsOf } from "./routes.ts";
import { ServerValues } from "./server_values.ts";
import { checkKeepsUndeclared, withUndeclared } from "./undeclared.ts";
import { type WriteMode, writtenObject } from "./write.ts";

/** The objects of every resource of a model. */
export class Store {
  readonly jobs = new Jobs();
  readonly #resources: Model["resources"];
  /** By type name, oldest first. */
  readonly #objects = new Map<string, ValueObject[]>();
  /** By type name, where a read still tells of them. */
  readonly #deleted = new Map<string, ValueObject[]>();
  /** Objects whose delete has been accepted. Each goes after its next read. */
  readonly #lingering = new WeakSet<ValueObject>();
  readonly #serverValues = new ServerValues();
  readonly #revisions = new Revisions();
  readonly #conflicts = new PassingConflicts();

  constructor(model: Model) {
    this.#resources = model.resources;
  }

  /** Carries out a request, which is one of `matches`. There must be at least one. Throws a `Refusal`. */
  handle(matches: Match[], request: MockRequest): MockResponse {
    const ofResources = matches.filter(({ route }) => route.phase !== "other" && route.phase !== "list");
    if (ofResources.length === 0) return this.#query(matches[0], request);

    // One operation may both create and update, as `PUT /things/{name}` does. An object that exists decides.
    for (const match of ofResources.filter((match) => !isCreation(match))) {
      const keys = keysOf(match, request);
      const object = this.#objectsOf(match.route.typeName).findLast((object) => hasKeys(object, keys));
      if (object) return this.#applyTo(object, match, request);
    }
    const creations = ofResources.filter(isCreation);
    if (creations.length > 0) return this.#create(likeliestCreation(creations, request.body), request);
    const aboutDeleted = ofResources.map((match) => this.#readDeleted(match, request)).find(Boolean);
    return aboutDeleted ?? responseWithoutObject(ofResources[0].route);
  }

  #objectsOf(typeName: string): ValueObject[] {
    const objects = this.#objects.get(typeName) ?? [];
    this.#objects.set(typeName, objects);
    return objects;
  }

  #complete(resource: Resource, object: ValueObject): ValueObject {
    const inputs = stepsOf(resource).flatMap(inputFields);
    // The provider could not make its later requests without these.
    const needed = inputs.filter(({ field }) => field.required && !field.nullable).map(({ path }) => path[0]);
    // Any value in one of these would mean that the object is gone.
    const withheld = goneMarksOf(resource).filter(({ values }) => !values).map(({ attribute }) => attribute);
    return this.#serverValues.complete(liveType(resource), object, { needed, withheld });
  }

  #create(match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const resource = this.#resources[route.typeName];
    const sent = withFilledReferences(resource, withValues(readRequest(route, request), keysOf(match, request)));
    this.#conflicts.check(route);
    let object = this.#complete(resource, writtenObject(resource.type, null, sent, "merge"));

    const objects = this.#objectsOf(route.typeName);
    const { membership } = resource;
    const indexToReplace = (): number => {
      // A collection without keys is the only one.
      if (membership && resource.keys.length === 0) return objects.length - 1;
      const index = indexOfSameKeys(objects, object, resource);
      const isDuplicate = index !== -1 && !membership && route.step.operation.method === "POST";
      if (isDuplicate) throw new Refusal(CONFLICT, "It exists already.");
      return index;
    };
    const stored = objects[indexToReplace()] ?? null;
    if (membership) object = withAdded(resource, membership, stored, object);
    this.#revisions.advance(resource, object);

    const work = (): void => {
      // While a job was pending, another may have made the object.
      const index = indexToReplace();
      objects[index === -1 ? objects.length : index] = object;
    };
    const response = this.#carryOut({ match, request, resource, object, work });
    return membership || jobOf(route.step) ? response : { ...response, location: locationOf(resource, object) };
  }

  /** Reads, updates or deletes `object`. */
  #applyTo(object: ValueObject, match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const { step, phase, typeName } = route;
    const resource = this.#resources[typeName];
    if (phase === "read" || !isWrite(step)) return this.#read(object, route, request);

    this.#revisions.check(resource, step, request, object);
    checkKeepsUndeclared(resource, step, request);
    checkReferences(step, request);
    const { sent, mode } = changeIn(route, request, object);
    this.#conflicts.check(route);

    // The steps before the last write still need the object.
    const removes = phase === "delete" && !resource.membership && step === resource.delete.findLast(isWrite);
    if (removes && lingers(step)) {
      this.#lingering.add(object);
      return writeResponse(route, [object], { status: ACCEPTED });
    }
    const work = (): void => {
      if (removes) return this.#remove(typeName, object);
      if (phase !== "delete") {
        const written = updated(object, { sent: withFilledReferences(resource, sent), mode }, step, resource);
        Object.assign(object, this.#complete(resource, written));
      } else if (resource.membership) {
        Object.assign(object, withRemoved(resource, resource.membership, object, sent));
      }
      this.#revisions.advance(resource, object);
    };
    return this.#carryOut({ match, request, resource, object, work });
  }

  /** Does the work of `write` now, or leaves it to a job. */
  #carryOut(write: Write): MockResponse {
    const { match: { route }, resource, object } = write;
    const job = jobOf(route.step);
    if (job) return this.jobs.start(job, write);
    write.work();
    return { ...writeResponse(route, [object]), headers: this.#revisions.headersOf(resource, object) };
  }

  #read(object: ValueObject, route: Route, request: MockRequest): MockResponse {
    // The request is read so that a bad one is refused, although its values are not used.
    readRequest(route, request);
    if (this.#lingering.delete(object)) this.#remove(route.typeName, object);
    const headers = this.#revisions.headersOf(this.#resources[route.typeName], object);
    return { ...withUndeclared(writeResponse(route, [object]), route), headers };
  }

  #remove(typeName: string, object: ValueObject): void {
    const objects = this.#objectsOf(typeName);
    // Two jobs may delete one object.
    if (!objects.includes(object)) return;
    objects.splice(objects.indexOf(object), 1);
    if (!hasGoneHabit(this.#resources[typeName])) return;
    this.#deleted.set(typeName, [...this.#deleted.get(typeName) ?? [], object]);
  }

  /** The response to a read of a deleted object, where it differs from that for one which never was. */
  #readDeleted(match: Match, request: MockRequest): MockResponse | undefined {
    const { route } = match;
    if (route.phase !== "read" || !route.isFirstOfPhase) return undefined;
    const keys = keysOf(match, request);
    const object = this.#deleted.get(route.typeName)?.findLast((one) => hasKeys(one, keys));
    return object && goneResponse(this.#resources[route.typeName], route, object);
  }

  /** Serves a step outside any resource's lifecycle: with the objects created at its path, else with made-up values. */
  #query(match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const { type } = route.entity;
    const sent = readRequest(route, request);
    const keys = keysOf(match, request);
    const results = type.attributes.find(holdsResults);
    const isEntityListed = listsEntities(route.step);
    const itemType = results && !isEntityListed ? nestedObject(results.type) : type;
    const created = this.#createdAt(route.step, keys, itemType ?? type);
    if (created && isEntityListed) return writeResponse(route, created);

    const ownKeys = keys.filter(({ path }) => attributeAt(type, path));
    const object = this.#serverValues.complete(type, withValues(sent, ownKeys));
    if (created && results) object[results.name] = created;
    return writeResponse(route, [object]);
  }

  /**
   * The objects under `parents` that were created at the path of `step`, in the form of `type`. `undefined` when no
   * resource is created there.
   */
  #createdAt(step: Step, parents: ValueAtPath[], type: Type): ValueObject[] | undefined {
    const owners = Object.entries(this.#resources).filter(([, { create }]) =>
      pathTemplateOf(create[0]) === pathTemplateOf(step)
    );
    if (owners.length === 0) return undefined;
    return owners.flatMap(([typeName, resource]) => {
      const objects = this.#objectsOf(typeName).filter((object) => isUnder(parents, object, resource));
      return objects.map((object) => asListed(resource.type, type, object) as ValueObject);
    });
  }
}

function isCreation({ route }: Match): boolean {
  return route.phase === "create" && route.isFirstOfPhase;
}

function isWrite(step: Step): boolean {
  return step.operation.method !== "GET";
}

/** Whether the delete `step` answers 202 without a job, so that only reads of the object tell when it is done. */
function lingers({ waitsUntilGone, responses, job }: Step): boolean {
  return Boolean(waitsUntilGone) && String(ACCEPTED) in responses && (!job || isUndescribed(job));
}

/** Several resources may be created at one path, and differ in the constants of their bodies. */
function likeliestCreation(matches: Match[], body: Json | undefined): Match {
  if (matches.length === 1) return matches[0];
  const variants = matches.flatMap(({ route: { step, typeName } }): Variant[] =>
    step.body ? [{ attribute: typeName, mapping: step.body.mapping }] : []
  );
  const best = bestVariants({ kind: "union", variants }, body ?? null).at(0);
  return matches.find(({ route }) => route.typeName === best?.attribute) ?? matches[0];
}

/** A resource that is read from its collection finds that empty. Any other step finds nothing. */
function responseWithoutObject(route: Route): MockResponse {
  const readsCollection = route.phase === "read" && listsEntities(route.step) && !endsInParameter(route.step);
  if (readsCollection) return writeResponse(route, []);
  return missingResponse();
}

/** The index of the one of `objects` that has the keys of `object`, or -1. */
function indexOfSameKeys(objects: ValueObject[], object: ValueObject, resource: Resource): number {
  if (resource.keys.length === 0) return -1;
  const keys = resource.keys.map(({ path }): ValueAtPath => ({ path, value: memberAt(object, path) }));
  return objects.findIndex((other) => hasKeys(other, keys));
}

/** What a write asks for. */
interface Change {
  sent: ValueObject;
  mode: WriteMode;
}

/** The change that `request` makes to `object`. Throws a `Refusal`. */
function changeIn(route: Route, request: MockRequest, object: ValueObject): Change {
  const { operation, onlyChanged, jsonPatch } = route.step;
  const body = wholeBody(route, request, object);
  // A patch is held to the document by its result, and any other body as it came.
  const sent = readRequest(route, jsonPatch ? { ...request, body } : request);
  if (body === undefined) return { sent, mode: operation.method === "PUT" && !onlyChanged ? "replace" : "merge" };
  return { sent: readRequest(route, { ...request, body }, { isLenient: true }), mode: "replace" };
}

function updated(object: ValueObject, { sent, mode }: Change, step: Step, resource: Resource): ValueObject {
  const result = writtenObject(resource.type, object, sent, mode);
  // An update may have several steps. None clears an attribute that its own body has no field for.
  const bodyFields = step.body ? rootFields(step.body) : [];
  const inBody = new Set(bodyFields.map(({ path }) => path[0]));
  for (const name of Object.keys(result)) {
    if (!inBody.has(name) && !Object.hasOwn(sent, name)) result[name] = object[name];
  }
  return result;
}

/** Whether `object` was created under `parents`. Two entities may name a parent differently, so only values count. */
function isUnder(parents: ValueAtPath[], object: ValueObject, resource: Resource): boolean {
  if (parents.length === 0) return true;
  const values = parents.map(({ value }) => keyText(value));
  const pathParameters = inputFields(resource.create[0]).filter(({ field }) => field.in === "path");
  return pathParameters.every(({ path }) => values.includes(keyText(memberAt(object, path))));
}

/** Whether `attribute` is a computed collection of objects, in which a plural data source has what it found. */
function holdsResults(attribute: Attribute): boolean {
  const { type } = attribute;
  return !isConfigurable(attribute) && isCollection(type) && type.element.kind === "object";
}
