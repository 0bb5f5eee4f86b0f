/** A place as text. */
import { type Place, problemText } from "../../model/diagnostic.ts";

/** `file:line:column`, as problems begin. */
export function placeText(place: Place): string {
  return problemText({ severity: "notice", message: "", place }).replace(/: $/, "");
}
