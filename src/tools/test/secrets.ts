/** Keeps secrets out of a test's report, which often ends in the log of a CI job. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Model } from "../../model/model.ts";
import { RequestSecrets, type Subject } from "../../provider/request_secrets.ts";
import { overriddenValues, type Overrides } from "./scenario.ts";
import { attributesIn, readState, STATE_FILE } from "./state_file.ts";
import type { Workspace } from "./terraform.ts";

/** The secrets among `overrides`, and in the state of `workspace` as it is now. */
export function secretsOfTest(model: Model, overrides: Overrides, workspace: Workspace): RequestSecrets {
  const hasState = existsSync(join(workspace.folder, STATE_FILE));
  const state = hasState ? readState(workspace, STATE_FILE) : { resources: [] };
  const subjects = Object.entries(model.resources).map(([typeName, resource]): Subject => ({
    type: resource.type,
    values: [overriddenValues(overrides, typeName, resource), attributesIn(state, typeName)],
  }));
  return new RequestSecrets(subjects, () => []);
}
