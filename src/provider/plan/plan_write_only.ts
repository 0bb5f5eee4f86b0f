/**
 * Plans write-only arguments. A secret `password` has a write-only companion `password_wo` that may be set in its
 * place, and a `password_wo_version` whose change sends the companion again.
 */
import type { Attribute } from "../../model/attribute.ts";
import { member, UNKNOWN, type Value } from "../../model/value.ts";
import { hasPrior, type Planned, type Position } from "./plan_position.ts";

/**
 * The plan for an attribute of the object at `holder`, if a write-only value decides it. `undefined` leaves it to the
 * other rules. A change that is planned here is always an update, never a replacement.
 */
export function planWriteOnly(attribute: Attribute, at: Position, holder: Position): Planned | undefined {
  // Moving a secret to its companion brings a version with it. The secret's own plan decides whether to send it.
  if (isFirstVersionOfStoredSecret(attribute, at, holder)) return { value: at.config, changed: false };

  const secret = writeOnlyValue(attribute, at, holder);
  if (secret === null) return undefined;

  // State has the secret from before it moved. The companion may hold another, so it is sent if an update can do that.
  const changed = Boolean(attribute.updatable) && hasPrior(at);
  // An unknown companion may yet turn out null, which would leave the value to the server.
  if (secret === UNKNOWN && attribute.computed) return { value: UNKNOWN, changed };
  return { value: null, changed };
}

function isFirstVersionOfStoredSecret({ versionOf }: Attribute, at: Position, holder: Position): boolean {
  if (!versionOf || at.prior !== null) return false;
  return member(holder.prior, versionOf) !== null;
}

/** The value that is given write-only for `attribute`, by itself or by its companion. Null when there is none. */
function writeOnlyValue(attribute: Attribute, at: Position, holder: Position): Value {
  if (attribute.writeOnly) return at.config;
  if (attribute.companion) return member(holder.config, attribute.companion);
  return null;
}
