/** Tells the user which object is meant, and how to import it. It shows no secret. Pure. */
import { redact } from "../../api/log/redact.ts";
import { attributeAt, isScalar, someAttribute } from "../../model/attribute.ts";
import type { Key, Resource } from "../../model/model.ts";
import { member, memberAt, type Value } from "../../model/value.ts";
import { secretsIn } from "../secrets/find.ts";
import { squashed } from "../steps/own_key.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { identifierFields } from "./candidates.ts";
import { type CreateResponse, keyText } from "./create_response.ts";

/** How many configured values, and how many ids of a response, are quoted. */
const MOST_QUOTED = 5;

/** A longer value describes an object, and does not help to find it. */
const LONGEST_QUOTED = 100;

/** `text` as a string in HCL, where `${` and `%{` would start a template. */
function hclString(text: string): string {
  return JSON.stringify(text).replace(/([$%])\{/g, "$1$1{");
}

function isSecret({ type }: Resource, { path }: Key): boolean {
  return path.some((_, index) => attributeAt(type, path.slice(0, index + 1))?.secret);
}

function importId(resource: Resource, state: Value): string {
  const entries = resource.keys.map((key) => {
    const text = isSecret(resource, key) ? undefined : keyText(memberAt(state, key.path) ?? key.default);
    return [key.name, text ?? `<${key.name}>`];
  });
  // An object without keys is the only one, and any id will do.
  if (entries.length === 0) return "only";
  if (entries.length === 1 && !resource.importJson) return entries[0][1];
  return JSON.stringify(Object.fromEntries(entries));
}

/** The block that imports the object at the keys in `state`. Terraform does not tell a provider the resource's name. */
export function importBlock(typeName: string, resource: Resource, state: Value): string {
  return `  import {\n    to = ${typeName}.<name>\n    id = ${hclString(importId(resource, state))}\n  }`;
}

function sentValues({ type }: Resource, config: Value): string[] {
  const open = type.attributes.filter((attribute) => {
    if (attribute.secret || attribute.writeOnly || attribute.setting) return false;
    return isScalar(attribute.type) && attribute.type.format !== "json";
  });
  return open.flatMap(({ name }) => {
    const text = keyText(member(config, name));
    return text === undefined || text.length > LONGEST_QUOTED ? [] : [`${name} = ${JSON.stringify(text)}`];
  }).slice(0, MOST_QUOTED);
}

function returnedValues(resource: Resource, answer: CreateResponse): string[] {
  // Where the API issues a secret, a body or a key may be that secret.
  if (resource.keys.some((key) => isSecret(resource, key))) return [];
  const issuesSecret = someAttribute(resource.type, ({ secret, computed }) => secret && computed);
  const headers = (resource.keyHints ?? []).filter((hint) => hint.in === "header").flatMap(({ name }) => {
    const value = answer.response.headers.get(name);
    return value ? [`${name}: ${value}`] : [];
  });
  // A query may hold credentials, so only its ids are shown.
  const places = [...answer.locations, ...answer.links].map((url) => {
    const ids = [...url.searchParams].filter(([name]) => /^(.+_)?id$/i.test(name));
    return `the URL ${url.pathname}${ids.length > 0 ? `?${new URLSearchParams(ids)}` : ""}`;
  });
  const secretNames = resource.type.attributes.filter(({ secret }) => secret).map(({ name }) => squashed(name));
  const ids = identifierFields(answer).filter(({ path }) => !path.some((name) => secretNames.includes(squashed(name))));
  return [
    ...places.slice(0, MOST_QUOTED),
    ...headers,
    ...ids.slice(0, MOST_QUOTED).map(({ path, text }) => `${path.join(".")} = ${JSON.stringify(text)}`),
    ...answer.bare === undefined || issuesSecret ? [] : [`the body ${JSON.stringify(answer.bare)}`],
  ];
}

/** Sentences with all that could help to find the object that `answers` are about. */
export function whatIsKnown(resource: Resource, { state, inputs }: WorkingState, answers: CreateResponse[]): string {
  const config = inputs.config ?? null;
  const sent = sentValues(resource, config);
  const sentences = sent.length > 0 ? [`It was configured with ${sent.join(", ")}.`] : [];
  for (const answer of answers.toReversed()) {
    const { method, path } = answer.step.operation;
    const returned = [...new Set(returnedValues(resource, answer))];
    if (returned.length > 0) sentences.push(`${method} ${path} returned ${returned.join(", ")}.`);
  }
  return redact(sentences.join(" "), [state, config].flatMap((value) => secretsIn(resource.type, value)));
}
