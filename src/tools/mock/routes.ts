/** Finds the steps of a model that a request may be. */
import type { Json } from "../../base/json.ts";
import type { Block, Model, Resource, Step } from "../../model/model.ts";

/** One step of one entity. */
export interface Route {
  step: Step;
  typeName: string;
  entity: Block;
  /** `other` is a step of a data source, an ephemeral resource or an action. */
  phase: "create" | "read" | "update" | "delete" | "list" | "other";
  /** It is the first step of its phase. */
  first: boolean;
  pattern: RegExp;
  names: string[];
}

/** A route, and the values of its path parameters in one request. */
export interface Hit {
  route: Route;
  values: Record<string, Json>;
}

function routeOf(step: Step, rest: Omit<Route, "step" | "pattern" | "names">): Route {
  const parts = step.operation.path.split("?")[0].split(/\{([^}]+)\}/);
  const isOpen = (name: string): boolean =>
    step.operation.parameters.some((one) => one.name === name && one.allowReserved);
  const source = parts.map((part, index) => index % 2 ? (isOpen(part) ? "(.+)" : "([^/]+)") : RegExp.escape(part)).join(
    "",
  );
  return { ...rest, step, pattern: new RegExp(`^${source}$`), names: parts.filter((_, index) => index % 2) };
}

/** Every step of `model`, those of resources first. */
export function routesOf(model: Model): Route[] {
  const routes: Route[] = [];
  const add = (typeName: string, entity: Block, phase: Route["phase"], steps: Step[]): void =>
    void routes.push(...steps.map((step, index) => routeOf(step, { typeName, entity, phase, first: index === 0 })));
  const resources: [string, Resource][] = Object.entries(model.resources);
  for (const [name, resource] of resources) {
    for (const phase of ["read", "update", "create", "delete"] as const) add(name, resource, phase, resource[phase]);
  }
  for (const [name, source] of Object.entries(model.dataSources)) add(name, source, "other", source.read);
  for (const [name, { step }] of Object.entries(model.lists ?? {})) add(name, model.resources[name], "list", [step]);
  for (const [name, one] of Object.entries(model.ephemeralResources ?? {})) {
    add(name, one, "other", [...one.open, ...one.close]);
  }
  for (const [name, action] of Object.entries(model.actions ?? {})) add(name, action, "other", action.invoke);
  return routes;
}

/** The routes for `method` and `path`. Where templates overlap, those with the fewest parameters win. */
export function hitsOf(routes: Route[], method: string, path: string): Hit[] {
  const hits = routes.flatMap((route): Hit[] => {
    const found = route.step.operation.method === method ? route.pattern.exec(path) : null;
    return found
      ? [{
        route,
        values: Object.fromEntries(route.names.map((name, index) => [name, decodeURIComponent(found[index + 1])])),
      }]
      : [];
  });
  const fewest = Math.min(...hits.map(({ route }) => route.names.length));
  return hits.filter(({ route }) => route.names.length === fewest);
}
