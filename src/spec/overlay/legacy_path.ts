/** Parses the JSONPath dialect that came before RFC 9535, as the Go library yaml-jsonpath defines it. */
import type { Json } from "../../base/json.ts";
import { parseNumber } from "../../base/number.ts";
import { MAX_DEPTH } from "../limits.ts";
import {
  byFilter,
  byIndex,
  byName,
  bySlice,
  children,
  type Comparator,
  type Condition,
  descendants,
  holds,
  type Scope,
  select,
  type Selector,
} from "./legacy_select.ts";

/** One side of a comparison: the values that it stands for when a filter tests `value`. */
type Operand = (value: Json, scope: Scope) => Json[];

const QUOTED = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/y;
const SLICE = /(?:-?\d+)?(?:\s*:\s*(?:-?\d+)?){1,2}/y;
const OPEN_BRACKET = /\.?\[\s*/y;

/** An unquoted name may hold almost anything, as in `$.paths./books/{id}.get`. */
const NAME = /[^.[]+/y;
/** In a filter, spaces and operators end a name too. */
const NAME_IN_FILTER = /[^.[\]()\s&|=!<>]+/y;

/** How many characters a syntax error quotes. */
const EXCERPT_LENGTH = 20;

/** A function from a document to the keys of each node that `text` selects. Throws a `SyntaxError`. */
export function legacyPath(text: string): (root: Json) => string[][] {
  const parser = new Parser(withoutRoot(text));
  const selectors = parser.path();
  return (root) => {
    let found = select(selectors, root, { root, objectFilterTests: "object" });
    // In this dialect a filter tests an object itself, but many overlays expect it to test the members, as in RFC 9535.
    if (found.length === 0 && parser.hasFilter) {
      found = select(selectors, root, { root, objectFilterTests: "members" });
    }
    return found.map(({ keys }) => keys);
  };
}

/** `.info.title` for `$.info.title`, and for `info.title` too. */
function withoutRoot(text: string): string {
  if (text.startsWith("$")) return text.slice(1);
  if (text.startsWith(".") || text.startsWith("[")) return text;
  return `.${text}`;
}

function unquote(text: string): string {
  return text.slice(1, -1).replace(/\\(['"\\])/g, "$1");
}

/** Unlike `every`, false of no values: a comparison with a member that is missing does not hold. */
function allOfSome(values: Json[], test: (value: Json) => boolean): boolean {
  return values.length > 0 && values.every(test);
}

/** Recursive descent, with one method for each rule of the grammar. */
class Parser {
  /** Whether what has been parsed holds a filter. */
  hasFilter = false;
  #offset = 0;
  #depth = 0;

  constructor(readonly text: string) {}

  /** The whole text. */
  path(): Selector[] {
    const selectors = this.#selectors(NAME);
    this.#expect(/$/y, '"." or "["');
    return selectors;
  }

  /** Consumes what the sticky `pattern` matches next, if it does. */
  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.text)?.[0];
    this.#offset += found?.length ?? 0;
    return found;
  }

  #expect(pattern: RegExp, what: string): string {
    const found = this.#take(pattern);
    if (found !== undefined) return found;
    const rest = this.text.slice(this.#offset, this.#offset + EXCERPT_LENGTH);
    throw new SyntaxError(`expected ${what} at ${rest ? JSON.stringify(rest) : "the end"}`);
  }

  /** Any number of `.name`, `..name` and `[…]`. */
  #selectors(name: RegExp): Selector[] {
    const selectors: Selector[] = [];
    while (true) {
      if (this.#take(/\.\./y)) {
        selectors.push(descendants);
        if (this.text[this.#offset] !== "[") selectors.push(this.#name(name));
      } else if (this.#take(OPEN_BRACKET)) selectors.push(this.#bracket());
      else if (this.#take(/\./y)) selectors.push(this.#name(name));
      else return selectors;
    }
  }

  #name(pattern: RegExp): Selector {
    const name = this.#expect(pattern, "a name");
    return name === "*" ? children : byName(name);
  }

  /** What follows `[`: a filter, or selectors with commas between them. */
  #bracket(): Selector {
    if (this.#take(/\?\(/y)) {
      this.hasFilter = true;
      const condition = this.#disjunction();
      this.#expect(/\s*\)\s*]/y, '")]"');
      return byFilter(condition);
    }
    const selectors = [this.#inBracket()];
    while (this.#take(/\s*,\s*/y)) selectors.push(this.#inBracket());
    this.#expect(/\s*]/y, '"]"');
    return (node, scope) => selectors.flatMap((selector) => selector(node, scope));
  }

  #inBracket(): Selector {
    const quoted = this.#take(QUOTED);
    if (quoted) return byName(unquote(quoted));
    if (this.#take(/\*/y)) return children;
    const slice = this.#take(SLICE);
    if (slice) {
      const [start, end, step] = slice.split(":").map((bound) => bound.trim() ? Number(bound) : undefined);
      return bySlice(start, end, step);
    }
    return byIndex(Number(this.#expect(/-?\d+/y, "a quoted name, an index or a filter")));
  }

  /** `a || b` */
  #disjunction(): Condition {
    const conditions = [this.#conjunction()];
    while (this.#take(/\s*\|\|/y)) conditions.push(this.#conjunction());
    return (value, scope) => conditions.some((condition) => condition(value, scope));
  }

  /** `a && b` */
  #conjunction(): Condition {
    const conditions = [this.#nestedTerm()];
    while (this.#take(/\s*&&/y)) conditions.push(this.#nestedTerm());
    return (value, scope) => conditions.every((condition) => condition(value, scope));
  }

  /** Every recursion of the grammar passes through here, so this guards the stack. */
  #nestedTerm(): Condition {
    this.#depth++;
    if (this.#depth > MAX_DEPTH) throw new SyntaxError(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
    const condition = this.#term();
    this.#depth--;
    return condition;
  }

  /** `!a`, `(a)`, `true`, `false` or a comparison. */
  #term(): Condition {
    if (this.#take(/\s*!/y)) {
      const negated = this.#nestedTerm();
      return (value, scope) => !negated(value, scope);
    }
    if (this.#take(/\s*\(/y)) {
      const grouped = this.#disjunction();
      this.#expect(/\s*\)/y, '")"');
      return grouped;
    }
    const literal = this.#take(/\s*(?:true|false)(?=\s*[)&|])/y);
    if (literal) return () => literal.trim() === "true";
    return this.#comparison();
  }

  /** A comparison holds when both sides select something, and it holds of every pair. A side alone need only exist. */
  #comparison(): Condition {
    const left = this.#operand();
    if (this.#take(/\s*=~/y)) {
      const pattern = this.#regularExpression();
      return (value, scope) => allOfSome(left(value, scope), (a) => typeof a === "string" && pattern.test(a));
    }
    const comparator = this.#take(/\s*(?:[=!<>]=|[<>])/y)?.trim() as Comparator | undefined;
    if (!comparator) return (value, scope) => left(value, scope).length > 0;
    const right = this.#operand();
    return (value, scope) =>
      allOfSome(left(value, scope), (a) => allOfSome(right(value, scope), (b) => holds(a, comparator, b)));
  }

  /** `/text/`. Go writes the flags at its start, as in `/(?i)text/`. */
  #regularExpression(): RegExp {
    const source = this.#expect(/\s*\/(?:\\.|[^/\\])*\//y, "a /regular expression/").trim().slice(1, -1);
    const [, flags, body] = /^(?:\(\?([ims]+)\))?(.*)/s.exec(source)!;
    return new RegExp(body, flags);
  }

  /** A path from `@` or `$`, or a literal. */
  #operand(): Operand {
    this.#take(/\s*/y);
    const start = this.#take(/[@$]/y);
    if (!start) {
      const literal = this.#literal();
      return () => [literal];
    }
    const selectors = this.#selectors(NAME_IN_FILTER);
    return (value, scope) => select(selectors, start === "@" ? value : scope.root, scope).map((node) => node.value);
  }

  #literal(): Json {
    const quoted = this.#take(QUOTED);
    if (quoted) return unquote(quoted);
    const word = this.#expect(/true|false|null|-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/y, "a path or a value");
    if (word === "true") return true;
    if (word === "false") return false;
    return parseNumber(word) ?? null;
  }
}
