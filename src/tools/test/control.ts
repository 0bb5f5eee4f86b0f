/**
 * A server may drop or override a value only because of another, as when a template gives an object its size, or because
 * a made-up number is out of range. That is no fault of the attribute, and a cure would take it from users. So a lost
 * value is tried again, by itself.
 */
import type { Proof, Stage } from "./proof.ts";
import { sameTerm } from "./scenario/blocks.ts";
import type { Edit, Gaps } from "./scenario/scenario.ts";
import { createWith } from "./stage_create.ts";
import { lostAttributes } from "./stage_plan.ts";
import { updateWith } from "./stage_update.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

const OVERRIDDEN = "The server overrides it beside the other values, and keeps it otherwise.";
const OUT_OF_RANGE = "The server puts another number in the place of its value, and keeps one that is near that.";

function isLoss({ kind }: Symptom): boolean {
  return kind === "not kept" || kind === "unchangeable" || kind === "erased";
}

/** For a number that may only have been raised or lowered to a limit: the next one within that limit. */
function withinLimit({ kind, path, sent, shown }: Symptom): Edit | undefined {
  if (kind !== "not kept" || path.length > 1 || typeof sent !== "number" || typeof shown !== "number") return undefined;
  return { name: path[0], terms: { [path[0]]: shown + Math.sign(shown - sent) } };
}

/** One more life of the tested instance. */
interface Control {
  /** The attributes that it is about. */
  names: string[];
  /** The optional values that it is created with. */
  fills: Edit[];
  changes?: Edit[];
  /** It also gets a change to what is not optional, since a value that an update erased has to live through one. */
  needsUpdate?: boolean;
}

/** Those of the attributes of `control` that the server keeps in it. */
async function keptIn(trial: Trial, { names, fills, changes = [], needsUpdate }: Control): Promise<string[]> {
  if (names.length === 0 || await createWith(trial, fills)) return [];
  const possible = needsUpdate ? trial.stakes.scenario.changes(trial.present()).edits : [];
  const unrelated = possible.filter(({ name, renames }) => !renames && !fills.some((fill) => fill.name === name));
  const { accepted, refused, undecided } = await updateWith(trial, [...changes, ...unrelated]);
  if (needsUpdate && accepted.length === 0) return [];
  const untried = [...refused.keys(), ...undecided].map(({ name }) => name);
  const stillLost = await lostAttributes(trial);
  return names.filter((name) => !stillLost.includes(name) && !untried.includes(name));
}

/** The attributes of `symptoms` that are not at fault, each with the reason. */
async function excusesFor(trial: Trial, symptoms: Symptom[]): Promise<Gaps> {
  const losses = symptoms.filter(isLoss);
  const suspects = trial.fills.filter(({ name }) => losses.some(({ path }) => path[0] === name));
  const excuses: Gaps = new Map();
  if (!trial.mayRecreate || suspects.length === 0) return excuses;
  const present = trial.instances.test ?? {};
  const isChanged = ({ name, terms }: Edit): boolean => !sameTerm(terms[name], present[name]);
  const changes = suspects.filter(isChanged).map(({ name }): Edit => ({ name, terms: { [name]: present[name] } }));
  const needsUpdate = losses.some(({ kind }) => kind === "erased");
  const others = trial.fills.filter((fill) => !suspects.includes(fill));

  async function excuse(reason: string, tried: Edit[], control: Omit<Control, "names">): Promise<void> {
    const names = tried.map(({ name }) => name).filter((name) => !excuses.has(name));
    for (const name of await keptIn(trial, { ...control, names })) excuses.set(name, reason);
  }
  if (others.length > 0) await excuse(OVERRIDDEN, suspects, { fills: suspects, changes, needsUpdate });
  // It may need the first value of another, as an interval needs the switch that the update turned off.
  if (others.some(isChanged)) await excuse(OVERRIDDEN, suspects, { fills: trial.fills, changes, needsUpdate });
  const nearby = losses.flatMap((symptom) => withinLimit(symptom) ?? []);
  const numbers = nearby.filter(({ name }) => suspects.some((suspect) => suspect.name === name));
  await excuse(OUT_OF_RANGE, numbers, { fills: numbers });
  return excuses;
}

/** `run`, which starts again without the values that turn out to be lost through no fault of their attributes. */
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
      const excused = await excusesFor(trial, error.symptoms).catch((): Gaps => new Map());
      trial.config = config;
      if (excused.size === 0) throw error;
      const confirmed = error.symptoms.filter((symptom) => !isLoss(symptom) || !excused.has(symptom.path[0]));
      if (confirmed.length > 0) throw new Failure(error.message, confirmed, error.exchanges);

      trial.fills = trial.fills.filter(({ name }) => !excused.has(name));
      // The values that are left may need one of those that went.
      if (await createWith(trial, trial.fills)) throw new Failure(error.message, [], error.symptoms[0].exchanges);
      return await attempt(trial, new Map([...gaps, ...excused]));
    }
  }
  return (trial) => attempt(trial, new Map());
}
