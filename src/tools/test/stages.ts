/** The stages of a resource's test, in order. None runs after one that failed. */
import { withControl } from "./control.ts";
import type { Stage } from "./proof.ts";
import { testCreate } from "./stage_create.ts";
import { testDestroy, testGone, testOtherInstance } from "./stage_destroy.ts";
import { testDrift } from "./stage_drift.ts";
import { testImport } from "./stage_import.ts";
import { checkPlan } from "./stage_plan.ts";
import { refusedByServer, testRefusedUpdates } from "./stage_refused.ts";
import { hasRemovals, testRemove } from "./stage_remove.ts";
import { testUpdate } from "./stage_update.ts";

export const STAGES: Stage[] = [
  { name: "create", run: testCreate },
  { name: "empty plan", run: withControl(async (trial) => void await checkPlan(trial)) },
  { name: "update", run: withControl(testUpdate) },
  { name: "import", run: testImport },
  { name: "drift", run: testDrift },
  { name: "remove", run: testRemove, applies: hasRemovals },
  { name: "destroy", run: testDestroy },
  { name: "gone", run: testGone },
  { name: "other instance", run: testOtherInstance },
  {
    name: "refused updates",
    run: testRefusedUpdates,
    applies: (trial) => trial.mayRecreate && refusedByServer(trial).length > 0,
  },
];
