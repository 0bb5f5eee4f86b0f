/** The fields of an entity's object that could hold its keys. */
import type { Context } from "../compile/context.ts";
import { type Candidate, firstOperation } from "./candidate.ts";
import { requestFields, responseFields, responseList } from "./envelope.ts";
import type { KeyHolder } from "./key_source.ts";
import type { OperationWithRole } from "./operation.ts";
import { canBeKey, propertiesOf, type Property } from "./properties.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** The fields of the object that `operation` returns, then those of the one that it takes. */
export function allFields(context: Context, operation: OperationWithRole): Property[] {
  // A read-only field of a request is never sent, and gives no attribute.
  const counts = ({ node }: Property): boolean =>
    !context.compatibility.revisesInferredEntities || !node.keywords?.readOnly;
  return [...responseFields(context, operation), ...requestFields(context, operation).filter(counts)];
}

/** The fields of the object as its read shows it, alone or as an item of a list. */
export function readFields(context: Context, { read }: Candidate): Property[] {
  if (!read) return [];
  const items = isItemRoute(read) ? undefined : responseList(context, read)?.items;
  return items ? propertiesOf(context, items) : responseFields(context, read);
}

/** The paths among `fields`, and one level below them, that can be keys. */
export function keyPaths(context: Context, fields: Property[]): string[] {
  return fields.flatMap(({ name, node }) => {
    if (canBeKey(node)) return [name];
    const inner = propertiesOf(context, node).filter((property) => canBeKey(property.node));
    return inner.map((property) => `${name}.${property.name}`);
  });
}

/** The object of `candidate`, as its first step takes and returns it. */
export function keyHolderOf(context: Context, candidate: Candidate): KeyHolder {
  const { prefersIssuedIds, revisesInferredEntities } = context.compatibility;
  const first = firstOperation(candidate);
  const fields = allFields(context, first);
  const names = (some: Property[]): string[] => some.map(({ name }) => name);
  const holder: KeyHolder = { noun: nounOf(first), paths: keyPaths(context, fields) };
  // Where the older guess is wrong, a create finds that out. Another guess would change what a data source takes.
  if (prefersIssuedIds) {
    const isFreeText = ({ node }: Property): boolean => !node.keywords?.readOnly && !node.keywords?.format;
    holder.chosen = names(requestFields(context, first).filter(isFreeText));
    holder.numeric = names(fields.filter(({ node }) => node.type === "integer" || node.type === "number"));
  }
  if (revisesInferredEntities) {
    holder.isRevised = true;
    holder.readPaths = keyPaths(context, readFields(context, candidate));
  }
  return holder;
}
