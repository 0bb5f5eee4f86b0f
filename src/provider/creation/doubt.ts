/** When a key that has a value may still not be the one that the API finds the object by. Pure. */
import { ID, isAnyIdentifier } from "../../model/identifier.ts";
import type { Key, Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { normalised } from "../compare/equivalence.ts";
import { ownKeyOf, squashed } from "../steps/own_key.ts";
import { matchedCandidates, returnedKeys } from "./candidates.ts";
import { type CreateResponse, keyText } from "./create_response.ts";

/** Whether the create itself was sent to `key`, which shows that the API goes by it. */
function isCreatedAt({ create }: Resource, key: Key): boolean {
  return inputFields(create[0]).some(({ field, path }) => field.in && field.required && path.join(".") === key.name);
}

/** The object's own key, when `answer` leaves it in doubt whether a read will find the object by its value in `state`. */
export function doubtfulKey(resource: Resource, state: Value, answer: CreateResponse): Key | undefined {
  const own = ownKeyOf(resource);
  if (!own || isCreatedAt(resource, own.key)) return undefined;
  const { key, isGuess } = own;
  const value = keyText(memberAt(state, key.path));
  if (value === undefined) return undefined;

  const named = matchedCandidates({ resource, keys: [key] }, answer).flatMap(({ texts }) => texts[key.name] ?? []);
  if (named.some((text) => normalised(text) === normalised(value))) return undefined;
  if (named.length > 0 || isGuess) return key;
  // The API may put its own name in place of the one that it was sent, such as `shelves/a/books/b` for `b`.
  const returned = returnedKeys(resource, key, answer).map(normalised);
  if (returned.length > 0 && !returned.includes(normalised(value))) return key;
  // The body is that of the place where a 303 led, which may be a job with an id of its own.
  if (answer.response.seeOther !== undefined) return key;
  // `/apps/{appId}` may well take the `id` of an app that also has an `appId`.
  const id = answer.leaves.find(({ path }) => squashed(path[path.length - 1]) === ID)?.text;
  const isOtherIdentifier = key.path.at(-1) !== ID && isAnyIdentifier(key.name);
  return isOtherIdentifier && id !== undefined && id !== value ? key : undefined;
}
