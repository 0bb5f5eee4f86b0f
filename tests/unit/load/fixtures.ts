import type { Model } from "../../../src/model/model.ts";

/** Enough of a model to store, which treats its parts as plain JSON. */
export function modelOf(resources: unknown = {}): Model {
  const block = { type: { kind: "object", attributes: [] } };
  const dataSources = { shop_item: { ...block, read: [] } };
  return { name: "shop", version: "1.0.0", provider: block, resources, dataSources } as unknown as Model;
}
