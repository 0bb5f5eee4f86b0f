/** The identities of managed resources. */
import type { ResourceIdentityData } from "../../../proto/gen/tfplugin6_pb.ts";
import type { Provider } from "../../model/contract.ts";
import type { Value } from "../../model/value.ts";
import { identitySchemas, verbatim } from "../wire/catalogue.ts";
import { fromWire, readJson } from "../wire/dynamic.ts";
import { encode } from "../wire/encode.ts";
import { call, type Calls, feature } from "./call.ts";

type WireIdentity = { identityData?: { msgpack: Uint8Array } };

/** The message for an identity of the resource `typeName`; none for null. */
export function wireIdentity(provider: Provider, typeName: string, identity: Value): WireIdentity | undefined {
  if (identity === null) return undefined;
  const schema = provider.identities?.schema(typeName);
  if (!schema) return undefined;
  return { identityData: { msgpack: encode(schema.type, identity).bytes } };
}

/** The message for the identity of `state`, if it has one. */
export function identityOf(provider: Provider, typeName: string, state: Value): WireIdentity | undefined {
  return wireIdentity(provider, typeName, provider.identities?.of(typeName, state) ?? null);
}

/** The import id that `identity` stands for, if Terraform sent one. */
export function importIdOf(provider: Provider, typeName: string, identity?: ResourceIdentityData): string | undefined {
  const schema = provider.identities?.schema(typeName);
  if (!schema) return undefined;
  const value = fromWire(schema.type, identity?.identityData);
  return value === null ? undefined : provider.identities?.importId(typeName, value);
}

/** The schemas of identities, and their upgrade. */
export const identityCalls: Calls = {
  getResourceIdentitySchemas: call((_request, { schemas, identities }) => ({
    ...schemas.encoded ? verbatim(schemas.encoded.identities) : identitySchemas(schemas, identities),
    diagnostics: [],
  })),

  upgradeResourceIdentity: call(({ typeName, rawIdentity }, provider) => {
    const saved = rawIdentity?.json.length ? readJson(rawIdentity.json) : null;
    const identity = feature(provider, "identities").upgrade(typeName, saved);
    return { upgradedIdentity: wireIdentity(provider, typeName, identity), diagnostics: [] };
  }),
};
