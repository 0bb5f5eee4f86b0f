/** Nearest spellings, as the compiler finds them. */
export { suggestion } from "../base/spelling.ts";
