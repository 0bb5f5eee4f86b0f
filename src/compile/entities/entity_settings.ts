/** The provider settings that an entity may override for its own calls. */
import type { Attribute, ObjectType } from "../../model/attribute.ts";
import type { Entity, OperationObject } from "../annotations/entities.ts";
import { type Context, objectsIn } from "../context.ts";
import { operationCredentials } from "../provider/security.ts";

const SERVER_URL: Attribute = {
  name: "server_url",
  type: { kind: "string" },
  optional: true,
  description: "The base URL for this object's calls, in place of the provider's.",
};

function hasOwnServers({ keywords, pathItem }: OperationObject): boolean {
  return objectsIn(keywords.servers ?? pathItem.servers).length > 0;
}

/** Adds to `root` the attributes that `gen.yaml` asks for on `entity`, but for those whose names are taken. */
export function addEntitySettings(context: Context, entity: Entity, root: ObjectType): void {
  const { enableOperationSecurity, enableOperationServers } = context.settings.terraform;
  const operations = entity.steps.map(({ operation }) => operation);
  const settings = enableOperationSecurity ? operationCredentials(context, operations) : [];
  if (enableOperationServers && operations.some(hasOwnServers)) settings.push(SERVER_URL);

  const taken = new Set(root.attributes.map(({ name }) => name));
  for (const attribute of settings) {
    if (taken.has(attribute.name)) continue;
    root.attributes.push({ ...attribute, setting: attribute.name, secret: attribute.sensitive });
  }
}
