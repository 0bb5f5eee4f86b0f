/** Nearest spellings, as the compiler finds them. */
export { suggestion } from "../compile/spelling.ts";
