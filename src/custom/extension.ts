/** The custom code of a provider, as its author declares it. */
import type { Callbacks } from "../model/callbacks.ts";

/** All the custom code of one provider. */
export type Extension = Callbacks;

/** Declares the default export of `specform.ts`. */
export function defineProvider(extension: Extension): Extension {
  return extension;
}
