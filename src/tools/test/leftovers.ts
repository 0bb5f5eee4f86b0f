/** Names an object that stays on a server, so that its owner can find it. */
import { attributeAt, isConfigurable, isScalar } from "../../model/attribute.ts";
import type { Model, Resource } from "../../model/model.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { missingKeys } from "../../provider/keys.ts";
import { hclValue } from "../sample/hcl.ts";
import type { Leftover } from "./verdict.ts";

/** The object of `resource` that has `values`, which are its state or its configuration. */
export function leftover(typeName: string, resource: Resource, values: Value, reason: string): Leftover {
  const { type, keys, create: [{ operation }] } = resource;
  const hasKeys = keys.length > 0 && missingKeys(keys, values).length === 0;
  const scalars = type.attributes.filter((attribute) => isConfigurable(attribute) && isScalar(attribute.type));
  // The values by which an item is picked from a list may be those of other items too.
  const identifier = resource.read.at(0)?.item?.identifier;
  const own = identifier === undefined || keys.some(({ name }) => name === identifier) ? [] : [[identifier]];
  const paths = hasKeys ? [...keys.map(({ path }) => path), ...own] : scalars.map(({ name }) => [name]);
  const shown = paths.filter((path) => {
    const attribute = attributeAt(type, path);
    return !attribute?.secret && !attribute?.writeOnly && memberAt(values, path) !== null;
  });
  const pairs = shown.map((path) => `${path.join(".")} = ${hclValue(memberAt(values, path), "")}`);
  return { type: typeName, object: pairs.join(", ") || `at ${operation.path}`, reason };
}

/** What one test leaves behind, each once and for the first reason that was found. */
export class Leftovers {
  readonly all: Leftover[] = [];

  constructor(readonly model: Model) {}

  /** Records the object that has `values`. */
  add(typeName: string, values: Value, reason: string): void {
    const left = leftover(typeName, this.model.resources[typeName], values, reason);
    if (!this.all.some(({ type, object }) => type === left.type && object === left.object)) this.all.push(left);
  }
}
