/** What a stage has proved, attribute by attribute. */
import type { Narrowed } from "./narrow.ts";
import { reasonFor } from "./refusal.ts";
import type { Gaps } from "./scenario/scenario.ts";
import type { Trial } from "./trial.ts";

/** A stage gives this where it has tried attributes. */
export interface Proof {
  proved: string[];
  gaps: Gaps;
}

/** One part of a test. It fails by throwing, and throws `NotProved` when it cannot be tried at all. */
export interface Stage {
  name: string;
  /** Whether there is anything of its kind to try. Otherwise the report leaves it out. */
  applies?(trial: Trial): boolean;
  run(trial: Trial): Promise<Proof | void>;
}

/** The reason of each stage that needs a read. */
export const NO_READ = "The resource has no read.";

/** `gaps`, with those that a search has left. */
export function proofOf({ stakes }: Trial, { accepted, refused, undecided }: Narrowed, gaps: Gaps): Proof {
  const mask = (text: string): string => stakes.custodian.line.secrets.text(text);
  const all = new Map(gaps);
  for (const { name } of undecided) all.set(name, "The server refused some values, and did not say which.");
  for (const [{ name }, refusal] of refused) all.set(name, reasonFor(refusal, name, mask));
  return { proved: accepted.map(({ name }) => name).filter((name) => !all.has(name)), gaps: all };
}

/** One line for each reason, after the attributes that have it. */
export function gapsText({ proved, gaps }: Proof): string {
  const byReason = Map.groupBy(gaps.keys(), (name) => gaps.get(name));
  const lines = [...byReason].map(([reason, names]) => `${names.join(", ")}: ${reason}`);
  return [`Proved for ${proved.length} of ${proved.length + gaps.size} attributes.`, ...lines].join("\n");
}
