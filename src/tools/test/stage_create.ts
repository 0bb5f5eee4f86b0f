/** Creates two instances: the other with only what it needs, and then the tested one with all that can be filled. */
import { member, memberAt, sameValue, type Value } from "../../model/value.ts";
import { exchangesOf } from "./journal.ts";
import { halves, narrow, type Narrowed } from "./narrow.ts";
import { type Proof, proofOf } from "./proof.ts";
import { isServerFailure, type Refusal, statusOf } from "./refusal.ts";
import { createFailure } from "./required.ts";
import { OTHER, sameTerm, TESTED } from "./scenario/blocks.ts";
import { type Edit, withEdits } from "./scenario/scenario.ts";
import type { Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

/** Creates the tested instance anew, with what it needs and `edits`. */
export function createWith(trial: Trial, edits: Edit[]): Promise<Refusal | undefined> {
  return trial.create(TESTED, withEdits(trial.stakes.scenario.plain(TESTED, trial.nextForm()), edits));
}

/** Creates the tested instance with only what it needs: beside the other, else apart from it, else in its place. */
async function createPlain(trial: Trial): Promise<void> {
  const { scenario } = trial.stakes;
  let refusal = await createWith(trial, []);
  if (refusal && trial.instances.other) {
    const beside = scenario.plain(TESTED, trial.form);
    trial.form.place = "apart";
    if (!sameTerm(scenario.plain(TESTED, trial.form), beside)) refusal = await createWith(trial, []);
  }
  if (refusal && trial.instances.other && trial.mayRecreate) {
    trial.whyAlone = `The server refused a second object (${statusOf(refusal) ?? "with no status"}).`;
    trial.form.place = "alone";
    refusal = await trial.apply({}, ["-refresh=false"]) ?? await createWith(trial, []);
  }
  if (refusal) throw await createFailure(trial, TESTED, refusal);
}

/** Creates the tested instance with as many of `edits` as the server takes. */
async function createFilled(trial: Trial, edits: Edit[]): Promise<Narrowed> {
  const { leftovers } = trial.stakes.custodian;
  const leftBefore = leftovers.all.length;
  const attempt = (some: Edit[]): Promise<Refusal | undefined> => createWith(trial, some);
  const named = await narrow([edits], { attempt, mayHalve: () => false });
  if (named.accepted.length > 0) return named;

  // A refusal that names nothing may not be about the edits at all.
  await createPlain(trial);
  // Each further failure of the server could leave one more object outside state.
  const hasLeftNothing = (): boolean => leftovers.all.length === leftBefore;
  if (!trial.mayRecreate || !hasLeftNothing()) return named;

  // In another place, the server may take what it refused beside the other instance.
  const hasMoved = trial.form.place !== undefined;
  const groups = hasMoved ? [edits] : halves(named.undecided);
  const halved = await narrow(groups, {
    attempt,
    mayHalve: (refusal) => hasLeftNothing() || !isServerFailure(refusal),
  });
  const lastCreate = trial.entries.findLast(({ kind }) => kind === "create");
  const endedInRefusal = trial.stateOf() === null || trial.lastWriteOf() !== lastCreate;
  const refusal = endedInRefusal ? await attempt(halved.accepted) : undefined;
  if (refusal) throw refusal.error;
  return hasMoved ? halved : { ...halved, refused: new Map([...named.refused, ...halved.refused]) };
}

/** Every later write to the tested instance would reach the other. */
function checkKeysDiffer(trial: Trial): void {
  const { resource: { keys, membership }, typeName } = trial.stakes;
  const [tested, other]: Value[] = [trial.stateOf(TESTED), trial.stateOf(OTHER)];
  // The instances of a shared collection differ in their elements.
  if (other === null || keys.length === 0 || membership) return;
  if (!keys.every(({ path }) => sameValue(memberAt(tested, path), memberAt(other, path)))) return;
  const exchanges = exchangesOf([trial.lastWriteOf(TESTED)]);
  const names = keys.map(({ name }) => name).join(", ");
  throw new Failure(`Two instances have the same ${names}, so Terraform cannot tell their objects apart.`, [
    { kind: "lost", typeName, path: [], exchanges },
  ]);
}

/** The owner's configuration is applied as it stands. */
async function createOwn(trial: Trial): Promise<Narrowed> {
  const refusal = await trial.create(TESTED, {});
  if (refusal) throw refusal.error;
  if (!trial.lastApply?.actions.has(trial.addressOf())) {
    throw new Error(`${trial.addressOf()} has to be one object, so it can have neither count nor for_each.`);
  }
  const names = Object.keys(trial.present().values ?? {});
  const set = names.filter((name) => member(trial.present().values, name) !== null);
  return { accepted: set.map((name) => ({ name, terms: {} })), refused: new Map(), undecided: [] };
}

export async function testCreate(trial: Trial): Promise<Proof> {
  const { scenario } = trial.stakes;
  if (!scenario.isOwn && trial.whyAlone === undefined) {
    const refusal = await trial.create(OTHER, scenario.plain(OTHER));
    if (refusal) throw await createFailure(trial, OTHER, refusal);
    trial.defaults = trial.stateOf(OTHER);
  }
  const { edits, gaps } = scenario.fills(trial.defaults);
  const narrowed = await (scenario.isOwn ? createOwn(trial) : createFilled(trial, edits));
  checkKeysDiffer(trial);
  if (scenario.isOwn) narrowed.accepted.forEach(({ name }) => gaps.delete(name));
  else trial.fills = narrowed.accepted;
  const plain = Object.keys(scenario.plain(TESTED)).map((name) => ({ name, terms: {} }));
  const accepted = [...new Map([...plain, ...narrowed.accepted].map((edit) => [edit.name, edit])).values()];
  return proofOf(trial, { ...narrowed, accepted }, gaps);
}
