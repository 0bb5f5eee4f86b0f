/** Has the core read the schemas that it does not follow by itself, and builds the graph with them. */
import { isJsonObject, type JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { isDiscriminatorReference } from "../spec/rewrite.ts";
import { type Declaration, linkFamilies } from "./families.ts";
import { type Graph, type GraphRequest, lineageOf, type NodeId, type SchemaNode } from "./graph.ts";
import { buildGraph } from "./wasm.ts";

/** The core gives a node to each `schema` under an extension. */
const EXTENSION = "x-specform-reached";

/** What one schema writes itself, with each schema that it leads to as an absolute `$ref`. */
interface Written {
  /** Its `patternProperties` and `unevaluatedProperties`. */
  undeclared: string[];
  discriminator?: string;
  mapping: [tag: string, reference: string][];
}

function referenceTo(file: string, pointer: string): string {
  return `${file}#${pointer.toWellFormed().split("/").map(encodeURIComponent).join("/")}`;
}

/** The keys that lead from `schema` to each schema for the properties that it does not name. */
function undeclaredPaths({ patternProperties, unevaluatedProperties }: JsonObject): string[][] {
  const patterns = Object.entries(isJsonObject(patternProperties) ? patternProperties : {});
  const paths = patterns.filter(([, schema]) => schema !== false).map(([pattern]) => ["patternProperties", pattern]);
  if (unevaluatedProperties === true || isJsonObject(unevaluatedProperties)) paths.push(["unevaluatedProperties"]);
  return paths;
}

function mappedReference(request: GraphRequest, file: string, target: string): string | undefined {
  if (isDiscriminatorReference(target)) return URL.parse(target, file)?.href;
  const keys = ["components", "schemas", target];
  const holder = [file, request.root].find((url) => valueAt(request.documents[url], keys) !== undefined);
  return holder && referenceTo(holder, pointerOf(keys));
}

function writtenAt(request: GraphRequest, graph: Graph, node: SchemaNode): Written | undefined {
  const [file, pointer] = [graph.files[node.at[0]], node.at[1]];
  if (node.type !== undefined && node.type !== "object") return undefined;
  const schema = valueAt(request.documents[file], pointerKeys(pointer));
  if (!isJsonObject(schema)) return undefined;

  const undeclared = undeclaredPaths(schema).map((keys) => referenceTo(file, pointer + pointerOf(keys)));
  const { propertyName = schema.discriminator, mapping } = isJsonObject(schema.discriminator)
    ? schema.discriminator
    : {};
  // The core has dealt with the discriminator of a union.
  const isParent = typeof propertyName === "string" && !schema.oneOf && !schema.anyOf;
  if (!isParent) return undeclared.length > 0 ? { undeclared, mapping: [] } : undefined;

  const entries = Object.entries(isJsonObject(mapping) ? mapping : {}).flatMap(([tag, target]): Written["mapping"] => {
    const reference = typeof target === "string" ? mappedReference(request, file, target) : undefined;
    return reference ? [[tag, reference]] : [];
  });
  return { undeclared, discriminator: propertyName, mapping: entries };
}

function writtenByNode(request: GraphRequest, graph: Graph): Map<SchemaNode, Written> {
  const written = new Map<SchemaNode, Written>();
  for (const node of graph.nodes) {
    const own = writtenAt(request, graph, node);
    if (own) written.set(node, own);
  }
  return written;
}

/** The graph that also has the targets of `references`, and the node of each. */
function graphReaching(request: GraphRequest, references: string[]): { graph: Graph; ids: Map<string, NodeId> } {
  const main = { ...request.documents[request.root] as JsonObject };
  main[EXTENSION] = references.map(($ref) => ({ schema: { $ref } }));
  const graph = buildGraph({ ...request, documents: { ...request.documents, [request.root]: main } });
  const reached = graph.document[EXTENSION] as { schema: NodeId }[];
  delete graph.document[EXTENSION];
  return { graph, ids: new Map(references.map((reference, index) => [reference, reached[index].schema])) };
}

/** The pattern that each of `references` lies under. None if one is for `unevaluatedProperties`, which takes any key. */
function patternsIn(references: string[]): string[] | undefined {
  const places = references.map((reference) => pointerKeys(decodeURIComponent(new URL(reference).hash.slice(1))));
  if (!places.every((keys) => keys.at(-2) === "patternProperties")) return undefined;
  return [...new Set(places.map((keys) => keys[keys.length - 1]))];
}

function linkUndeclared(graph: Graph, written: Map<SchemaNode, Written>, ids: Map<string, NodeId>): void {
  for (const node of graph.nodes) {
    const references = lineageOf(graph, node).flatMap((part) => written.get(part)?.undeclared ?? []);
    if (references.length > 0) node.undeclared = [...new Set(references.flatMap((one) => ids.get(one) ?? []))];
    if (references.length > 0) node.patterns = patternsIn(references);
    // The core names whatever a `$ref` leads to, but a pattern is no name.
    if (/\/(patternProperties\/[^/]*|unevaluatedProperties)$/.test(node.at[1]) && node.base === undefined) {
      delete node.name;
    }
  }
}

function declarations(graph: Graph, written: Map<SchemaNode, Written>, ids: Map<string, NodeId>): Declaration[] {
  return [...written].flatMap(([parent, { discriminator, mapping }]) => {
    if (discriminator === undefined) return [];
    const targets = mapping.flatMap(([tag, reference]): Declaration["mapping"] => {
      const schema = ids.get(reference);
      // An entry that points nowhere can tag no child.
      return schema === undefined || graph.nodes[schema].keywords?.$broken ? [] : [{ tag, schema }];
    });
    return [{ parent, discriminator, mapping: targets }];
  });
}

/** The graph of `request`, whose nodes have `undeclared` and `family` too. */
export function buildFullGraph(request: GraphRequest): Graph {
  let graph = buildGraph(request);
  // A fault in a schema that is reached below only makes that one JSON.
  const { problems, files } = graph;
  let ids = new Map<string, NodeId>();
  let written = writtenByNode(request, graph);
  if (written.size === 0) return graph;

  // What is reached may lead further. A document has only so many places, so the rounds end.
  while (true) {
    const named = [...written.values()].flatMap((
      { undeclared, mapping },
    ) => [...undeclared, ...mapping.map(([, to]) => to)]);
    if (named.every((reference) => ids.has(reference))) break;
    ({ graph, ids } = graphReaching(request, [...new Set([...ids.keys(), ...named])]));
    written = writtenByNode(request, graph);
  }
  linkUndeclared(graph, written, ids);
  linkFamilies(graph, declarations(graph, written, ids));
  graph.problems = problems.map(({ at, message }) => ({ at: [graph.files.indexOf(files[at[0]]), at[1]], message }));
  return graph;
}
