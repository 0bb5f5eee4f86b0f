/** Which operations use a part of the document. */
import { pointerOf } from "../../base/pointer.ts";
import type { OperationObject } from "../../compile/annotations/entities.ts";
import { chooseContent } from "../../compile/content.ts";
import { type Context, holderOf, objectOr } from "../../compile/context.ts";
import type { NodeId, SchemaNode } from "../../compile/graph.ts";
import { MAIN_FILE } from "../../infer/edits.ts";

function partsOf(node: SchemaNode): NodeId[] {
  const { base, members = [], properties = [], items, additional, variants = [], undeclared = [], family } = node;
  const held = [...properties, ...variants, ...family?.children ?? []].map(({ schema }) => schema);
  return [base, items, additional, ...members, ...undeclared, ...held].filter((id) => typeof id === "number");
}

/** The pointers of `operation`, of its bodies and of every schema in those. */
export function pointersUsedBy({ graph }: Context, operation: OperationObject): Set<string> {
  const { requestBody, responses } = operation.keywords;
  const bodies = [requestBody ?? null, ...Object.values(objectOr(responses))].map(objectOr);
  const ids = new Set(bodies.map((body) => chooseContent(body)?.source.schema).filter((id) => typeof id === "number"));
  // The loop also visits the schemas that it adds.
  for (const id of ids) partsOf(graph.nodes[id]).forEach((part) => ids.add(part));
  const origins = [
    operation.at,
    ...bodies.map((body) => holderOf(body).at),
    ...[...ids].map((id) => graph.nodes[id].at),
  ];
  return new Set(origins.filter(([file, pointer]) => file === MAIN_FILE && pointer).map(([, pointer]) => pointer));
}

/** Whether what stands under `keys` is, or lies in, one of `pointers`. */
export function liesIn(keys: string[], pointers: Set<string>): boolean {
  return keys.some((_, index) => pointers.has(pointerOf(keys.slice(0, index + 1))));
}
