/** Moving part of a document into another file. */
import { InputError } from "../model/diagnostic.ts";
import type { Document } from "./parse.ts";
import { mapReferences } from "./rewrite.ts";
import { isRemote, withoutFragment } from "./url.ts";

/**
 * `document`, written in the file at `from`, with references that mean the same in the file at `to`. When the whole
 * file moves, references into it follow. Throws an `InputError` if a remote file names a local one.
 */
export function rebase(document: Document, from: string, to: string, moves: "whole-file" | "part"): Document {
  const value = mapReferences(document.value, (reference) => {
    const address = withoutFragment(reference);
    const url = URL.parse(address, from)?.href;
    if (!url) return reference;
    if (isRemote(from) && url.startsWith("file:")) {
      throw new InputError(`A remote document may not refer to the local file ${address}.`, {
        place: document.locate(""),
      });
    }
    const fragment = reference.slice(address.length);
    const endsUpInSameFile = url === to || (moves === "whole-file" && url === from);
    return endsUpInSameFile ? fragment : url + fragment;
  });
  return { value, locate: document.locate };
}
