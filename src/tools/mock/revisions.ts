/** Entity tags and versions: each write changes them, and must show that it has seen the last ones. */
import type { Json, JsonObject } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import { type Attribute, attributeAt } from "../../model/attribute.ts";
import type { Precondition, VersionCheck } from "../../model/habits.ts";
import type { Resource, Step } from "../../model/model.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { CONFLICT, type MockRequest, placeName, Refusal } from "./http.ts";
import { parsePatch } from "./json_patch.ts";
import { keyText } from "./keys.ts";
import type { Stored } from "./object.ts";
import { stepsOf } from "./routes.ts";

const [PRECONDITION_FAILED, PRECONDITION_REQUIRED] = [412, 428];

/** Where a version that is a time starts. */
const FIRST_TIME = Date.UTC(2030, 0);

function preconditionOf(resource: Resource): Precondition | undefined {
  return stepsOf(resource).find(({ precondition }) => precondition)?.precondition;
}

/** The attribute of `version`, unless users have to set it. A value that each write changed could not be configured. */
function countedAttribute({ type }: Resource, version: VersionCheck): Attribute | undefined {
  const attribute = attributeAt(type, version.attribute);
  return attribute?.required ? undefined : attribute;
}

function versionValue({ type }: Attribute, count: number): Json {
  if (type.kind === "number") return count;
  if (type.kind !== "string" || type.format !== "date-time") return String(count);
  return new Date(FIRST_TIME + count * 1000).toISOString();
}

/** Whether a client can learn the tag of an object by reading it. That of a list is not its item's. */
function showsTag({ read }: Resource, { attribute }: Precondition): boolean {
  return attribute !== undefined || read.length > 0 && read.every(({ item }) => !item || item.isEnvelope);
}

function sentVersion({ jsonPatch }: Step, { place }: VersionCheck, request: MockRequest): Json | undefined {
  if (place.in !== "body") return request.parameter(place.name, place.in);
  if (!jsonPatch) return valueAt(request.body, place.pointer);
  const pointer = pointerOf(place.pointer.slice(jsonPatch.object.length));
  const test = parsePatch(request.body).find(({ op, path }) => op === "test" && pointerOf(path) === pointer);
  return test?.op === "test" ? test.value : undefined;
}

/** Writes `value` where responses show `attribute`. */
function setAttribute(object: Stored, attribute: string[], value: Json): void {
  const pointer = object.layout.pointerOf(attribute);
  if (pointer?.length) object.json = withValueAt(object.json, pointer, value) as JsonObject;
}

function checkVersion(step: Step, request: MockRequest, { layout, json }: Stored): void {
  const { version, jsonPatch } = step;
  if (!version || !countedAttribute(layout.resource, version)) return;
  // A patch can only carry its version in a test.
  if (version.place.in === "body" && jsonPatch?.operations?.includes("test") === false) return;
  const sent = keyText(sentVersion(step, version, request));
  if (sent === keyText(valueAt(json, layout.pointerOf(version.attribute) ?? []))) return;
  const fault = sent === undefined ? "is missing" : "is not the current one";
  throw new Refusal(CONFLICT, `The version in ${placeName(version.place)} ${fault}.`);
}

/** The tags and versions of all objects. */
export class Revisions {
  /** Tags count up across objects, so that one which is made anew does not answer to the tag of its namesake. */
  #serial = 0;
  readonly #revisions = new WeakMap<Stored, { tag: string; count: number }>();

  /** Gives `object` its first or next tag and version, also in the properties that hold them. */
  advance(object: Stored): void {
    const { resource } = object.layout;
    const count = (this.#revisions.get(object)?.count ?? 0) + 1;
    const tag = `"${++this.#serial}"`;
    this.#revisions.set(object, { tag, count });

    const version = stepsOf(resource).find((step) => step.version)?.version;
    const attribute = version && countedAttribute(resource, version);
    if (attribute) setAttribute(object, version.attribute, versionValue(attribute, count));
    // This comes second, since one `etag` may be both.
    const tagPath = preconditionOf(resource)?.attribute;
    if (tagPath) setAttribute(object, tagPath, tag);
  }

  /** The headers of a response about `object`. */
  headersOf(object: Stored): Record<string, string> {
    const tag = this.#revisions.get(object)?.tag;
    return tag !== undefined && preconditionOf(object.layout.resource) ? { etag: tag } : {};
  }

  /** Throws a `Refusal` unless the write `request` has the tag and the version of `object` that `step` asks for. */
  check(step: Step, request: MockRequest, object: Stored): void {
    if (step.precondition) this.#checkTag(step.precondition, request, object);
    checkVersion(step, request, object);
  }

  #checkTag(precondition: Precondition, request: MockRequest, object: Stored): void {
    const { header, required } = precondition;
    const sent = request.parameter(header, "header");
    if (sent === undefined) {
      // Many APIs demand a header that their documents call optional.
      if (required || showsTag(object.layout.resource, precondition)) {
        throw new Refusal(PRECONDITION_REQUIRED, `${header} is required.`);
      }
      return;
    }
    // RFC 9110 compares strongly here, so a weak tag never matches.
    const tags = sent.split(",").map((tag) => tag.trim());
    if (sent === "*" || tags.some((tag) => tag === this.#revisions.get(object)?.tag)) return;
    throw new Refusal(PRECONDITION_FAILED, `${header} does not have the current entity tag.`);
  }
}
