/** The JSONPath dialect that came before RFC 9535, as the Go library yaml-jsonpath defines it. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { compareNumbers, isNumeric, parseNumber } from "../../base/number.ts";
import { valueAt } from "../../base/pointer.ts";
import { MAX_DEPTH } from "../limits.ts";

interface Node {
  value: Json;
  keys: string[];
}

interface Scope {
  root: Json;
  /** Whether a filter on a mapping tests its members, rather than the mapping itself. */
  members: boolean;
}

type Step = (node: Node, scope: Scope) => Node[];
type Test = (value: Json, scope: Scope) => boolean;
type Operand = (value: Json, scope: Scope) => Json[];

const QUOTED = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/y;

/** A function from a document to the keys of each node that `text` selects. Throws a `SyntaxError`. */
export function legacyPath(text: string): (root: Json) => string[][] {
  const parser = new Parser(/^[$.[]/.test(text) ? text.replace(/^\$/, "") : `.${text}`);
  const steps = parser.steps(/[^.[]+/y);
  parser.expect(/$/y, '"." or "["');
  return (root) => {
    const found = walk(steps, root, { root, members: false });
    const retry = found.length === 0 && text.includes("?(");
    return (retry ? walk(steps, root, { root, members: true }) : found).map(({ keys }) => keys);
  };
}

function walk(steps: Step[], value: Json, scope: Scope): Node[] {
  return steps.reduce((nodes: Node[], step) => nodes.flatMap((node) => step(node, scope)), [{ value, keys: [] }]);
}

function children({ value, keys }: Node): Node[] {
  if (!Array.isArray(value) && !isJsonObject(value)) return [];
  return Object.entries(value).map(([key, member]) => ({ value: member, keys: [...keys, key] }));
}

function descendants(node: Node): Node[] {
  return [node, ...children(node).flatMap(descendants)];
}

function named(name: string): Step {
  return ({ value, keys }) => {
    const member = isJsonObject(value) || /^(?:0|[1-9]\d*)$/.test(name) ? valueAt(value, [name]) : undefined;
    return member === undefined ? [] : [{ value: member, keys: [...keys, name] }];
  };
}

function slice(text: string): Step {
  const [start, end, step = 1] = text.split(":").map((bound) => bound.trim() ? Number(bound) : undefined);
  if (step === 0) throw new SyntaxError("the step of a slice may not be 0");
  return (node) => {
    if (!Array.isArray(node.value)) return [];
    const items = children(node);
    const mirrored = (bound?: number): number | undefined => bound === undefined ? undefined : -bound - 1;
    const range = step > 0 ? items.slice(start, end) : items.reverse().slice(mirrored(start), mirrored(end));
    return range.filter((_, index) => index % step === 0);
  };
}

function unquote(text: string): string {
  return text.slice(1, -1).replace(/\\(['"\\])/g, "$1");
}

function holds(operator: string, a: Json, b: Json): boolean {
  const order = isNumeric(a) && isNumeric(b) ? Math.sign(compareNumbers(a, b)) : a === b ? 0 : NaN;
  if (operator === "!=") return order !== 0;
  return operator.includes(order === 0 ? "=" : order < 0 ? "<" : order > 0 ? ">" : "?");
}

class Parser {
  #at = 0;
  #depth = 0;

  constructor(readonly text: string) {}

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  expect(pattern: RegExp, what: string): string {
    const found = this.take(pattern);
    if (found !== undefined) return found;
    const rest = this.text.slice(this.#at, this.#at + 20);
    throw new SyntaxError(`expected ${what} at ${rest ? JSON.stringify(rest) : "the end"}`);
  }

  steps(name: RegExp): Step[] {
    const steps: Step[] = [];
    for (let mark; (mark = this.take(/\.\.|\.(?!\[)|\.?\[\s*/y));) {
      if (mark === "..") steps.push(descendants);
      if (mark.includes("[")) steps.push(this.bracket());
      else if (mark === "." || this.text[this.#at] !== "[") {
        const word = this.expect(name, "a name");
        steps.push(word === "*" ? children : named(word));
      }
    }
    return steps;
  }

  bracket(): Step {
    if (this.take(/\?\(/y)) {
      const test = this.either();
      this.expect(/\s*\)\s*]/y, '")]"');
      return (node, scope) =>
        (Array.isArray(node.value) || scope.members ? children(node) : [node]).filter((n) => test(n.value, scope));
    }
    const selectors: Step[] = [];
    do selectors.push(this.selector()); while (this.take(/\s*,\s*/y));
    this.expect(/\s*]/y, '"]"');
    return (node, scope) => selectors.flatMap((selector) => selector(node, scope));
  }

  selector(): Step {
    const quoted = this.take(QUOTED);
    if (quoted) return named(unquote(quoted));
    if (this.take(/\*/y)) return children;
    const range = this.take(/(?:-?\d+)?(?:\s*:\s*(?:-?\d+)?){1,2}/y);
    if (range) return slice(range);
    const index = Number(this.expect(/-?\d+/y, "a quoted name, an index or a filter"));
    return (node, scope) => named(String(index < 0 ? children(node).length + index : index))(node, scope);
  }

  either(): Test {
    const choices: Test[][] = [[this.basic()]];
    for (let operator; (operator = this.take(/\s*(?:&&|\|\|)/y));) {
      if (operator.endsWith("|")) choices.push([]);
      choices.at(-1)!.push(this.basic());
    }
    return (value, scope) => choices.some((tests) => tests.every((test) => test(value, scope)));
  }

  basic(): Test {
    if (++this.#depth > MAX_DEPTH) throw new SyntaxError(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
    const negated = this.take(/\s*!/y);
    const test = negated ? this.basic() : this.take(/\s*\(/y) ? this.group() : this.comparison();
    this.#depth--;
    return negated ? (value, scope) => !test(value, scope) : test;
  }

  group(): Test {
    const test = this.either();
    this.expect(/\s*\)/y, '")"');
    return test;
  }

  /** A comparison holds when both sides select something, and it holds of every pair. */
  comparison(): Test {
    const literal = this.take(/\s*(?:true|false)(?=\s*[)&|])/y);
    if (literal) return () => literal.trim() === "true";
    const left = this.operand();
    const operator = this.take(/\s*(?:[=!<>]=|=~|[<>])/y)?.trim();
    const all = (values: Json[], test: (value: Json) => boolean): boolean => values.length > 0 && values.every(test);
    if (!operator) return (value, scope) => left(value, scope).length > 0;
    if (operator === "=~") {
      const source = this.expect(/\s*\/(?:\\.|[^/\\])*\//y, "a /regular expression/").trim().slice(1, -1);
      const [, flags, body] = /^(?:\(\?([ims]+)\))?(.*)/s.exec(source)!;
      const pattern = new RegExp(body, flags);
      return (value, scope) => all(left(value, scope), (a) => typeof a === "string" && pattern.test(a));
    }
    const right = this.operand();
    return (value, scope) => all(left(value, scope), (a) => all(right(value, scope), (b) => holds(operator, a, b)));
  }

  operand(): Operand {
    this.take(/\s*/y);
    const start = this.take(/[@$]/y);
    if (start) {
      const steps = this.steps(/[^.[\]()\s&|=!<>]+/y);
      return (value, scope) => walk(steps, start === "@" ? value : scope.root, scope).map((node) => node.value);
    }
    const quoted = this.take(QUOTED);
    if (quoted) return () => [unquote(quoted)];
    const word = this.expect(/true|false|null|-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/y, "a path or a value");
    return () => [parseNumber(word) ?? own({ true: true, false: false }, word) ?? null];
  }
}
