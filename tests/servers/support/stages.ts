/** The life of many resources at once, as steps. After each step the server is asked what it holds. */
import assert from "node:assert/strict";
import { messageOf } from "../../../src/base/error.ts";
import { expectAttributes, expectValue, type Step } from "../../harness/mod.ts";
import type { Action } from "../../harness/output.ts";
import { blockAt, type EditStage, heldAt, type Resources, type Subject } from "./subject.ts";

/** Runs `check` for every subject, so that one failure does not hide the others. */
async function checkEach(subjects: Subject[], check: (subject: Subject) => Promise<void>): Promise<void> {
  const failures: string[] = [];
  for (const subject of subjects) await check(subject).catch((error) => failures.push(messageOf(error)));
  assert.ok(failures.length === 0, failures.join("\n"));
}

function actionsOf(subjects: Subject[], action: (subject: Subject) => Action): Record<string, Action> {
  return Object.fromEntries(subjects.map((subject) => [subject.address, action(subject)]));
}

/** Some subjects that nothing refers to any more, and those that are left after them. */
interface Wave {
  going: Subject[];
  staying: Subject[];
}

/** Children go in a step before their parents. A server deletes them with a parent, which would hide a failed delete. */
function wavesOf(subjects: Subject[]): Wave[] {
  if (subjects.length === 0) return [];
  const config = subjects.map((subject) => blockAt(subject, "remove")).join("\n");
  const staying = subjects.filter(({ address }) => config.includes(`${address}.`));
  const going = subjects.filter((subject) => !staying.includes(subject));
  return [{ going, staying }, ...wavesOf(staying)];
}

/** Create, update in place, removal of optional values, drift, import and destroy. Each ends with an empty plan. */
export function stagesOf(subjects: Subject[]): Step[] {
  // The state after the latest apply, which outlives the destroy.
  let all: Resources = {};
  const read = (subject: Subject) => subject.read(all[subject.address], all);
  const having = (stage: EditStage | "drift") => subjects.filter((subject) => typeof subject[stage] !== "string");

  const expectHeld = async (subject: Subject, stage: EditStage) => {
    const object = await read(subject);
    assert.ok(object !== undefined, `The server has no ${subject.address}.`);
    expectAttributes(`The server's ${subject.address}`, object, heldAt(subject, stage, all));
  };
  const serverHolds = (stage: EditStage): Step["check"] => ({ state }) => {
    all = state.resources;
    return checkEach(subjects, (subject) => expectHeld(subject, stage));
  };
  const edit = (name: string, stage: EditStage, action: Action): Step => ({
    name,
    config: subjects.map((subject) => blockAt(subject, stage)).join("\n"),
    actions: actionsOf(having(stage), () => action),
    warning: false,
    check: serverHolds(stage),
  });
  const makeDrift = async (subject: Subject) => {
    if (typeof subject.drift === "string") return;
    await subject.drift(all[subject.address], all);
    // Otherwise the check after the repair would prove nothing.
    await assert.rejects(
      expectHeld(subject, "remove"),
      `The drift of ${subject.address} changed nothing that is checked.`,
    );
  };
  const importBlock = ({ address, importId = (self) => String(self.id) }: Subject) =>
    `import {\n  to = ${address}\n  id = ${JSON.stringify(importId(all[address], all))}\n}\n`;
  const destroyWave = ({ going, staying }: Wave): Step => ({
    name: `destroy of ${going.map(({ address }) => address).join(", ")}`,
    before: (workspace) => workspace.write("import.tf", ""),
    config: staying.map((subject) => blockAt(subject, "remove", subject.unreadable)).join("\n"),
    actions: actionsOf(going, () => "delete"),
    check: () =>
      checkEach([...going, ...staying], async (subject) => {
        if (staying.includes(subject) || subject.isOnlyForgotten) return await expectHeld(subject, "remove");
        expectValue(`The server's ${subject.address}`, await read(subject), undefined);
      }),
  });

  return [
    edit("create", "create", "create"),
    edit("update in place", "update", "update"),
    edit("removal of optional values", "remove", "update"),
    {
      name: "drift",
      before: () => checkEach(subjects, makeDrift),
      actions: actionsOf(having("drift"), ({ repair }) => repair ?? "update"),
      warning: false,
      check: serverHolds("remove"),
    },
    {
      name: "import",
      before: (workspace) => {
        workspace.remove("terraform.tfstate");
        workspace.write("import.tf", subjects.map(importBlock).join("\n"));
      },
      config: subjects.map((subject) => blockAt(subject, "remove", subject.unreadable)).join("\n"),
      actions: actionsOf(subjects, () => "import"),
      writes: [],
      check: serverHolds("remove"),
    },
    ...wavesOf(subjects).map(destroyWave),
  ];
}
