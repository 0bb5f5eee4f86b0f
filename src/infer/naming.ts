/** Names for inferred entities. */
import pluralize from "pluralize";
import { snakeCase } from "../compile/wasm.ts";
import { HOLE } from "./route.ts";
import type { Candidate } from "./survey.ts";

const NOISE = /^(api|rest|v\d+([a-z]+\d*)?(_\d+)*|\d[\d_]*|)$/;

/** The names that would suit `candidate`, in snake case, from the shortest to the most telling. */
function choices({ create, read, plural }: Candidate): string[] {
  const { segments, fragment, parameters } = (create ?? read)!;
  const fixed = segments.filter((segment) => segment !== HOLE).map(snakeCase);
  const words = fixed.filter((word) => !NOISE.test(word));
  const last = words.pop() ?? "root";
  const isSingleton = !segments.length || (read ?? create)!.segments.at(-1) !== HOLE && create?.role !== "create";
  const noun = plural ? pluralize.plural(last) : isSingleton && !read?.rpc ? last : pluralize.singular(last);
  const variant = snakeCase(fragment);
  const own = !variant ? noun : variant.includes(pluralize.singular(last)) && !plural ? variant : `${noun}_${variant}`;
  const parents = words.map((word) => pluralize.singular(word));
  const isNested = segments.slice(0, -1).includes(HOLE) && parents.length > 0 && !own.startsWith(parents.at(-1)!);
  const names = [...parents, ""].map((_, count) => [...parents.slice(parents.length - count), own].join("_"))
    .slice(isNested ? 1 : 0);
  const full = names.at(-1)!;
  const key = parameters.findLast((parameter) => parameter.in === "path")?.name;
  const version = fixed.find((word) => /^v\d/.test(word));
  return [
    ...names,
    ...plural ? [`${full}_list`] : [],
    ...key && segments.at(-1) === HOLE ? [`${full}_by_${snakeCase(String(key))}`] : [],
    ...version ? [`${full}_${version}`] : [],
  ];
}

function pascal(name: string): string {
  const joined = name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  return snakeCase(joined) === name ? joined : name;
}

/** Names each of `candidates`, avoiding `reserved`. Resources choose first, and then the shorter path. */
export function nameAll(candidates: Candidate[], reserved: string[]): void {
  const taken = new Set(reserved.map(snakeCase));
  const rank = ({ create, read }: Candidate): number => create ? create.segments.length : 1000 + read!.segments.length;
  for (const candidate of candidates.toSorted((a, b) => rank(a) - rank(b))) {
    const names = choices(candidate);
    let name = names.find((name) => !taken.has(name));
    for (let number = 2; name === undefined || taken.has(name); number++) name = `${names[0]}_${number}`;
    taken.add(name);
    candidate.name = pascal(name);
  }
}
