/** Derives the list of a resource from the GET on its collection, or from a data source that lists it. */
import type { JsonObject } from "../../base/json.ts";
import { attributeAt } from "../../model/attribute.ts";
import { identityParts } from "../../model/identity.ts";
import type { List, Resource } from "../../model/model.ts";
import { inputFields, rootFields } from "../../model/step.ts";
import { type Entity, type OperationObject, operationsOf } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, EntityError, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { readExchange } from "../steps/expand.ts";
import { itemsMapping, listedNames } from "./list_items.ts";
import { compileSteps } from "./stateless.ts";

/** The attributes that name an object to people, best first. */
const LABELS = ["display_name", "name", "title", "label", "username", "email", "slug"];

function route(path: string): string {
  return path.split("#")[0].replace(/\{[^}]*\}/g, "{}").replace(/\/$/, "");
}

function placeholders(path: string): string[] {
  return [...path.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name);
}

/** The schema of the first successful response, and `operation` with an untyped one in its place. */
function splitResponse(
  context: Context,
  operation: OperationObject,
): { body: SchemaNode; bare: OperationObject } | undefined {
  const [status, response] = Object.entries(objectOr(operation.keywords.responses))
    .find(([status]) => /^2/.test(status)) ?? [];
  const chosen = chooseContent(objectOr(response));
  if (!status || !chosen) return undefined;
  const content = Object.keys(objectOr(objectOr(response).content)).map((type) => [type, { schema: true }]);
  const responses: JsonObject = { [status]: { content: Object.fromEntries(content) } };
  return {
    body: context.schema(chosen.source.schema, operation.at),
    bare: { ...operation, keywords: { ...operation.keywords, responses } },
  };
}

/** Only a `strict` list needs its items to be the entity's own schema. */
function listFrom(
  context: Context,
  entity: Entity,
  resource: Resource,
  operation: OperationObject,
  strict: boolean,
): List | undefined {
  const [read] = resource.read;
  const response = splitResponse(context, operation);
  const readBody = Object.values(read.responses).find(Boolean);
  if (!response || !readBody) return undefined;
  const use = { operation: response.bare, phase: "read", order: 0, options: {} } as const;
  const source: Entity = { ...entity, kind: "terraform-datasource", uses: [use] };
  const exchange = readExchange(context, source, use);
  for (const parameter of exchange.parameters) parameter.match = undefined;

  // Where the two paths agree, a parameter is the resource's own, whatever this operation calls it.
  const parents = new Map<string, string>();
  const [ours, theirs] = [operation.path, read.operation.path];
  const prefix = (path: string, index: number): string => route(path).split("{}").slice(0, index + 1).join();
  for (const [index, wire] of placeholders(ours).entries()) {
    const parameter = exchange.parameters.find((one) => one.in === "path" && one.wire === wire);
    const twin = inputFields(read).find(({ field }) =>
      field.in === "path" && field.wire === placeholders(theirs)[index]
    );
    if (!parameter || !twin || prefix(ours, index) !== prefix(theirs, index)) continue;
    parameter.name = twin.path.join("_");
    parents.set(twin.path.join("."), parameter.name);
  }
  const parts = identityParts(resource);
  for (const { name, key, optional } of parts) {
    const parameter = exchange.parameters.find((one) => one.name === name);
    const isScope = inputFields(read).some(({ field, path }) => field.in !== "path" && path.join(".") === key.name);
    if (parameter && (parameter.required || optional && isScope)) parents.set(key.name, name);
  }

  const own = parts.filter(({ key }) => !parents.has(key.name));
  const label = LABELS.filter((name) => {
    const attribute = attributeAt(resource.type, [name]);
    return attribute?.type.kind === "string" && !attribute.secret && !attribute.sensitive;
  });
  const mapping = itemsMapping({
    context,
    entity: entity.name,
    read: readBody.mapping,
    needed: own.filter(({ required }) => required).map(({ key }) => key.path[0]),
    welcome: [...own.map(({ key }) => key.path[0]), ...label, ...resource.softDelete ? [resource.softDelete] : []],
    strict,
    schemas: entity.schemas,
    results: exchange.paging?.results?.findLast((step) => typeof step === "string"),
  }, response.body);
  if (!mapping || !own.length) return undefined;

  const { type, steps: [step] } = compileSteps(context, source, [exchange], () => false);
  const position = step.paging?.position;
  const counter = inputFields(step).find(({ field }) => field.wire === position?.name && field.in === position.in);
  for (const attribute of type.attributes) if (attribute.name === counter?.path[0]) attribute.hidden = true;
  const given = rootFields({ mapping }).map(({ path }) => path[0]);
  return {
    type,
    description: `Lists ${entity.name} resources.`,
    step: { ...step, responses: { "2XX": { mapping } } },
    parents: [...parents],
    label: label.find((name) => given.includes(name)),
  };
}

/** The list of each resource among `found` that can have one. `compiled` gives the resources that are served. */
export function deriveLists(
  context: Context,
  found: Entity[],
  compiled: (entity: Entity) => Resource | undefined,
): [Entity, List][] {
  const gets = Map.groupBy(operationsOf(context).filter(({ method }) => method === "GET"), ({ path }) => route(path));
  const searches = new Map<string, OperationObject[]>();
  for (const { kind, uses } of found) {
    if (kind !== "terraform-datasource" || uses.length !== 1) continue;
    const [{ operation }] = uses;
    const body = splitResponse(context, operation)?.body;
    for (const name of body ? listedNames(context, body) : []) {
      searches.set(name, [...searches.get(name) ?? [], operation]);
    }
  }
  // A collection that several resources share holds objects of them all, unless its items say otherwise.
  const owners = Map.groupBy(
    found.filter(({ kind }) => kind === "terraform-resource"),
    ({ uses }) => route(uses.find(({ phase }) => phase === "read")?.operation.path ?? ""),
  );
  const done = new Set<Resource>();
  return found.flatMap((entity): [Entity, List][] => {
    const resource = entity.kind === "terraform-resource" ? compiled(entity) : undefined;
    if (!resource?.read.length || done.has(resource) || !identityParts(resource).length) return [];
    done.add(resource);
    const item = route(resource.read[0].operation.path);
    const collection = item.endsWith("/{}") ? gets.get(item.slice(0, -3)) ?? [] : [];
    const others = [entity.name, ...entity.schemas].flatMap((name) => searches.get(name) ?? []);
    for (const operation of new Set([...collection, ...others])) {
      try {
        const isOwn = collection.includes(operation) && owners.get(item)?.length === 1;
        const list = listFrom(context, entity, resource, operation, !isOwn);
        if (list) return [[entity, list]];
      } catch (error) {
        if (!(error instanceof EntityError)) throw error;
      }
    }
    return [];
  });
}
