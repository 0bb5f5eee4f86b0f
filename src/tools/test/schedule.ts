/** Runs the tests of many resources, side by side where they cannot meet. */
import { hclValue } from "../sample/hcl.ts";
import { testResource } from "./lifecycle.ts";
import type { WriteTurn } from "./line.ts";
import { neededBy, TESTED } from "./scenario/blocks.ts";
import { constantNameOf } from "./scenario/generated.ts";
import { givenFor } from "./scenario/given.ts";
import { prepare, type Prepared, type Setup } from "./setup.ts";
import type { Verdict } from "./verdict.ts";

/** What one test needs of a real server. */
export interface Claim {
  /** No other test may run beside it. */
  isTotal: boolean;
  /** The types of which it makes objects, outside any parent of its own. */
  uses: string[];
  /** Those of them whose objects could be taken for another test's, or collide with them. */
  reserves: string[];
}

/** More tests than this would mostly wait for their turn to write. */
const MOST_JOBS_ON_SERVER = 4;

function claimOf({ premises, scenario, ownerships, skipped }: Prepared): Claim {
  const { model, given, typeName, token, isOnServer } = premises;
  if (!isOnServer || skipped !== undefined) return { isTotal: false, uses: [], reserves: [] };
  const isShared = scenario.types.some((name) => ownerships.get(name)?.kind === "shared");
  const isAlone = scenario.allTypes.some((name) => givenFor(given, name).alone);
  const uses = scenario.allTypes.filter((name) => ownerships.get(name)?.kind !== "enclosed");

  const plain = scenario.plain(TESTED);
  const parents = neededBy([plain, ...scenario.fills(null).edits.map(({ terms }) => terms)]);
  const blocks = [{ typeName, terms: plain }, ...parents];
  const reserves = uses.filter((name) => {
    const isUnique = blocks.every((block) => block.typeName !== name || hclValue(block.terms, "").includes(token));
    // An object may slip between the pages of a list that changes.
    const isListed = model.resources[name].read.some(({ item }) => item && !item.isEnvelope);
    return !isUnique || isListed || constantNameOf(premises, name) !== undefined;
  });
  return { isTotal: scenario.isOwn || isShared || isAlone, uses, reserves };
}

/** Whether the tests with these claims may run side by side. */
function areCompatible(a: Claim, b: Claim): boolean {
  const meets = (one: Claim, other: Claim): boolean => one.reserves.some((name) => other.uses.includes(name));
  return !a.isTotal && !b.isTotal && !meets(a, b) && !meets(b, a);
}

/** Servers that take any number of reads often fail on two writes at once. */
function oneAtATime(): WriteTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (write) => {
    const result = last.then(write);
    last = result.catch(() => undefined);
    return result;
  };
}

/** Tests each type. After an interrupt no further type is started, so some have no verdict. */
export async function testAll(setup: Setup, typeNames: string[], onVerdict: (verdict: Verdict) => void): Promise<void> {
  const isOnServer = setup.serverUrl !== undefined;
  const cores = navigator.hardwareConcurrency;
  const jobs = setup.jobs ?? (isOnServer ? Math.min(cores, MOST_JOBS_ON_SERVER) : cores);
  const shared = { ...setup, inTurn: isOnServer ? oneAtATime() : undefined };
  const waiting = typeNames.map((typeName) => {
    const prepared = prepare(setup, typeName);
    return { prepared, claim: claimOf(prepared) };
  });
  const running = new Map<Promise<void>, Claim>();
  const errors: unknown[] = [];
  while (true) {
    const mayStart = !setup.signal.aborted && errors.length === 0 && running.size < jobs;
    const next = mayStart
      ? waiting.find(({ claim }) => running.values().every((one) => areCompatible(one, claim)))
      : undefined;
    if (next) {
      waiting.splice(waiting.indexOf(next), 1);
      // The other tests still have to clean up, so an error waits for them.
      const test: Promise<void> = testResource(shared, next.prepared)
        .then(onVerdict)
        .catch((error) => void errors.push(error))
        .finally(() => running.delete(test));
      running.set(test, next.claim);
    } else if (running.size > 0) {
      await Promise.race(running.keys());
    } else {
      break;
    }
  }
  if (errors.length > 0) throw errors[0];
}
