/** The actions that wait until a document's entities are named, so that they change nothing about which those are. */
import { valueAt } from "../../base/pointer.ts";
import type { Action, Overlay } from "./read.ts";

/** The key that marks such an action. */
export const AFTER_INFERENCE = "x-specform-after-inference";

function isLate({ written }: Action): boolean {
  return valueAt(written.value, [AFTER_INFERENCE]) === true;
}

/** `overlay` without those actions, which are added to `late` as an overlay of their own. */
export function withoutLateActions(overlay: Overlay, late: Overlay[]): Overlay {
  const waiting = overlay.actions.filter(isLate);
  if (waiting.length > 0) late.push({ ...overlay, actions: waiting });
  return { ...overlay, actions: overlay.actions.filter((action) => !isLate(action)) };
}
