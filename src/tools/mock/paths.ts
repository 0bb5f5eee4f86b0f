/** What the shape of two paths says of whether they lead to the same object. Pure. */
import { placeholders } from "../../compile/path_template.ts";

/** One part of a path between slashes. */
export interface Segment {
  /** Without the names of its parameters. */
  pattern: string;
  parameters: string[];
}

/** The segments of a template. A custom method, as in `/books/{id}:archive`, is one of its own. */
export function segmentsOf(template: string): Segment[] {
  const [path] = template.split(/[?#]/);
  return path.replaceAll("}:", "}/:").split("/").filter(Boolean)
    .map((text) => ({ pattern: text.replace(/\{[^}]*\}/g, "{}"), parameters: placeholders(text) }));
}

/** How many segments the two have in common, from the start. */
function sharedLength(a: Segment[], b: Segment[]): number {
  const index = a.findIndex(({ pattern }, at) => pattern !== b.at(at)?.pattern);
  return index === -1 ? a.length : index;
}

export function startsWith(path: Segment[], start: Segment[]): boolean {
  return sharedLength(start, path) === start.length;
}

export function isSamePath(a: Segment[], b: Segment[]): boolean {
  return a.length === b.length && startsWith(a, b);
}

export function isParameter(segment: Segment | undefined): boolean {
  return segment !== undefined && segment.parameters.length > 0;
}

/** The word for the objects at `path`: `books` for `/shelves/{}/books/{}`. */
export function nounOf(path: Segment[]): string | undefined {
  return path.findLast((segment) => !isParameter(segment))?.pattern;
}

/** How a path leads to an object. */
export interface Way {
  /** Each parameter that the create has at the same place, with its name there. */
  inherited: Map<string, string>;
  /** The parameter that names the object among the others of its collection. */
  own?: string;
  /** The other parameters before that one. */
  parents: string[];
  /** What follows the object's own path. With any segment here, the path leads to a part of the object. */
  part: Segment[];
}

/** The index of the segment with which `path` has reached one object that is created at `created` and read at `read`. */
function endOfObject(path: Segment[], created: Segment[], read: Segment[]): number {
  if (startsWith(path, created)) {
    const next = path.findIndex((segment, index) => index >= created.length && isParameter(segment));
    const isCreatedInPlace = isParameter(created.at(-1)) && next !== created.length;
    if (isCreatedInPlace) return created.length - 1;
    if (next !== -1) return next;
  }
  if (isParameter(read.at(-1)) && startsWith(path, read)) return read.length - 1;
  const last = path.findLastIndex(isParameter);
  // Without a parameter of its own it is a singleton, or a call that names the object in another way.
  return last < sharedLength(path, created) ? path.length - 1 : last;
}

/** How `path` leads to an object that is created at `created` and read at `read`. */
export function wayOf(path: Segment[], created: Segment[], read: Segment[]): Way {
  const end = endOfObject(path, created, read);
  let common = sharedLength(path, created);
  // In `/v1/{name}` beside `/v1/{parent}/books`, the two parameters only look alike.
  const endsEarly = common === path.length && common < created.length && isParameter(path.at(-1));
  if (endsEarly && path[common - 1].parameters[0] !== created[common - 1].parameters[0]) common -= 1;

  const inherited = new Map<string, string>();
  for (const [index, { parameters }] of path.slice(0, common).entries()) {
    for (const [at, name] of parameters.entries()) inherited.set(name, created[index].parameters[at]);
  }
  const parents = path.slice(common, end + 1).flatMap(({ parameters }) => parameters);
  const own = isParameter(path[end]) ? parents.pop() : undefined;
  return { inherited, own, parents, part: path.slice(end + 1) };
}
