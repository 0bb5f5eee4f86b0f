/**
 * The planner: a pure function from configuration, prior state and private state to the planned state.
 *
 * Terraform plans again at apply time and demands that what was known stays as it was. So each known result depends
 * only on known inputs at its own position, and an array that holds an unknown takes no computed value from state.
 *
 * `plan_walk.ts` visits each value and applies the rules, which are in the other `plan_*.ts` files.
 */
import type { ObjectType } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import type { Path, Value } from "../../model/value.ts";
import { withDerivedKeysUnknown, withVersionsUnknown } from "./plan_computed.ts";
import { rootPosition } from "./plan_position.ts";
import { referencesIn } from "./plan_references.ts";
import { riskWarning, secretsAtRisk } from "./plan_unseen_secrets.ts";
import { planObject } from "./plan_values.ts";
import { type Given, newWalk } from "./plan_walk.ts";

export type { Given };

/** What a plan decides. */
export interface Plan {
  state: Value;
  /** The attributes that force replacement. */
  replace: Path[];
  /** Whether the API must be called. Otherwise any difference is only recorded in state. */
  writes: boolean;
  diagnostics: Diagnostic[];
}

/**
 * The plan for something without prior state: `config` with its defaults, and unknown where the server decides.
 * Throws a `CustomCodeError`.
 */
export function planNew(type: ObjectType, config: Value, { settings, custom }: Given): Plan {
  // Private state is left out: after a replacement it describes the object that is being destroyed.
  const walk = newWalk({ settings, custom }, { updating: false });
  const { value } = planObject(type, rootPosition({ config }), walk);
  return { state: value, replace: [], writes: true, diagnostics: walk.effects.diagnostics };
}

/**
 * Plans one instance. `prior` is null for a new one. Throws a `CustomCodeError`.
 *
 * @example A change to an updatable `name`, where the server sets `etag` on each write
 * ```ts ignore
 * plan(resource, { config: { name: "b", etag: null }, prior: { name: "a", etag: "1" }, settings: {} });
 * // { state: { name: "b", etag: UNKNOWN }, replace: [], writes: true, diagnostics: [] }
 * ```
 */
export function plan(resource: Resource, { config, prior, ...given }: Given & { config: Value; prior: Value }): Plan {
  if (prior === null) return planNew(resource.type, config, given);

  const root = rootPosition({ config, prior, notes: given.privateState?.notes });
  const walk = newWalk(given, { updating: false });
  let state = planObject(resource.type, root, walk).value;

  // Only a whole walk tells whether the API will be called. If so, a second one makes unknown what the call may change.
  const { writes } = walk.effects;
  if (writes) {
    const second = newWalk({ ...given, references: referencesIn(resource) }, { updating: true });
    const updated = planObject(resource.type, root, second).value;
    state = withDerivedKeysUnknown(resource, { planned: updated, prior, config });
    state = withVersionsUnknown(resource, { planned: state, prior, config });
  }

  // Terraform plans a replacement again as a new object, and that plan gives the diagnostics which still apply.
  const replace = walk.effects.replacePaths();
  if (replace.length > 0) return { state, replace, writes, diagnostics: [] };
  const risks = writes ? secretsAtRisk(resource, { prior, planned: state, config, ...given }) : [];
  return { state, replace, writes, diagnostics: [...walk.effects.diagnostics, ...risks.map(riskWarning)] };
}
