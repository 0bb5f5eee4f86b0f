/**
 * Keeps what is guessed for a parameter from reaching the operations that refer to it. Bundlers write a shared parameter
 * into the first operation that has it, and `$ref: "#/paths/…"` into the others. The `id` that fills it for a database
 * would then fill it for a user of that database too.
 */
import type { JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf } from "../base/pointer.ts";
import { objectOr, objectsIn, textOr } from "../compile/context.ts";
import { percentDecode } from "../spec/url.ts";
import type { Annotator } from "./annotator.ts";

const REASON = "It refers to a parameter of another operation, and what is guessed for that does not hold here.";

/** The keys of each parameter that a path item or an operation lists. */
function listedParameters(annotator: Annotator): string[][] {
  const paths = Object.entries(objectOr(annotator.written(["paths"])));
  const owners = paths.flatMap(([path, item]) => [[path], ...Object.keys(objectOr(item)).map((key) => [path, key])]);
  return owners.flatMap((owner) => {
    const keys = ["paths", ...owner, "parameters"];
    const parameters = annotator.written(keys);
    return Array.isArray(parameters) ? parameters.map((_, index) => [...keys, String(index)]) : [];
  });
}

/** Cancels, with a null, each annotation that a parameter would get only through its reference. */
export function cancelInheritedGuesses(annotator: Annotator): void {
  // In the first edition, some attributes have their names this way.
  if (!annotator.context.compatibility.revisesInferredEntities) return;
  const { list } = annotator;
  const { edits } = list;
  const guessed = new Map(edits.map(({ keys, update = {} }) => [pointerOf(keys), Object.keys(update)]));
  const inheritedBy = (parameter: JsonObject): string[] => {
    const reference = textOr(parameter.$ref);
    if (!reference?.startsWith("#/paths/")) return [];
    const annotations = guessed.get(pointerOf(pointerKeys(percentDecode(reference.slice(1))))) ?? [];
    return annotations.filter((key) => !(key in parameter));
  };

  for (const keys of listedParameters(annotator)) {
    for (const key of inheritedBy(objectOr(annotator.written(keys)))) list.add(keys, key, null, REASON);
  }
  // An operation's own copy of a parameter of its path item is not in the document yet.
  for (const copy of edits.flatMap(({ update }) => objectsIn(update?.parameters))) {
    for (const key of inheritedBy(copy)) copy[key] = null;
  }
}
