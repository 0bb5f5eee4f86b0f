/** Where a resource refers to other objects, by the mappings of its updates. Pure. */
import type { Binding, Mapping } from "../../model/mapping.ts";
import type { Resource } from "../../model/model.ts";
import type { Path } from "../../model/value.ts";

/** The attribute names of `path`, which all the elements and entries of one collection share. */
export function placeOf(path: Path): string {
  return path.filter((step) => typeof step === "string").join(".");
}

function inBinding({ attribute, path, mapping }: Binding, holder: string[]): string[] {
  return inMapping(mapping, path ?? (attribute === undefined ? holder : [...holder, attribute]));
}

function inMapping(mapping: Mapping, names: string[]): string[] {
  if ("items" in mapping) return inMapping(mapping.items, names);
  if (mapping.kind === "union") return mapping.variants.flatMap((variant) => inBinding(variant, names));
  if (mapping.kind !== "object") return [];
  if (mapping.reference) return [placeOf(names)];
  const parts: Binding[] = mapping.rest ? [...mapping.fields, mapping.rest] : mapping.fields;
  return parts.flatMap((part) => inBinding(part, names));
}

const cache = new WeakMap<Resource, Set<string>>();

/** The {@link placeOf} each object in `resource` that is a reference. */
export function referencesIn(resource: Resource): ReadonlySet<string> {
  let places = cache.get(resource);
  if (!places) {
    places = new Set(resource.update.flatMap(({ body }) => body ? inBinding(body, []) : []));
    cache.set(resource, places);
  }
  return places;
}
