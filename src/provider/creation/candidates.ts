/** The values in the response to a create that could be the keys of the new object. Pure. */
import { isJsonObject } from "../../base/json.ts";
import { pointerKeys, valueAt } from "../../base/pointer.ts";
import type { KeyHint } from "../../model/creation.ts";
import { isWrapperName } from "../../model/envelope.ts";
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import type { Key, Resource, Step } from "../../model/model.ts";
import { soundsSecret } from "../../model/secret.ts";
import { inputFields, pathTemplateOf } from "../../model/step.ts";
import { squashed } from "../steps/own_key.ts";
import { type CreateResponse, keyText, type Leaf } from "./create_response.ts";
import { type KeyTexts, lastSegment, matchUrl, withoutFormat } from "../steps/url_keys.ts";

/**
 * How far a candidate is believed, most first:
 * - `stated`: the document or an exact URL says that it is the key. It needs no proof.
 * - `named`: the response gives it as the object's. A read must find it, and show nothing that speaks against it.
 * - `guessed`: it only looks like a key. A read must show something that we wrote.
 */
export const STANDINGS = ["stated", "named", "guessed"] as const;

/** Values for keys, by key name. */
export interface Candidate {
  texts: KeyTexts;
  standing: (typeof STANDINGS)[number];
}

/** The keys that are looked for. The last is the object's own, and any others are those of its parents. */
export interface Search {
  resource: Resource;
  keys: Key[];
}

/** The steps that find the object by its keys. */
function addressingSteps({ read, update, delete: remove }: Resource): Step[] {
  return [...read, ...update, ...remove];
}

/** The names of the parameters that `key` fills. */
export function parameterNames(resource: Resource, key: Key): string[] {
  const inputs = addressingSteps(resource).flatMap(inputFields);
  return inputs.filter(({ field, path }) => field.in && path.join(".") === key.name).map(({ field }) => field.wire);
}

function textAt({ response, json, bare }: CreateResponse, hint: KeyHint): string | undefined {
  if (hint.in === "header") return keyText(response.headers.get(hint.name));
  return hint.name === "" ? bare : keyText(valueAt(json, pointerKeys(hint.name)));
}

/** What OpenAPI's `links` say. */
function fromLinks({ resource }: Search, answer: CreateResponse): Candidate[] {
  const entries = (resource.keyHints ?? []).flatMap((hint) => {
    const text = textAt(answer, hint);
    return hint.key === undefined || text === undefined ? [] : [[hint.key, text]];
  });
  return entries.length > 0 ? [{ texts: Object.fromEntries(entries), standing: "stated" }] : [];
}

/** What the URLs of `answer` say, where they fit the path of a step. */
function fromMatchingUrls({ resource }: Search, { locations, links, isPending }: CreateResponse): Candidate[] {
  const matches = (url: URL) => addressingSteps(resource).flatMap((step) => matchUrl(step, url));
  return [
    ...locations.flatMap(matches).map(({ texts, exact }): Candidate => {
      if (exact) return { texts, standing: "stated" };
      return { texts, standing: isPending ? "guessed" : "named" };
    }),
    // A link in the body may be that of a parent of the same kind.
    ...links.flatMap(matches).map(({ texts }): Candidate => ({ texts, standing: "guessed" })),
  ];
}

/** What a job says. */
function fromJob({ resource, keys }: Search, { named }: CreateResponse): Candidate[] {
  if (!named) return [];
  const own = keys[keys.length - 1];
  // A job may give the whole path of the object, where its key is only the end of that.
  const names = parameterNames(resource, own);
  const parameters = addressingSteps(resource).flatMap(({ operation }) => operation.parameters);
  const holdsSlashes = parameters.some(({ name, allowReserved }) => allowReserved && names.includes(name));
  const text = holdsSlashes ? named.text : named.text.slice(named.text.lastIndexOf("/") + 1);
  return [{ texts: { [own.name]: text }, standing: named.isProvable ? "named" : "stated" }];
}

/** The candidates that are keys by the document's own paths and links, rather than by their looks. */
export function matchedCandidates(search: Search, answer: CreateResponse): Candidate[] {
  return [...fromLinks(search, answer), ...fromMatchingUrls(search, answer), ...fromJob(search, answer)];
}

function nameOf({ path }: Leaf): string {
  return path[path.length - 1];
}

/** The fields of the body that have the name of `key` or of its parameter. */
function fieldsNamedAs(resource: Resource, key: Key, { leaves }: CreateResponse): Leaf[] {
  const names = [key.path[key.path.length - 1], ...parameterNames(resource, key)].map(squashed);
  return leaves.filter((leaf) => names.includes(squashed(nameOf(leaf))));
}

