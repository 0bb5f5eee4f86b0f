/** What the planner and the reconciler need to know of an attribute of a managed resource. */
import { isConfigurable } from "../../model/attribute.ts";
import { isFirstOfPhase } from "../annotations/entities.ts";
import type { Evidence } from "./evidence.ts";
import { isRequired, type Occurrence } from "./occurrences.ts";
import type { Flags } from "./settable_flags.ts";

/** Ends the description of an attribute whose change replaces the resource. */
export const REPLACEMENT_NOTE = "Requires replacement if changed.";

function isInPath({ parameter }: Occurrence): boolean {
  return parameter === "path";
}

/** Whether the attribute is a key in the object's URL that no update can change. A new value means another object. */
function isImmutableKey(evidence: Evidence): boolean {
  const lookups = [...evidence.sentIn("read"), ...evidence.sentIn("delete")];
  const updates = evidence.sentIn("update");
  if (!lookups.some(isInPath) || !updates.some(isInPath)) return false;
  // An update that is sent to the old value's URL is a rename.
  if (updates.some(({ member }) => member.prior)) return false;
  // The update has nowhere to say a new value.
  if (updates.every(isInPath)) return true;
  // The object was created at this URL, so an update at another one would make a second object.
  return evidence.sentIn("create").some((occurrence) => isInPath(occurrence) && isFirstOfPhase(occurrence.step));
}

function isUpdatable(evidence: Evidence): boolean {
  const forceNew = evidence.annotation("param-force-new");
  if (evidence.sentIn("update").length === 0) return false;
  // The document's author says that an update can change it, key or not.
  if (forceNew === false) return true;
  return !isImmutableKey(evidence);
}

/** Whether a change to a settable attribute replaces the resource. */
function replaces(evidence: Evidence): boolean {
  const annotated = evidence.annotation("param-force-new");
  if (annotated !== undefined) return evidence.becauseAnnotated({ replaces: annotated }, "param-force-new");
  const updates = evidence.sentIn("update");
  if (isUpdatable(evidence)) return evidence.because({ replaces: false }, "An update request carries it.", updates);
  if (evidence.inputs.length === 0) return evidence.because({ replaces: false }, "No create request takes it.");
  if (updates.length > 0) {
    return evidence.because({ replaces: true }, "It is part of the object's URL, which no update changes.", updates);
  }
  return evidence.because({ replaces: true }, "Create takes it, and no update request does.", evidence.inputs);
}

/**
 * Whether an update keeps the value of a computed attribute. `undefined` means no, unless a later pass finds that the
 * attribute identifies the object. `false` is the document's word, and final.
 */
function isStable(evidence: Evidence): boolean | undefined {
  const annotated = evidence.annotation("param-suppress-computed-diff");
  if (annotated !== undefined) return evidence.becauseAnnotated({ stable: annotated }, "param-suppress-computed-diff");
  const later = [...evidence.returnedIn("read"), ...evidence.returnedIn("update")];
  if (later.length === 0) {
    return evidence.because({ stable: true }, "No read or update returns it, so it cannot change.");
  }
  if (evidence.scope.stable && !evidence.isVariant) {
    return evidence.because({ stable: true }, "An attribute around it suppresses computed differences.");
  }
  evidence.because({ stable: false }, "A read or update returns it, so an update may change it.", later);
  return undefined;
}

/** The lifecycle flags of an attribute whose other flags are `flags`. */
export function lifecycleFlags(evidence: Evidence, flags: Flags): Flags {
  const { outputs } = evidence;
  const settable = isConfigurable(flags);
  const isSetAndReturned = settable && outputs.length > 0;
  return {
    updatable: isUpdatable(evidence),
    readable: evidence.returnedIn("read").length > 0,
    // A write-only value is not in state, so no change to it can be seen.
    forceNew: settable && !flags.writeOnly && replaces(evidence),
    chosenAtCreate: evidence.all.some(({ member }) => member.keepsVariant),
    readFrom: outputs.map(({ member: { tree } }) => (tree.items ?? tree).picks).find(Boolean),
    ownOnly: isSetAndReturned && !flags.variant && outputs.every(({ untyped }) => untyped),
    alwaysSet: isSetAndReturned && outputs.every(isRequired),
    stable: flags.computed && isStable(evidence),
  };
}
