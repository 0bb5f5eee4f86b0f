/** A model as it is stored for serving. */
import type { Model } from "../model/model.ts";
import { encodeSchemas } from "../plugin/wire/catalogue.ts";
import { identities } from "../provider/state/identity.ts";
import { encodeModel } from "./store.ts";

/** The bytes of `model` together with its encoded schemas, so that Terraform's first call decodes nothing. */
export function storedModel(model: Model): Uint8Array {
  return encodeModel(model, encodeSchemas(model, identities(model)));
}
