/** Finds the fields that an error's body objects to, in the forms that web frameworks and standards give them. Pure. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { pointerKeys } from "../../base/pointer.ts";

/** What the API says of one field of the request. */
export interface FieldError {
  /** Wire names and indices from the root of the body, or a parameter's name. Empty for the request as a whole. */
  location: string[];
  /** Where the field is, if the error says so. */
  in?: string;
  /** `location` may start with the API's own name for the body, as Google's `book.title` does. */
  mayNameBody?: boolean;
  message: string;
}

type Located = Omit<FieldError, "message">;

/** Bad Request, Conflict and Unprocessable Content. Other errors are not about what the request holds. */
const REFUSALS = [400, 409, 422];

const PARTS_OF_REQUEST = ["body", "query", "path", "header", "cookie"];

/** The members under which errors are listed, or the error is wrapped, in lower case and without punctuation. */
const HOLDER = new RegExp(
  "^((field|validation)?errors?|(error|exception)?details?|issues|causes|(field)?violations|invalid(params|parameters|fields))$",
);

/** The holders that may be a map from each field to its messages. */
const MAP_HOLDER = /^((field|validation)?errors|modelstate)$/;

/** The members of an entry that hold its field, as a JSON pointer, a path with dots or a list of names. */
const LOCATION_KEYS = ["pointer", "instancePath", "field", "propertyPath", "param", "parameter", "attribute", "target"];

/** The members of an entry that hold its message, the most telling first. */
const MESSAGE_KEYS = ["msg", "message", "defaultMessage", "detail", "description", "reason", "title", "code"];

/** The keys under which a map has the messages that are about no one field. */
const GENERAL_KEYS = ["non_field_errors", "__all__", "base", "_schema"];

/** A body that has a list of messages under one of these is no map of fields. */
const GENERAL_LIST = /^(errors?|(error_?)?messages?|details?)$/i;

/** A name between dots, or a key in brackets with or without quotes. */
const PATH_STEP = /\[(?:"([^"]*)"|'([^']*)'|([^[\]]*))\]|([^.[\]]+)/g;

/**
 * The steps of a JSON pointer, a JSONPath or a path with dots and brackets.
 *
 * @example
 * stepsOf("$.rules[0].port") // ["rules", "0", "port"], as for "#/rules/0/port" and "rules.0.port"
 */
