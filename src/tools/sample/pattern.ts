/** Texts that match a regular expression. The same expression and seed always get the same ones. */
import RandExp from "randexp";
import { compilePattern } from "../../base/pattern.ts";

/** Callers check each text against other rules too, such as a length, and may refuse many. */
const MAX_TEXTS = 200;

/** How often `*` and `+` repeat at most: in the first text, and by default in any. */
const FIRST_REPEATS = 3;
const MAX_REPEATS = 64;

/** The Lehmer generator MINSTD, in place of `Math.random`, so that samples do not change between runs. */
function seededRandomInteger(seed: number): (from: number, to: number) => number {
  const MULTIPLIER = 48271;
  const MODULUS = 2 ** 31 - 1;
  let state = 1 + seed % (MODULUS - 1);
  return (from, to) => {
    state = state * MULTIPLIER % MODULUS;
    return from + state % (to - from + 1);
  };
}

/** RandExp knows no Unicode classes. A digit stands in for those of numbers, and a letter for the others. */
function withoutUnicodeClasses(source: string): string {
  return source.replace(/\\p\{N\w*\}/g, "1").replace(/\\p\{\w+\}/g, "a");
}

/** Which texts to make. */
export interface TextOptions {
  minLength?: number;
  /** A whole number from 0 up. Each gives other texts. */
  seed?: number;
}

/** Texts that match `pattern`, short ones first. They grow until they can reach `minLength`. There may be none. */
export function* textsMatching(pattern: string, { minLength = 0, seed = 0 }: TextOptions = {}): Generator<string> {
  const compiled = compilePattern(pattern);
  const maxRepeats = Math.max(MAX_REPEATS, minLength);
  try {
    const generator = new RandExp(compiled ? withoutUnicodeClasses(compiled.source) : pattern);
    // Where any character will do, avoid the space and the punctuation up to the slash.
    generator.defaultRange.subtract(" ".charCodeAt(0), "/".charCodeAt(0));
    generator.randInt = seededRandomInteger(seed);
    for (let count = 0; count < MAX_TEXTS; count++) {
      generator.max = Math.min(FIRST_REPEATS + Math.floor(count / 2), maxRepeats);
      yield generator.gen();
    }
  } catch {
    // RandExp does not know all of the syntax. Such a pattern gets no texts.
  }
}
