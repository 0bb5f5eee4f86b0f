/** Finds the steps of a model that a request may be. */
import type { Operation } from "../../model/http.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import type { ApiDocument, Endpoint } from "./document.ts";

/** Where a step belongs. */
interface Role {
  typeName: string;
  /** The entity, when it is a resource. */
  resource?: Resource;
  /** `other` is a step of a data source, an ephemeral resource or an action. */
  phase: "create" | "read" | "update" | "delete" | "list" | "other";
}

/** One step of one entity, and the paths that it serves. */
export interface Route extends Role {
  step: Step;
  endpoint: Endpoint;
  isFirstOfPhase: boolean;
  /** Has a group for each of `parameterNames`. */
  pattern: RegExp;
  parameterNames: string[];
}

/** A route that serves a request, and the values of its path parameters there. */
export interface Match {
  route: Route;
  pathValues: ReadonlyMap<string, string>;
}

function compilePath({ path, parameters }: Operation): Pick<Route, "pattern" | "parameterNames"> {
  const [template] = path.split("?");
  const parameterNames: string[] = [];
  let source = "";
  // Splitting on a group gives literal text and parameter names in turn.
  for (const [index, part] of template.split(/\{([^}]+)\}/).entries()) {
    const isLiteral = index % 2 === 0;
    if (isLiteral) {
      source += RegExp.escape(part);
      continue;
    }
    const mayHoldSlashes = parameters.some(({ name, allowReserved }) => name === part && allowReserved);
    source += mayHoldSlashes ? "(.+)" : "([^/]+)";
    parameterNames.push(part);
  }
  return { pattern: new RegExp(`^${source}$`), parameterNames };
}

/** Every step of `model`. Where several share an operation, the earliest is tried first. */
export function routesOf(model: Model, document: ApiDocument): Route[] {
  const routes: Route[] = [];
  const add = (steps: Step[], role: Role): void => {
    for (const [index, step] of steps.entries()) {
      const endpoint = document.endpointFor(model, role.typeName, step);
      routes.push({ ...role, step, endpoint, isFirstOfPhase: index === 0, ...compilePath(step.operation) });
    }
  };
  for (const [typeName, resource] of Object.entries(model.resources)) {
    for (const phase of ["read", "update", "create", "delete"] as const) {
      add(resource[phase], { typeName, resource, phase });
    }
  }
  for (const [typeName, entity] of Object.entries(model.dataSources)) {
    add([...entity.read, ...(entity.lookups ?? []).map(({ step }) => step)], { typeName, phase: "other" });
  }
  for (const [typeName, { step }] of Object.entries(model.lists ?? {})) {
    const resource = model.resources[typeName];
    add([step], { typeName, resource, phase: "list" });
  }
  for (const [typeName, entity] of Object.entries(model.ephemeralResources ?? {})) {
    add([...entity.open, ...entity.close], { typeName, phase: "other" });
  }
  for (const [typeName, entity] of Object.entries(model.actions ?? {})) {
    add(entity.invoke, { typeName, phase: "other" });
  }
  return routes;
}

function matchRoute(route: Route, method: string, path: string): Match | undefined {
  if (route.step.operation.method !== method) return undefined;
  const found = route.pattern.exec(path);
  if (!found) return undefined;
  const values = route.parameterNames.map((name, index) => [name, decodeURIComponent(found[index + 1])] as const);
  return { route, pathValues: new Map(values) };
}

/**
 * The routes for `method` and `path`. Where templates overlap, those with the fewest parameters win: `/users/me` over
 * `/users/{id}`. Throws a `URIError` for bad percent-encoding.
 */
export function matchRoutes(routes: Route[], method: string, path: string): Match[] {
  const matches = routes.flatMap((route) => matchRoute(route, method, path) ?? []);
  const fewest = Math.min(...matches.map(({ route }) => route.parameterNames.length));
  return matches.filter(({ route }) => route.parameterNames.length === fewest);
}

/** The steps of all phases of `resource`. */
export function stepsOf(resource: Resource): Step[] {
  return [...resource.create, ...resource.read, ...resource.update, ...resource.delete];
}