function stepsOf(text: string): string[] {
  if (/^#?\//.test(text)) return pointerKeys(text).filter(Boolean);
  const steps = text.replace(/^[$#](?=[.[]|$)/, "").matchAll(PATH_STEP);
  return [...steps].flatMap(([, ...groups]) => groups.find(Boolean) ?? []);
}

function textIn(object: JsonObject, keys: string[]): string | undefined {
  const values = keys.map((key) => own(object, key));
  return values.find((value): value is string => typeof value === "string" && value !== "");
}

function namesIn(list: Json[]): string[] {
  return list.filter((step) => typeof step === "string" || typeof step === "number").map(String);
}

/** FastAPI's `loc` starts with the part of the request. Pydantic's own does not. */
function locatedByLoc(loc: string[]): Located {
  const [part, ...rest] = loc;
  return PARTS_OF_REQUEST.includes(part) ? { in: part, location: rest } : { location: loc };
}

/** JSON:API's `source`. */
function locatedBySource(source: JsonObject): Located | undefined {
  const { pointer, parameter, header } = source;
  if (typeof pointer === "string") return { in: "body", location: stepsOf(pointer) };
  if (typeof parameter === "string") return { in: "query", location: [parameter] };
  if (typeof header === "string") return { in: "header", location: [header] };
  return undefined;
}

/** The field that `entry` is about. `holder` is the member that it stands under. */
function locate(entry: JsonObject, holder: string): Located | undefined {
  const { loc, source, path } = entry;
  if (Array.isArray(loc)) return locatedByLoc(namesIn(loc));
  if (Array.isArray(path)) return { location: namesIn(path) };
  if (isJsonObject(source)) return locatedBySource(source);
  const keys = [...LOCATION_KEYS];
  // Elsewhere, `name` is the class of the error.
  if (holder.startsWith("invalid")) keys.push("name");
  // The `path` of an error as a whole is the URL's.
  if (holder !== "" && holder !== "error") keys.push("path");
  const text = textIn(entry, keys);
  if (text === undefined) return undefined;
  return holder === "fieldviolations" ? { location: stepsOf(text), mayNameBody: true } : { location: stepsOf(text) };
}

/** The messages in `value`, which mirrors the request down from `location`. */
function inMap(value: Json, location: string[]): FieldError[] {
  if (typeof value === "string") return value === "" ? [] : [{ location, message: value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => inList(item, location, index));
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    return inMap(inner, GENERAL_KEYS.includes(key) ? location : [...location, ...stepsOf(key)]);
  });
}

/** An item of a map's list is a message, a message with its code, or else the errors of the request's item at `index`. */
function inList(item: Json, location: string[], index: number): FieldError[] {
  if (typeof item === "string") return inMap(item, location);
  const message = isJsonObject(item) ? textIn(item, [...MESSAGE_KEYS, "error"]) : undefined;
  if (message !== undefined) return [{ location, message }];
  return inMap(item, [...location, String(index)]);
}

/** Whether all that `value` holds is lists of messages, at any depth. */
function holdsOnlyLists(value: Json): boolean {
  if (Array.isArray(value)) return value.every((item) => typeof item === "string" || holdsOnlyLists(item));
  return isJsonObject(value) && Object.values(value).every(holdsOnlyLists);
}

/** Whether `{"message": "…"}` and the like is one error, although it stands where a map of fields could. */
function isOneError(object: JsonObject): boolean {
  return textIn(object, ["msg", "message", "detail"]) !== undefined;
}

/** The errors in `value`, which stands under the member `holder`, and in those that it lists or wraps. */
function inEntries(value: Json, holder: string): FieldError[] {
  if (Array.isArray(value)) return value.flatMap((item) => isJsonObject(item) ? inEntry(item, holder) : []);
  if (!isJsonObject(value)) return [];
  const isMap = MAP_HOLDER.test(holder) && !isOneError(value);
  return isMap ? inMap(value, []) : inEntry(value, holder);
}

function inEntry(entry: JsonObject, holder: string): FieldError[] {
  const inner = Object.entries(entry).flatMap(([key, value]) => {
    const name = key.toLowerCase().replace(/[-_]/g, "");
    return HOLDER.test(name) || MAP_HOLDER.test(name) ? inEntries(value, name) : [];
  });
  // An error that lists others only sums them up.
  if (inner.length > 0) return inner;
  const located = locate(entry, holder);
  const message = textIn(entry, MESSAGE_KEYS);
  return located && message !== undefined ? [{ ...located, message }] : [];
}

/** Whether `body` is itself a map of fields, as Django REST framework and Rails give. */
function isBareMap(body: Json): boolean {
  const isListOfMessages = Array.isArray(body) && body.some((item) => typeof item === "string");
  if (isListOfMessages || !holdsOnlyLists(body)) return false;
  return !isJsonObject(body) || !Object.keys(body).some((key) => GENERAL_LIST.test(key));
}

/**
 * The field errors in the `body` of a response, in its order. There are none unless one of them names a field.
 *
 * @example
 * fieldErrors(422, { detail: [{ loc: ["body", "name"], msg: "Field required" }] })
 * // [{ in: "body", location: ["name"], message: "Field required" }]
 */
export function fieldErrors(status: number, body: Json | undefined): FieldError[] {
  if (body === undefined || !REFUSALS.includes(status)) return [];
  const errors = isBareMap(body) ? inMap(body, []) : inEntries(body, "");
  return errors.some(({ location }) => location.length > 0) ? errors : [];
}

/** `rules[0].port: is taken`. A message that starts with its field's name is left as it is. */
export function fieldErrorText({ location, message }: FieldError): string {
  const steps = location.map((step) => /^\d+$/.test(step) ? `[${step}]` : `.${step}`);
  const field = steps.join("").replace(/^\./, "");
  const namesField = message.startsWith(`${field} `) || message.startsWith(`${field}:`);
  return field === "" || namesField ? message : `${field}: ${message}`;
}
