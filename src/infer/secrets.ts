/** Finds the properties that are secrets, and marks them. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { soundsSecret } from "../model/secret.ts";
import type { Annotator } from "./annotator.ts";
import { type Candidate, operationsIn, type Why } from "./candidate.ts";
import { itemsOf, propertiesOf, type Property, variantsOf } from "./properties.ts";

/** Tokens that grant no access. */
const HARMLESS_TOKEN = /(page|next|continuation|sync|idempotency)_?token$/i;

/** A secret, as a property of the schema `owner`. */
interface SecretProperty {
  owner: SchemaNode;
  wire: string;
  /** Why it is taken for one. */
  why: Why;
}

/** Names that say so beyond doubt. A `token` or a `key` may also be the name or the kind of one. */
const SURELY_SECRET = /(password|passphrase|secret|(api|private)_key)$/;

/** What a credential calls its content. */
const VALUE_NAME = /^(value|secret_data)$/;

/** Whether `node` is a string, or a union that the edition makes one, such as "a token, or the empty string". */
function isText(context: Context, node: SchemaNode): boolean {
  if (node.type === "string") return true;
  const variants = context.compatibility.simplifiesUnions ? variantsOf(context, node) : [];
  const isFree = ({ keywords }: SchemaNode): boolean => keywords?.enum === undefined;
  return variants.some(isFree) && variants.every(({ type }) => type === "string");
}

/** Why `property` is a secret that the compiler would not hide by itself, if it is. */
function whySecret(context: Context, { name, node }: Property): Why | undefined {
  const { writeOnly, format, enum: choices } = node.keywords ?? {};
  if (!isText(context, node)) return undefined;
  // The document lists every value that it can have.
  if (choices) return undefined;
  // The compiler hides these without being told.
  if (format === "password") return undefined;
  const isNamedSo = soundsSecret(name) && !HARMLESS_TOKEN.test(name);
  if (isNamedSo && (writeOnly === true || SURELY_SECRET.test(name))) return { reason: "Its name says so." };
  if (isNamedSo) {
    return { reason: "Its name suggests it.", doubt: "It may only name a secret. If so, set this to false." };
  }
  if (writeOnly !== true) return undefined;
  return {
    reason: "The API takes it and never returns it, as it would a credential.",
    doubt: "Its name does not suggest a secret. If it is none, set this to false.",
  };
}

/** The secrets in the items of a list of `credentials`, which keep them under plain names such as `value`. */
function credentialValues(context: Context, { name, node }: Property): SecretProperty[] {
  const owner = itemsOf(context, node);
  // An output that shows such a list would fail once a part of it is sensitive.
  if (!owner || name !== "credentials" || !context.compatibility.revisesInferredEntities) return [];
  const values = propertiesOf(context, owner).filter((one) => one.node.type === "string" && VALUE_NAME.test(one.name));
  return values.map(({ wire }) => ({ owner, wire, why: { reason: "It is the content of an item of credentials." } }));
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
    const why = whySecret(context, property);
    if (why) yield { owner: node, wire: property.wire, why };
    yield* credentialValues(context, property);
    yield* secretsIn(context, property.node, searched);
  }
  if (node.items !== undefined) yield* secretsIn(context, context.graph.nodes[node.items], searched);
  for (const variant of variantsOf(context, node)) yield* secretsIn(context, variant, searched);
}

/** Marks the secrets in the bodies of `candidate`. It passes over the schemas in `searched`, and adds the others to it. */
export function markSecrets(annotator: Annotator, candidate: Candidate, searched: Set<SchemaNode>): void {
  const bodies = operationsIn(candidate).flatMap(({ request, response }) => [request, response]);
  for (const body of bodies) {
    for (const { owner, wire, why } of secretsIn(annotator.context, body, searched)) {
      annotator.annotate(annotator.propertyKeys(owner, wire), {
        name: "param-sensitive",
        value: true,
        description: `${wire} is a secret. ${why.reason}`,
        doubt: why.doubt,
      });
    }
  }
}
