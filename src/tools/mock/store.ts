/** The state of the mock, and how each request changes it. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { type Attribute, attributeAt, nestedObject } from "../../model/attribute.ts";
import type { Variant } from "../../model/mapping.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import { inputFields, rootFields } from "../../model/step.ts";
import { memberAt, type Value, type ValueObject, withMember } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { routeOf } from "../../provider/keys.ts";
import { bestVariants } from "../../provider/mapping/variant.ts";
import { matching } from "../sample/scalar.ts";
import { Filler, overlaid } from "./objects.ts";
import type { Hit, Route } from "./routes.ts";
import { type Inverses, programsIn, Reader, writeResponse } from "./wire.ts";

/** A request, apart from its path. */
export interface Call {
  /** The value of a query or header parameter. */
  parameter(name: string, location: string): string | undefined;
  body: Json | undefined;
}

/** A response. */
export interface Answer {
  status: number;
  body?: Json;
}

/** What a request says, in the terms of one entity. */
interface Reading {
  route: Route;
  sent: ValueObject;
  /** The values that say which object is meant, each with its attribute. */
  address: [string[], Value][];
}

const text = (value: Value): Value | undefined => asScalar({ kind: "string" }, value);

function isAt(object: ValueObject, address: Reading["address"]): boolean {
  return address.every(([path, value]) => text(memberAt(object, path)) === text(value));
}

function stepsOf({ create, read, update, delete: remove }: Resource): Step[] {
  return [...create, ...read, ...update, ...remove];
}

/** `body` as it is once the object is ready, by the polling rules of `steps`. */
function settled(body: Json, steps: Step[]): Json {
  for (const { pointer, pattern, value, negated } of steps.flatMap(({ polling }) => polling?.success ?? []).reverse()) {
    const holder = pointer?.slice(0, -1).reduce<Json>((at, key) => isJsonObject(at) ? at[key] ??= {} : null, body);
    if (!pointer || !isJsonObject(holder) || negated) continue;
    holder[pointer[pointer.length - 1]] = pattern === undefined
      ? value ?? null
      : matching(pattern).next().value ?? null;
  }
  return body;
}

/** The objects of every resource of a model. */
export class Store {
  readonly #objects = new Map<string, ValueObject[]>();
  readonly #filler = new Filler();

  constructor(readonly model: Model) {}

  /** Answers a request that is one of `hits`. Throws a `BadRequest`. */
  answer(hits: Hit[], call: Call): Answer {
    const ofResources = hits.filter(({ route }) => route.phase !== "other" && route.phase !== "list");
    if (!ofResources.length) return this.#lookUp(this.#read(hits[0], call));
    const isCreation = ({ route }: Hit): boolean => route.phase === "create" && route.first;
    for (const hit of ofResources.filter((hit) => !isCreation(hit))) {
      const address = this.#addressOf(hit, call);
      const object = this.#of(hit.route.typeName).findLast((one) => isAt(one, address));
      if (object) return this.#change(this.#read(hit, call), object);
    }
    const creations = ofResources.filter(isCreation);
    if (creations.length) return this.#create(this.#read(this.#likeliest(creations, call.body), call));
    const [{ route }] = ofResources;
    const isList = route.phase === "read" && JSON.stringify(route.step.responses).includes('"kind":"single"');
    return isList && !route.step.operation.path.endsWith("}")
      ? this.#show(route, [])
      : { status: 404, body: { message: "No such object." } };
  }

  #of(typeName: string): ValueObject[] {
    if (!this.#objects.has(typeName)) this.#objects.set(typeName, []);
    return this.#objects.get(typeName) ?? [];
  }

