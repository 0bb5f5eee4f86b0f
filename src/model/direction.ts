/** Words by which a schema's name says only in which request or response it is used. */

const REQUEST_WORDS = [
  ...["input", "in", "request", "req", "body", "payload", "params", "writable", "write", "new"],
  ...["create", "update", "patch", "patched", "put", "post"],
];
const RESPONSE_WORDS = ["get", "read", "output", "out", "response", "resp", "result"];

/** `cat` for `cat_request`, `create_cat_response` and `cat`. */
export function withoutDirection(name: string): string {
  return name.split("_").filter((word) => !REQUEST_WORDS.includes(word) && !RESPONSE_WORDS.includes(word)).join("_");
}

/** Whether the last word of `name` says that responses have it, as in `cat_output`. */
export function namesResponse(name: string): boolean {
  return RESPONSE_WORDS.some((word) => name.endsWith(`_${word}`));
}
