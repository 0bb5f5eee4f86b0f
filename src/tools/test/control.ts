/**
 * A server may drop or override a value only because of another, as when a template gives an object its size. That is
 * no fault of the attribute, and a cure would take it from users. So a lost value is tried again on a plain object.
 */
import type { Proof, Stage } from "./proof.ts";
import { sameTerm } from "./scenario/blocks.ts";
import type { Gaps } from "./scenario/scenario.ts";
import { createWith } from "./stage_create.ts";
import { lostAttributes } from "./stage_plan.ts";
import { updateWith } from "./stage_update.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

const OVERRIDDEN = "The server keeps it in a plain object, and overrides it beside the other values.";

function isLoss({ kind }: Symptom): boolean {
  return kind === "not kept" || kind === "unchangeable";
}

/** The attributes of `symptoms` whose values the server keeps in an object that has no other optional ones. */
async function keptByThemselves(trial: Trial, symptoms: Symptom[]): Promise<string[]> {
  const lost = symptoms.filter(isLoss).map(({ path }) => path[0]);
  const suspects = trial.fills.filter(({ name }) => lost.includes(name));
  if (!trial.mayRecreate || suspects.length === 0 || suspects.length === trial.fills.length) return [];
  const present = trial.instances.test ?? {};
  const changed = suspects.filter(({ name, terms }) => !sameTerm(terms[name], present[name]));

  if (await createWith(trial, suspects)) return [];
  const { refused, undecided } = await updateWith(
    trial,
    changed.map(({ name }) => ({ name, terms: { [name]: present[name] } })),
  );
  const untried = [...refused.keys(), ...undecided].map(({ name }) => name);
  const stillLost = await lostAttributes(trial);
  return suspects.map(({ name }) => name).filter((name) => !stillLost.includes(name) && !untried.includes(name));
}

/** `run`, which starts again without the values that turn out to be lost only beside others. */
export function withControl(run: Stage["run"]): Stage["run"] {
  async function attempt(trial: Trial, gaps: Gaps): Promise<Proof | void> {
    try {
      const proof = await run(trial);
      if (gaps.size === 0) return proof;
      const proved = proof?.proved ?? trial.fills.map(({ name }) => name);
      return { proved, gaps: new Map([...proof?.gaps ?? [], ...gaps]) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { config } = trial;
      // Whatever goes wrong with the control, the failure is what has to be reported.
      const excused = await keptByThemselves(trial, error.symptoms).catch((): string[] => []);
      trial.config = config;
      if (excused.length === 0) throw error;
      const confirmed = error.symptoms.filter((symptom) => !isLoss(symptom) || !excused.includes(symptom.path[0]));
      if (confirmed.length > 0) throw new Failure(error.message, confirmed, error.exchanges);

      trial.fills = trial.fills.filter(({ name }) => !excused.includes(name));
      // The values that are left may need one of those that went.
      if (await createWith(trial, trial.fills)) throw new Failure(error.message, [], error.symptoms[0].exchanges);
      return await attempt(trial, new Map([...gaps, ...excused.map((name): [string, string] => [name, OVERRIDDEN])]));
    }
  }
  return (trial) => attempt(trial, new Map());
}
