/** Moving part of a document into another file. */
import { InputError } from "../model/diagnostic.ts";
import type { Document } from "./parse.ts";
import { mapReferences } from "./rewrite.ts";
import { isRemote } from "./url.ts";

/**
 * `document`, written in the file at `from`, with references that mean the same in the file at `to`. When the `whole`
 * file moves, references into it follow. Throws an `InputError` if a remote file names a local one.
 */
export function rebase(document: Document, from: string, to: string, whole: boolean): Document {
  const value = mapReferences(document.value, (reference) => {
    const [address] = reference.split("#", 1);
    const url = URL.parse(address, from)?.href;
    if (!url) return reference;
    if (isRemote(from) && url.startsWith("file:")) {
      throw new InputError(`A remote document may not refer to the local file ${address}.`, {
        place: document.locate(""),
      });
    }
    return (url === to || (whole && url === from) ? "" : url) + reference.slice(address.length);
  });
  return { value, locate: document.locate };
}
