/** Tells which kind of object an operation on a resource name is about, since one path serves them all. */
import pluralize from "pluralize";
import { type Context, textOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { bareName } from "../compile/spanning_placeholder.ts";
import { snakeCase } from "../compile/wasm.ts";
import { requestObject, responseObject } from "./envelope.ts";
import { collectionsInFormat } from "./name_paths.ts";
import type { OperationWithRole } from "./operation.ts";
import { propertiesOf, variantsOf } from "./properties.ts";

/** A kind of object. */
export interface Kind {
  object: SchemaNode;
  /** What operations may call it, in snake case and the singular, best first. */
  nouns: string[];
}

/** Words that stand for an object of any kind. */
const ANY_KIND = ["", "name", "parent", "resource"];

function asNouns(words: (string | undefined)[]): string[] {
  const nouns = words.map((word) => pluralize.singular(snakeCase(word ?? "")).replace(/_\d+$/, ""));
  return nouns.filter((noun) => !ANY_KIND.includes(noun));
}

/** The kind whose schema is `object`, and which is also called `words`. */
export function kindOf(object: SchemaNode, words: string[]): Kind {
  return { object, nouns: asNouns([...words, object.name]) };
}

/** `topics` for `pubsub.projects.topics.get`, and `Topic` for `Publisher_GetTopic`. */
function wordInOperationId({ declared }: OperationWithRole): string | undefined {
  const id = textOr(declared.keywords.operationId) ?? "";
  if (/\.[a-z]+$/.test(id)) return id.split(".").at(-2);
  return /(?:^|_)(?:get|create|update|patch|delete|destroy)_(.+)$/.exec(snakeCase(id))?.[1];
}

/** What an operation on a name calls its object: in its id, its fragment, its parameter and the format of that. */
export function nounsOf(context: Context, operation: OperationWithRole): string[] {
  const [parameter] = bareName(String(operation.resourceName?.name)).split(".");
  const collection = collectionsInFormat(context, operation).at(-1);
  return asNouns([wordInOperationId(operation), operation.fragment, parameter, collection]);
}

/** Whether `node` is the object of `kind`, or a copy of its schema. */
function isObjectOf(context: Context, node: SchemaNode | undefined, { object }: Kind): boolean {
  if (!node) return false;
  if (node.name !== undefined && object.name !== undefined) return node.name === object.name;
  const names = (one: SchemaNode): string => propertiesOf(context, one).map(({ wire }) => wire).join();
  return names(node) === names(object);
}

/** Whether the document describes `operation` for `kind` alone. */
export function isAbout(context: Context, operation: OperationWithRole, kind: Kind): boolean {
  const bodies = [responseObject(context, operation), requestObject(context, operation)];
  if (bodies.some((body) => body?.variants)) return false;
  if (bodies.some((body) => isObjectOf(context, body, kind))) return true;
  // A read says by its response what it reads.
  if (operation.role === "read" && bodies[0]?.name !== undefined) return false;
  return nounsOf(context, operation).some((noun) => kind.nouns.includes(noun));
}

/** Whether `operation` takes one of several kinds, and `kind` is among them. */
export function takesAmongOthers(context: Context, operation: OperationWithRole, kind: Kind): boolean {
  return variantsOf(context, operation.request).some((variant) => isObjectOf(context, variant, kind));
}