/** Whether the body is the parent of the new object, as a cart with its `items` is after `POST /carts/1/items`. */
function isParent({ step, json }: CreateResponse, holders: string[]): boolean {
  const segments = pathTemplateOf(step).split("/");
  const collection = squashed(segments.at(-1) ?? "");
  const object = valueAt(json, holders);
  if (!isJsonObject(object) || !inputFields(step).some(({ field }) => field.in === "path")) return false;
  // What the create was given under that name is a part of the new object.
  if (inputFields(step).some(({ field }) => squashed(field.wire) === collection)) return false;
  return Object.entries(object).some(([name, value]) =>
    squashed(name) === collection && Array.isArray(value) && value.some(isJsonObject)
  );
}

/** Whether `leaf` is a field of the new object: only envelopes stand around it, such as `data`, or `thing` at `/things`. */
function isOwnField({ path }: Leaf, answer: CreateResponse): boolean {
  const { step, leaves } = answer;
  if (isParent(answer, path.slice(0, -1))) return false;
  const holders = path.slice(0, -1).map(squashed);
  // What has an identifier of its own is the object, and no envelope.
  if (leaves.some((leaf) => leaf.path.length < path.length && isIdentifier(leaf))) return false;
  // What the create was given under that name is a reference to another object.
  if (path.length > 1 && inputFields(step).some(({ field }) => squashed(field.wire) === holders[0])) return false;
  const collection = squashed(pathTemplateOf(step).split("/").at(-1) ?? "");
  return holders.every((name) => isWrapperName(name) || [name, `${name}s`, `${name}es`].includes(collection));
}

/** What the new object gives as `key` in the body of `answer`. */
export function returnedKeys(resource: Resource, key: Key, answer: CreateResponse): string[] {
  return fieldsNamedAs(resource, key, answer).filter((leaf) => isOwnField(leaf, answer)).map(({ text }) => text);
}

function isIdentifier(leaf: Leaf): boolean {
  return IDENTIFIER_NAMES.includes(squashed(nameOf(leaf)));
}

/** The fields of the body that are named as identifiers: `id` first, then such as `thingId`. */
export function identifierFields({ leaves }: CreateResponse): Leaf[] {
  const isAny = (leaf: Leaf): boolean => /([_-](id|ID|uu?id)|[a-z](Id|ID|Uu?id|UU?ID))$/.test(nameOf(leaf));
  const shown = leaves.filter(({ path }) => !path.some(soundsSecret));
  return [...shown.filter(isIdentifier), ...shown.filter(isAny)];
}

/** The candidates for the object's own key that no path of the document confirms. */
function unmatchedCandidates({ resource, keys }: Search, answer: CreateResponse): Candidate[] {
  const own = keys[keys.length - 1];
  // Keys of parents that the server chose can only come by name.
  const parents = keys.slice(0, -1).flatMap((key) => {
    const [field] = fieldsNamedAs(resource, key, answer);
    return field ? [[key.name, field.text]] : [];
  });
  const candidates: Candidate[] = [];
  const add = (text: string | undefined, standing: Candidate["standing"]): void => {
    if (text === undefined) return;
    const texts = { ...Object.fromEntries(parents), [own.name]: text };
    candidates.push({ texts, standing: answer.isPending ? "guessed" : standing });
  };
  const addEnd = (url: URL, standing: Candidate["standing"]): void => {
    const segment = lastSegment(url);
    add(segment, standing);
    add(segment && withoutFormat(segment), standing);
  };

  // In an inner object, the same name may be that of an owner's key.
  for (const leaf of fieldsNamedAs(resource, own, answer)) {
    add(leaf.text, isOwnField(leaf, answer) ? "named" : "guessed");
  }
  for (const hint of resource.keyHints ?? []) add(hint.key ? undefined : textAt(answer, hint), "guessed");
  add(answer.bare, "guessed");
  // The location of an accepted request is that of a job, and a 303 may lead to one, or to the collection.
  const isLocationOwn = answer.response.seeOther === undefined;
  for (const url of answer.isPending ? [] : answer.locations) addEnd(url, isLocationOwn ? "named" : "guessed");
  for (const { text } of identifierFields(answer)) add(text, "guessed");
  for (const url of answer.links) addEnd(url, "guessed");
  return candidates;
}

/** Every candidate in `answer`, the most believed first. Some may repeat, or lack a key. */
export function candidatesIn(search: Search, answer: CreateResponse): Candidate[] {
  const all = [...matchedCandidates(search, answer), ...unmatchedCandidates(search, answer)];
  return STANDINGS.flatMap((standing) => all.filter((candidate) => candidate.standing === standing));
}
