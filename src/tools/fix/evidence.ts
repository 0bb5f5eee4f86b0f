/** Symptoms and exchanges in a few words. They come masked. Of a body, only a refusal and the value at issue are quoted. */
import { isEmptyJson, type Json } from "../../base/json.ts";
import type { Exchange, Symptom, SymptomKind } from "../test/symptom.ts";
import type { Cure } from "./cure.ts";
import { isSuccess, textOf } from "./values.ts";

const MAX_EXCHANGES = 3;
const MAX_VALUE_LENGTH = 60;
const MAX_REFUSAL_LENGTH = 200;

const FINDINGS: Record<SymptomKind, (name: string) => string> = {
  "lost": () => "The key of a new object did not lead to it",
  "required": (name) => `A write without ${name} was refused`,
  "unchangeable": (name) => `A change to ${name} was refused or ignored`,
  "not kept": (name) => `A read did not show the ${name} that was sent`,
  "only updated": (name) => `A create ignored ${name}, and an update then set it`,
  "reordered": (name) => `${name} came back in another order`,
  "not removed": (name) => `What was taken out of ${name} stayed`,
  "erased": (name) => `An update changed ${name} unasked`,
  "missing code": () => "The read of a deleted object failed",
};

function quoted(value: Json, limit: number): string {
  const characters = [...JSON.stringify(value)];
  return characters.length > limit ? `${characters.slice(0, limit).join("")}...` : characters.join("");
}

/** `PUT /hives/7 answered 400 {"error":"colour is fixed"}`. */
function exchangeText(exchange: Exchange): string {
  const { method, path, parameters, status, location, response } = exchange;
  const address = path.replace(/\{([^}]+)\}/g, (placeholder, name) => textOf(parameters[name]) ?? placeholder);
  const words = [method, address, "answered", status];
  if (location !== undefined) words.push("with Location", location);
  const isExplained = !isSuccess(exchange) && response !== undefined && !isEmptyJson(response);
  if (isExplained) words.push(quoted(response, MAX_REFUSAL_LENGTH));
  return words.join(" ");
}

/** The last few of `exchanges`. Reads alone would not show what was done, so the last write is always among them. */
function tellingExchanges(exchanges: Exchange[]): Exchange[] {
  const last = exchanges.slice(-MAX_EXCHANGES);
  const write = exchanges.findLast(({ method }) => method !== "GET");
  return write === undefined || last.includes(write) ? last : [write, ...last.slice(1)];
}

/** The last of `exchanges`, as a sentence. */
export function exchangesText(exchanges: Exchange[]): string {
  if (exchanges.length === 0) return "";
  return `${tellingExchanges(exchanges).map(exchangeText).join(", then ")}.`;
}

function valuesText({ sent, shown }: Symptom): string {
  if (sent === undefined && shown === undefined) return "";
  const valueText = (value: Json | undefined): string => value === undefined ? "none" : quoted(value, MAX_VALUE_LENGTH);
  return ` (configured ${valueText(sent)}, read ${valueText(shown)})`;
}

/** What the server did, and the calls that show it. */
export function symptomText(symptom: Symptom): string {
  const finding = FINDINGS[symptom.kind](symptom.path.join(".") || "the object") + valuesText(symptom);
  return symptom.exchanges.length > 0 ? `${finding}: ${exchangesText(symptom.exchanges)}` : `${finding}.`;
}

/** The description of the actions of `cure`. */
export function cureText({ symptom, effect }: Cure): string {
  return `In ${symptom.typeName}, ${effect}. ${symptomText(symptom)}`;
}