  /** Several resources may be created at one path, and differ in their constants. */
  #likeliest(hits: Hit[], body: Json | undefined): Hit {
    const variants = hits.flatMap(({ route: { step, typeName } }): Variant[] =>
      step.body ? [{ attribute: typeName, mapping: step.body.mapping }] : []
    );
    const [best] = hits.length > 1 ? bestVariants({ kind: "union", variants }, body ?? null) : [];
    return hits.find(({ route }) => route.typeName === best?.attribute) ?? hits[0];
  }

  #inverses({ typeName, phase }: Route, side: "requests" | "responses"): Inverses {
    const steps = phase === "other" ? [] : stepsOf(this.model.resources[typeName]);
    return programsIn(steps.flatMap(({ body, responses }) => side === "requests" ? [body] : Object.values(responses)));
  }

  #addressOf({ route: { step, typeName, phase }, values }: Hit, call: Call): Reading["address"] {
    const keys = phase === "other" ? [] : this.model.resources[typeName].keys.map(({ name }) => name);
    const { body } = call;
    return inputFields(step).flatMap(({ field, path }): Reading["address"] => {
      const isKey = field.required && keys.includes(path.join("."));
      // A key in the body names the object only where the path does not; otherwise it may be a new name.
      const inBody = isKey && !step.operation.path.endsWith("}") && isJsonObject(body)
        ? own(body, field.wire)
        : undefined;
      const value = field.in === "path"
        ? own(values, field.wire)
        : field.in
        ? isKey && call.parameter(field.wire, field.in)
        : inBody;
      return value ? [[path, value]] : [];
    });
  }

  #read(hit: Hit, call: Call): Reading {
    const { route } = hit;
    const { step } = route;
    const reader = new Reader(this.#inverses(route, "responses"));
    const sent: ValueObject = {};
    for (
      const field of step.parameters.filter((one) =>
        one.in !== "path" && !("items" in one.mapping) && one.mapping.kind !== "object" && one.mapping.kind !== "union"
      )
    ) {
      reader.binding(field, call.parameter(field.wire, field.in), sent);
    }
    if (step.body) reader.binding(step.body, call.body, sent);
    const all = reader.matched.reduce<Value>((held, [{ path = [] }, value]) => withMember(held, path, value), sent);
    return { route, sent: all as ValueObject, address: this.#addressOf(hit, call) };
  }

  #complete({ typeName }: Route, object: Value): ValueObject {
    const resource = this.model.resources[typeName];
    const needed = stepsOf(resource).flatMap(inputFields).filter(({ field }) => field.required && !field.nullable).map((
      { path },
    ) => path[0]);
    const wanted = ({ name, computed }: Attribute): boolean | undefined =>
      name === resource.softDelete ? false : computed && needed.includes(name) || undefined;
    return this.#filler.filled(resource.type, object, wanted) as ValueObject;
  }

  #create({ route, sent, address }: Reading): Answer {
    const { type, keys } = this.model.resources[route.typeName];
    const given = address.reduce<Value>((held, [path, value]) => withMember(held, path, value), sent);
    const object = this.#complete(route, overlaid(type, null, given, false));
    const objects = this.#of(route.typeName);
    const twin = objects.findIndex((other) => isAt(other, keys.map(({ path }) => [path, memberAt(object, path)])));
    if (twin >= 0 && keys.length && route.step.operation.method === "POST") {
      return { status: 409, body: { message: "It exists already." } };
    }
    objects.splice(twin >= 0 && keys.length ? twin : objects.length, 1, object);
    return this.#show(route, [object]);
  }

  #change({ route, sent }: Reading, object: ValueObject): Answer {
    const { step, phase, typeName, entity } = route;
    const objects = this.#of(typeName);
    if (phase === "delete") {
      // What a later step of the delete needs must still be there.
      const later = this.model.resources[typeName].delete;
      if (step === later.findLast(({ operation }) => operation.method !== "GET")) {
        objects.splice(objects.indexOf(object), 1);
      }
    } else if (phase !== "read" && step.operation.method !== "GET") {
      const replace = step.operation.method === "PUT" && !step.onlyChanged;
      // What this step's body does not have is not its to clear.
      const carried = new Set((step.body ? rootFields(step.body) : []).map(({ path }) => path[0]));
      const next = overlaid(entity.type, object, sent, replace) as ValueObject;
      for (const name of Object.keys(next)) {
        if (!carried.has(name) && !Object.hasOwn(sent, name)) next[name] = object[name];
      }
      Object.assign(object, this.#complete(route, next));
    }
    return this.#show(route, [object]);
  }

  /** Answers a step that is no resource's own: with the objects that were created at its path, else with made-up ones. */
  #lookUp({ route, sent, address }: Reading): Answer {
    const { step, entity: { type } } = route;
    const owners = Object.keys(this.model.resources).filter((name) =>
      routeOf(this.model.resources[name].create[0]) === routeOf(step)
    );
    const parents = address.map(([, value]) => text(value));
    const objects = owners.flatMap((name) => {
      const paths = inputFields(this.model.resources[name].create[0]).filter(({ field }) => field.in === "path").map((
        { path },
      ) => path);
      return this.#of(name).filter((object) =>
        paths.every((path) => parents.includes(text(memberAt(object, path)))) || !parents.length
      );
    });
    const list = type.attributes.find((one) =>
      !one.required && !one.optional && one.type.kind !== "object" && nestedObject(one.type)
    );
    const asked = address.reduce<Value>(
      (held, [path, value]) => attributeAt(type, path) ? withMember(held, path, value) : held,
      sent,
    );
    const isEach = JSON.stringify(step.responses).includes('"kind":"single"');
    if (owners.length && isEach) return this.#show(route, objects);
    const object = this.#filler.filled(type, asked) as ValueObject;
    return this.#show(route, [owners.length && list ? { ...object, [list.name]: objects } : object]);
  }

  #show(route: Route, objects: ValueObject[]): Answer {
    const { step, phase, typeName } = route;
    const all = Object.entries(step.responses);
    const [code, binding] = all.find(([, binding]) => binding) ?? all[0] ?? ["204", null];
    const status = Number(code) || 200;
    if (!binding) return { status };
    const { create = [], read = [], update = [] } = phase === "other" ? {} : this.model.resources[typeName];
    const sameCall = [step, ...create, ...read, ...update].filter((other) =>
      other.operation.method === step.operation.method && routeOf(other) === routeOf(step)
    );
    return { status, body: settled(writeResponse(binding, objects, this.#inverses(route, "requests")), sameCall) };
  }
}
