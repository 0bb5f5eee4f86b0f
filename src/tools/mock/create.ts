/** Gives a new object what it has besides its body: the values of its parameters, and its keys. */
import { type Json, type JsonObject, own, put } from "../../base/json.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { squashed } from "../../provider/steps/own_key.ts";
import type { DeclaredParameter } from "./document.ts";
import { ISSUED, keyText, propertiesNamedBy } from "./keys.ts";
import type { Call, Layout } from "./layout.ts";
import type { Stored } from "./object.ts";
import { declaredAt, Schema } from "./schema.ts";
import { parameterTies } from "./ties.ts";
import type { Views } from "./views.ts";

/** The properties that responses have a scalar in. */
function scalarNames({ shown }: Layout): string[] {
  const names = new Set(shown.flatMap((schema) => [...schema.names]));
  const isScalar = ({ type }: Schema): boolean => type !== "object" && type !== "array";
  return [...names].filter((name) => declaredAt(shown, [name]).every(isScalar));
}

/** The parameters by which later calls name an object, and which its create does not have. */
function laterParameters(layout: Layout): { parameter: DeclaredParameter; isOwn: boolean }[] {
  return layout.calls.flatMap((call) => {
    const { own: name, parents } = layout.wayOf(call);
    const later = call.endpoint.parameters.filter((one) => one.in === "path" && [name, ...parents].includes(one.name));
    return later.map((parameter) => ({ parameter, isOwn: parameter.name === name }));
  });
}

/** The properties that every object of `layout` has a value in, since it is named by them. */
export function keyNames(layout: Layout): Set<string> {
  const names = scalarNames(layout);
  const named = laterParameters(layout).flatMap(({ parameter, isOwn }) => {
    if (isOwn) return propertiesNamedBy(parameter, names).slice(0, 1);
    return names.filter((name) => squashed(name) === squashed(parameter.name));
  });
  // Documents often call the id optional, but servers always issue one.
  const ids = names.filter((name) => name.toLowerCase() === "id");
  const ofModel = layout.resource.keys.filter((key) => key.default === undefined)
    .flatMap(({ path }) => layout.pointerOf(path) ?? []).filter((name) => names.includes(name));
  return new Set([...named, ...ids, ...ofModel]);
}

/** The property that shows the parameter with which the path of the create ends, as `id` does `{bookId}`. */
function chosenKey(layout: Layout): { parameter: string; property?: string } | undefined {
  const parameter = layout.created.at(-1)?.parameters.at(-1);
  if (parameter === undefined || laterParameters(layout).some(({ isOwn }) => isOwn)) return undefined;
  return { parameter, property: propertiesNamedBy({ name: parameter }, scalarNames(layout)).at(0) };
}

/** Puts each of `values`, the parameters of the write `call`, where responses show it. `sent` is the body's object. */
export function takeParameters(object: Stored, call: Call, values: JsonObject, sent: JsonObject): void {
  const { layout } = object;
  const names = scalarNames(layout);
  const chosen = chosenKey(layout);
  const hasOwnKey = laterParameters(layout).some(({ isOwn }) => isOwn);
  for (const [name, value] of Object.entries(values)) {
    const isInPath = call.endpoint.parameters.some((one) => one.name === name && one.in === "path");
    const namesakes = names.filter((one) => squashed(one) === squashed(name));
    if (name === chosen?.parameter && chosen.property !== undefined) namesakes.push(chosen.property);
    const pointers = [...namesakes.map((one) => [one]), ...parameterTies(layout, call, name)];
    for (const pointer of pointers.filter(([first]) => own(sent, first) === undefined)) {
      // In `/shelves/{id}/books`, the parameter is not the id of the book.
      const isOwnName = isOwnIdentifier(snakeCase(pointer.join("_"))) || pointer.join() === "name";
      if (isInPath && hasOwnKey && isOwnName) continue;
      object.json = withValueAt(object.json, pointer, value) as JsonObject;
      if (isInPath) object.keys.add(pointer[0]);
    }
  }
}

/** Moves `object`, whose create chose its path, when a write has changed that key from its value in `before`. */
export function followRename(object: Stored, before: JsonObject): void {
  const { parameter, property } = chosenKey(object.layout) ?? {};
  if (parameter === undefined || property === undefined) return;
  const wasKey = keyText(own(before, property)) === keyText(own(object.parameters, parameter));
  if (wasKey) put(object.parameters, parameter, own(object.json, property) ?? null);
}

/** Gives `object` a value for each key that its create left to the server. */
export function issueKeys(object: Stored, views: Views): void {
  const { layout } = object;
  const { schema = Schema.ANY } = laterParameters(layout).find(({ isOwn }) => isOwn)?.parameter ?? {};
  const place = views.of(object).place.id;
  for (const name of object.keys) {
    if (isOwnIdentifier(name.toLowerCase()) && own(object.json, name) === undefined) object.issued.add(name);
  }
  const [first] = object.keys;
  // An id that is text in responses has to suit the parameter too.
  const isNumber = schema.type === "integer" && first !== undefined && own(object.json, first) === undefined;
  if (isNumber) put(object.json, first, views.identifiers.at(`${place}/${first}`, schema) ?? null);

  const shown: JsonObject = Object.assign({}, ...layout.shown.map((one) => views.shown(object, one)).reverse());
  for (const name of object.keys) {
    const value: Json | undefined = own(object.json, name) ?? own(shown, name);
    if (value !== undefined) put(object.json, name, value);
  }
  put(object.known, ISSUED, views.identifiers.at(`${place}/id`, schema) ?? null);
}

/** Notes all that a client may name `object` by from now on. */
export function noteKnown(object: Stored, views: Views): void {
  const shown = object.layout.shown.map((one) => views.shown(object, one)).reverse();
  object.known = Object.assign({ [ISSUED]: object.known[ISSUED] }, object.json, ...shown);
}
