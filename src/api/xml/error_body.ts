/** An error in XML, which no schema describes, as JSON that can be masked and searched for its message. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import { type Element, isMarkup, isXmlLoaded, parseXml, XmlError } from "./parse.ts";

/** The text of an element that has attributes too. Masking knows `<field name="password">` as a name and a value. */
const TEXT_KEY = "value";

/** The names that errors commonly keep their message under, the most telling first. */
const MESSAGE_NAMES = [
  /^(error[-_]?)?(message|msg|description)$|^faultstring$/i,
  /^(details?|text|reason)$/i,
  /^(errors?|title)$/i,
];

function contentOf({ attributes, children, text }: Element): Json {
  const data = attributes.filter((attribute) => !isMarkup(attribute));
  if (data.length === 0 && children.length === 0) return text;
  const members = [
    ...data.map(({ local, text }): [string, Json] => [local, text]),
    ...children.map((child): [string, Json] => [child.local, contentOf(child)]),
  ];
  if (text.trim()) members.push([TEXT_KEY, text]);
  const object: JsonObject = {};
  for (const [name, group] of Map.groupBy(members, ([name]) => name)) {
    put(object, name, group.length === 1 ? group[0][1] : group.map(([, value]) => value));
  }
  return object;
}

/**
 * `text` as an object whose one key is the name of the root. `undefined` for a web page, for what is not well-formed,
 * and when the parser is not loaded.
 *
 * @example
 * xmlErrorBody('<Error code="7"><Message>Taken</Message></Error>') // { Error: { code: "7", Message: "Taken" } }
 */
export function xmlErrorBody(text: string, contentType: string): JsonObject | undefined {
  // Some servers label their XML as HTML, and then only its declaration tells.
  const start = /html/i.test(contentType) ? /^\s*<\?xml/ : /^\s*</;
  if (!isXmlLoaded() || !start.test(text)) return undefined;
  try {
    const root = parseXml(text);
    return root.local.toLowerCase() === "html" ? undefined : Object.fromEntries([[root.local, contentOf(root)]]);
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

function textsUnder(value: Json, names: RegExp, isUnder = false): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => textsUnder(item, names, isUnder));
  if (!isJsonObject(value)) return isUnder && typeof value === "string" && value.trim() ? [value.trim()] : [];
  return Object.keys(value).flatMap((key) =>
    textsUnder(value[key], names, key === TEXT_KEY ? isUnder : names.test(key))
  );
}

/** The content of the root of `body`, which {@link xmlErrorBody} gave, with what it says under `message` as JSON would. */
export function withMessage(body: JsonObject): JsonObject {
  const [content] = Object.values(body);
  const members = isJsonObject(content) ? content : {};
  if (typeof own(members, "message") === "string") return members;
  const message = MESSAGE_NAMES.map((names) => textsUnder(body, names)).find(({ length }) => length > 0);
  return message ? { ...members, message } : members;
}
