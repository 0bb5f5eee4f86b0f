/** The provider settings that an entity may override for its own calls. */
import type { Attribute } from "../../model/attribute.ts";
import type { Entity } from "../annotations/entities.ts";
import { type Context, objectsIn } from "../context.ts";
import { operationCredentials } from "../provider/security.ts";

const SERVER_URL: Attribute = {
  name: "server_url",
  type: { kind: "string" },
  optional: true,
  description: "The base URL for this object's calls, in place of the provider's.",
};

/** The attributes that `gen.yaml` asks for on `entity`, but for those whose names are among `taken`. */
export function entitySettings(context: Context, entity: Entity, taken: Attribute[]): Attribute[] {
  const { enableOperationSecurity, enableOperationServers } = context.settings.terraform;
  const operationsOf = entity.uses.map(({ operation }) => operation);
  const hasServers = operationsOf.some(({ keywords, pathItem }) =>
    objectsIn(keywords.servers ?? pathItem.servers).length
  );
  return [
    ...enableOperationSecurity ? operationCredentials(context, operationsOf) : [],
    ...enableOperationServers && hasServers ? [SERVER_URL] : [],
  ].filter(({ name }) => !taken.some((attribute) => attribute.name === name))
    .map((attribute) => ({ ...attribute, setting: attribute.name, secret: attribute.sensitive }));
}
