import type { Model } from "../../../src/model/model.ts";

/** Enough of a model to store, which treats its parts as plain JSON. */
export function modelOf(resources: unknown = {}): Model {
  return { name: "shop", version: "1.0.0", resources, dataSources: { shop_item: { read: [] } } } as unknown as Model;
}
