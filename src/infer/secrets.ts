/** Finds the properties that are secrets, and marks them. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { soundsSecret } from "../model/secret.ts";
import type { Annotator } from "./annotator.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { propertiesOf, type Property, variantsOf } from "./properties.ts";

/** Tokens that grant no access. */
const HARMLESS_TOKEN = /(page|next|continuation|sync|idempotency)_?token$/i;

/** A secret, as a property of the schema `owner`. */
interface SecretProperty {
  owner: SchemaNode;
  wire: string;
}

function isUnmarkedSecret({ name, node }: Property): boolean {
  const { writeOnly, format, enum: choices } = node.keywords ?? {};
  if (node.type !== "string") return false;
  // The document lists every value that it can have.
  if (choices) return false;
  // The compiler hides these without being told.
  if (format === "password") return false;
  // What an API takes and never returns is usually a credential, whatever its name.
  if (writeOnly === true) return true;
  return soundsSecret(name) && !HARMLESS_TOKEN.test(name);
}

/** The secrets at any depth of `node`. It passes over the schemas in `searched`, and adds the others to it. */
function* secretsIn(
  context: Context,
  node: SchemaNode | undefined,
  searched: Set<SchemaNode>,
): Generator<SecretProperty> {
  if (!node || searched.has(node)) return;
  searched.add(node);
  for (const property of propertiesOf(context, node)) {
    if (isUnmarkedSecret(property)) yield { owner: node, wire: property.wire };
    yield* secretsIn(context, property.node, searched);
  }
  if (node.items !== undefined) yield* secretsIn(context, context.graph.nodes[node.items], searched);
  for (const variant of variantsOf(context, node)) yield* secretsIn(context, variant, searched);
}

/** Marks the secrets in the bodies of `candidate`. It passes over the schemas in `searched`, and adds the others to it. */
export function markSecrets(annotator: Annotator, candidate: Candidate, searched: Set<SchemaNode>): void {
  const bodies = operationsIn(candidate).flatMap(({ request, response }) => [request, response]);
  for (const body of bodies) {
    for (const { owner, wire } of secretsIn(annotator.context, body, searched)) {
      const description = `${wire} is a secret.`;
      annotator.annotate(annotator.propertyKeys(owner, wire), { name: "param-sensitive", value: true, description });
    }
  }
}
