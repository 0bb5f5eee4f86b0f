/** Finds out which of many made-up values a server takes, in few attempts. */
import { blames, type Refusal } from "./refusal.ts";
import type { Edit } from "./scenario/scenario.ts";

/** How a search goes. */
export interface Search {
  /** Tries these edits, which include all that were accepted. Gives the refusal, or nothing. */
  attempt(edits: Edit[]): Promise<Refusal | undefined>;
  /** Whether to look for the cause of a refusal that names none, by trying each half. Otherwise the search ends. */
  mayHalve(refusal: Refusal): boolean;
}

/** How a search ended. */
export interface Narrowed {
  accepted: Edit[];
  /** Also an edit whose plainer form was accepted in its place. */
  refused: Map<Edit, Refusal>;
  /** Those that the search did not get to. */
  undecided: Edit[];
}

/** The most attempts of one search. Each refusal that names nothing costs several. */
export const MOST_ATTEMPTS = 24;

function plainerOf({ name, plainer }: Edit): Edit[] {
  return plainer ? [{ name, terms: plainer }] : [];
}

/** `edits` in two parts, of which the first is not empty. */
export function halves(edits: Edit[]): Edit[][] {
  const middle = Math.ceil(edits.length / 2);
  return [edits.slice(0, middle), edits.slice(middle)];
}

/** Tries each of `groups` in turn, on top of what was accepted. */
export async function narrow(groups: Edit[][], { attempt, mayHalve }: Search): Promise<Narrowed> {
  const accepted: Edit[] = [];
  const refused = new Map<Edit, Refusal>();
  let waiting = groups.filter((group) => group.length > 0);
  for (let count = 0; count < MOST_ATTEMPTS && waiting.length > 0; count++) {
    const [group, ...later] = waiting;
    const refusal = await attempt([...accepted, ...group]);
    const blamed = refusal ? group.filter((edit) => blames(refusal, edit)) : [];
    let next: Edit[][] = [];
    if (!refusal) {
      accepted.push(...group);
    } else if (blamed.length === 0 && !mayHalve(refusal)) {
      break;
    } else if (blamed.length === 0 && group.length > 1) {
      next = halves(group);
    } else {
      const faulty = blamed.length > 0 ? blamed : group;
      for (const edit of faulty) refused.set(edit, refusal);
      next = [group.flatMap((edit) => faulty.includes(edit) ? plainerOf(edit) : [edit])];
    }
    waiting = [...next, ...later].filter((one) => one.length > 0);
  }
  return { accepted, refused, undecided: waiting.flat() };
}
