/** The words of a path that say what is there. */
import pluralize from "pluralize";
import { snakeCase } from "../../compile/wasm.ts";
import { type OperationWithRole, pathParameters } from "../operation.ts";
import { PARAMETER } from "../route.ts";
import { NOISE } from "./from_path.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** One fixed segment of a path. */
export interface Term {
  /** In snake case, and in the number that the path has. */
  word: string;
  /** In the singular. */
  noun: string;
  /** A parameter follows, which picks one of these. */
  isPicked: boolean;
  /** What it is picked by, if the path says so: `slug` in `/shelves/slug/{slug}`. */
  pickedBy?: string;
  /** It is a module of the API, such as `networking.example.io`, and no kind of object. */
  isModule: boolean;
}

/** What comes after a collection only to ask for its items: `POST /things/filter`. */
const LISTING = /^(filter|paginate|search|query|list)$/;

/** Words that any object could go by, as in `/identity-provider/instances`. */
const ANY_OBJECTS = /^(instances|models|items|entries|objects|records)$/;

const NAMING_FIELD = /^(name|slug|id|uuid|key)$/;

/** The field in `by-slug/{slug}` or `slug/{slug}`, when that follows `collection`. */
function pickingField(word: string, parameter: string, collection: Term): string | undefined {
  if (collection.isPicked) return undefined;
  if (word.startsWith("by_")) return word.slice("by_".length);
  if (!pluralize.isPlural(collection.word) || pluralize.isPlural(word)) return undefined;
  return word === parameter || NAMING_FIELD.test(word) ? word : undefined;
}

/** Whether `word` adds nothing to `before`, which the document has a schema for. */
function isFiller(word: string, before: Term, vocabulary: Vocabulary): boolean {
  if (before.isPicked || !ANY_OBJECTS.test(word) || !vocabulary.hasSchema(before.noun)) return false;
  const noun = pluralize.singular(word);
  return !vocabulary.hasSchema(noun) && !vocabulary.hasSchema(`${before.noun}_${noun}`);
}

function termOf(segment: string, vocabulary: Vocabulary): Term {
  // Some paths have the field in the collection's own segment: `/roles-by-id/{id}`.
  const [collection, pickedBy] = snakeCase(segment).split("_by_");
  const word = vocabulary.spelled(collection);
  return { word, noun: vocabulary.singular(word), isPicked: false, pickedBy, isModule: segment.includes(".") };
}

/** The terms of the path of `operation`, from the outermost. */
export function termsOf(operation: OperationWithRole, vocabulary: Vocabulary): Term[] {
  const { segments, role } = operation;
  const parameters = pathParameters(operation).map(({ name }) => snakeCase(String(name)));
  const isRead = role === "read" || role === "list";
  const terms: Term[] = [];
  for (const [index, segment] of segments.entries()) {
    const before = terms.at(-1);
    if (segment === PARAMETER) {
      parameters.shift();
      if (before) before.isPicked = true;
      continue;
    }
    const word = snakeCase(segment);
    const picks = segments[index + 1] === PARAMETER;
    if (NOISE.test(word) || index === 0 && word === "apis" && !picks && segments.length > 1) continue;
    if (before && !before.isPicked && isRead && !picks && LISTING.test(word)) continue;
    if (before && isFiller(word, before, vocabulary)) continue;

    const field = before && picks ? pickingField(word, parameters[0], before) : undefined;
    if (before && field) before.pickedBy = field;
    else terms.push(termOf(segment, vocabulary));
  }
  return terms;
}
