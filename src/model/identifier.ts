/**
 * What a name in snake case says of whether its value identifies an object. The questions widen from first to last: the
 * more a wrong guess would cost, the narrower the one that is asked.
 */

/** The name that most APIs give an object's identifier. An object that has it is an entity, not a wrapper around one. */
export const ID = "id";

/** The names of an identifier that the server issues, likeliest first. */
export const IDENTIFIER_NAMES: readonly string[] = [ID, "uuid", "uid"];

/** Whether `name` is the identifier of the object that holds it: `id`, but not `owner_id`. */
export function isOwnIdentifier(name: string): boolean {
  return IDENTIFIER_NAMES.includes(name);
}

/** The last word of `name`: `id` for `owner_id`. */
function lastWord(name: string): string {
  return name.slice(name.lastIndexOf("_") + 1);
}

/** Whether `name` ends in the very word `id`: `id` and `owner_id`, but not `owner_uuid`. */
export function endsInId(name: string): boolean {
  return lastWord(name) === ID;
}

/** Whether `name` is the identifier of any object: `id`, and `owner_id` too. */
export function isAnyIdentifier(name: string): boolean {
  return isOwnIdentifier(lastWord(name));
}

/** Whether `name` ends as the names of keys do, be they issued or chosen: `owner_id`, `team_slug`, `key`. */
export function soundsLikeKey(name: string): boolean {
  return isAnyIdentifier(name) || ["slug", "key"].includes(lastWord(name));
}

/** Whether `name` sounds like a key, or like what people call an object by: `name`, `role_name`, `username`, `email`. */
export function namesAnObject(name: string): boolean {
  return soundsLikeKey(name) || ["name", "username", "login", "email"].includes(lastWord(name));
}
