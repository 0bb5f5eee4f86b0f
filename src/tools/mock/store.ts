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
import { withAdded, withRemoved } from "./elements.ts";
import type { MockRequest, MockResponse } from "./http.ts";
import { hasKeys, keysOf, keyText, locationOf, type ValueAtPath, withValues } from "./keys.ts";
import { asListed } from "./listed.ts";
import { listsEntities } from "./mappings.ts";
import { readRequest } from "./request.ts";
import { writeResponse } from "./response.ts";
import { endsInParameter, type Match, type Route, stepsOf } from "./routes.ts";
import { ServerValues } from "./server_values.ts";
import { writtenObject } from "./write.ts";

/** The objects of every resource of a model. */
export class Store {
  readonly #resources: Model["resources"];
  /** By type name, oldest first. */
  readonly #objects = new Map<string, ValueObject[]>();
  readonly #serverValues = new ServerValues();

  constructor(model: Model) {
    this.#resources = model.resources;
  }

  /** Carries out a request, which is one of `matches`. There must be at least one. Throws a `BadRequest`. */
  handle(matches: Match[], request: MockRequest): MockResponse {
    const ofResources = matches.filter(({ route }) => route.phase !== "other" && route.phase !== "list");
    if (ofResources.length === 0) return this.#query(matches[0], request);

    // One operation may both create and update, as `PUT /things/{name}` does. An object that exists decides.
    for (const match of ofResources.filter((match) => !isCreation(match))) {
      const keys = keysOf(match, request);
      const object = this.#objectsOf(match.route.typeName).findLast((object) => hasKeys(object, keys));
      if (object) return this.#applyTo(object, match.route, request);
    }
    const creations = ofResources.filter(isCreation);
    if (creations.length > 0) return this.#create(likeliestCreation(creations, request.body), request);
    return responseWithoutObject(ofResources[0].route);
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
    // Any value in the soft-delete attribute would mean that the object is gone.
    return this.#serverValues.complete(resource.type, object, { needed, withheld: resource.softDelete });
  }

  #create(match: Match, request: MockRequest): MockResponse {
    const { route } = match;
    const resource = this.#resources[route.typeName];
    const sent = withValues(readRequest(route, request), keysOf(match, request));
    const object = this.#complete(resource, writtenObject(resource.type, null, sent, "merge"));

    const objects = this.#objectsOf(route.typeName);
    const existing = indexOfSameKeys(objects, object, resource);
    if (resource.membership) {
      // A collection without keys is the only one.
      const index = resource.keys.length === 0 ? objects.length - 1 : existing;
      const [stored = null] = index === -1 ? [] : objects.splice(index, 1);
      objects.push(withAdded(resource, resource.membership, stored, object));
      return writeResponse(route, objects.slice(-1));
    }
    if (existing === -1) objects.push(object);
    else if (route.step.operation.method === "POST") return { status: 409, body: { message: "It exists already." } };
    else objects[existing] = object;
    return { ...writeResponse(route, [object]), location: locationOf(resource, object) };
  }

  /** Reads, updates or deletes `object`. */
  #applyTo(object: ValueObject, route: Route, request: MockRequest): MockResponse {
    const { step, phase, typeName } = route;
    const resource = this.#resources[typeName];
    // Every request is read, so that a bad one is refused even where its values are not used.
    const sent = readRequest(route, request);
    if (phase === "delete" && resource.membership) {
      Object.assign(object, withRemoved(resource, resource.membership, object, sent));
    } else if (phase === "delete") {
      const objects = this.#objectsOf(typeName);
      // The steps before the last write still need the object.
      if (step === resource.delete.findLast(isWrite)) objects.splice(objects.indexOf(object), 1);
    } else if (phase !== "read" && isWrite(step)) {
      Object.assign(object, this.#complete(resource, updated(object, sent, step, resource)));
    }
    return writeResponse(route, [object]);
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
  return { status: 404, body: { message: "No such object." } };
}

/** The index of the one of `objects` that has the keys of `object`, or -1. */
function indexOfSameKeys(objects: ValueObject[], object: ValueObject, resource: Resource): number {
  if (resource.keys.length === 0) return -1;
  const keys = resource.keys.map(({ path }): ValueAtPath => ({ path, value: memberAt(object, path) }));
  return objects.findIndex((other) => hasKeys(other, keys));
}

function updated(object: ValueObject, sent: ValueObject, step: Step, resource: Resource): ValueObject {
  const mode = step.operation.method === "PUT" && !step.onlyChanged ? "replace" : "merge";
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
