/** Tests one object, the leaf, at every position at once: each position is a resource of its own, `test_<position>.a`. */
import { isJsonObject, type Json, type JsonObject, parseJson } from "../../../src/base/json.ts";
import {
  acceptance,
  type ApiRequest,
  array,
  type Attributes,
  collection,
  crud,
  expectValue,
  map,
  type Node,
  object,
  type Step,
  string,
} from "../../harness/mod.ts";

/** Where a leaf can stand. */
export const POSITIONS = ["root", "object", "list", "set", "map", "union"] as const;
export type Position = typeof POSITIONS[number];

interface Place {
  schema(leaf: Node): Node;
  hcl(leaf: string): string;
  json(leaf: unknown): unknown;
  /** The path to the leaf in JSON, and in state. */
  wire: string[];
  prefix: string;
}

const inArray = (extra: Node): Place => ({
  schema: (leaf) => object({ at: array(leaf, extra) }),
  hcl: (leaf) => `at = [{\n${leaf}\n}]`,
  json: (leaf) => ({ at: [leaf] }),
  wire: ["at", "0"],
  prefix: "at.0.",
});

const PLACES: Record<Position, Place> = {
  root: { schema: (leaf) => leaf, hcl: (leaf) => leaf, json: (leaf) => leaf, wire: [], prefix: "" },
  object: {
    schema: (leaf) => object({ at: leaf }),
    hcl: (leaf) => `at = {\n${leaf}\n}`,
    json: (leaf) => ({ at: leaf }),
    wire: ["at"],
    prefix: "at.",
  },
  list: inArray({}),
  set: inArray({ format: "set" }),
  map: {
    schema: (leaf) => object({ at: map(leaf) }),
    hcl: (leaf) => `at = { k = {\n${leaf}\n} }`,
    json: (leaf) => ({ at: { k: leaf } }),
    wire: ["at", "k"],
    prefix: "at.k.",
  },
  union: {
    schema: (leaf) =>
      object({ at: { oneOf: [{ ...leaf, title: "Leaf" }, object({ "other!": string }, { title: "Other" })] } }),
    hcl: (leaf) => `at = { leaf = {\n${leaf}\n} }`,
    json: (leaf) => ({ at: leaf }),
    wire: ["at"],
    prefix: "at.leaf.",
  },
};

/** A value for all positions, or a function that gives each its own. */
export type Each<T> = T | ((position: Position) => T);

/** Whether the leaf is an element of an array, which even a PATCH replaces whole. */
export const isElement = (position: Position) => position === "list" || position === "set";

/** A step in terms of the leaf. */
export interface LeafStep extends Pick<Step, "name" | "command" | "warning" | "error" | "check"> {
  /** The HCL of the leaf's attributes, and of what goes with it in the resource block and beside that. */
  config?: string;
  meta?: (prefix: string) => string;
  beside?: string;
  /** Changes the stored leaf before the step. */
  drift?: (leaf: JsonObject) => unknown;
  /** Forgets each resource and imports it again, with a block. */
  reimport?: boolean;
  /** The action of the step's plan, and of the closing plan. */
  action?: "create" | "update" | "replace" | "none";
  diff?: "update";
  planned?: Each<Attributes>;
  state?: Each<Attributes>;
  /** The whole leaf in the step's only write; `false` for no write. */
  sent?: Each<Attributes> | false;
  /** The whole leaf that the server has afterwards. */
  stored?: Attributes;
}

/** A test in terms of the leaf. */
export interface LeafScenario {
  /** An object schema, and the bodies that differ from it. */
  schema: Node;
  update?: Node;
  response?: Node;
  /** PATCH is a JSON merge patch. */
  method?: "put" | "patch";
  /** Answers updates with 204, and creates with the id alone. */
  silent?: boolean;
  positions?: readonly Position[];
  /** Change the leaf in place, as it is stored and as it is returned. */
  store?: (leaf: JsonObject, request: ApiRequest, prior?: JsonObject) => unknown;
  respond?: (leaf: JsonObject, request: ApiRequest) => unknown;
  steps: LeafStep[];
}

/** A refresh-only apply, after which the plan must still be empty. */
export const STILL_CLEAN = { name: "clean after a refresh", command: "refresh" } as const;

function mergePatch(target: Json | undefined, patch: Json): Json {
  if (!isJsonObject(patch)) return patch;
  const merged = { ...isJsonObject(target) ? target : {} };
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete merged[key];
    else merged[key] = mergePatch(merged[key], value);
  }
  return merged;
}

const leafOf = (position: Position, item: unknown) =>
  PLACES[position].wire.reduce((inner, key) => (inner as Node | undefined)?.[key], item) as JsonObject;

const pick = <T>(each: Each<T>, position: Position) =>
  typeof each === "function" ? (each as (position: Position) => T)(position) : each;

/** Declares an acceptance test of a leaf at every position. */
export function nested(name: string, scenario: LeafScenario): void {
  const { positions = POSITIONS, method = "put" } = scenario;
  const byAddress = <T>(value: (position: Position) => T) =>
    Object.fromEntries(positions.map((position) => [`test_${position}.a`, value(position)]));
  const attributes = (each?: Each<Attributes>) =>
    each &&
    byAddress((position) =>
      Object.fromEntries(Object.entries(pick(each, position)).map(([key, is]) => [PLACES[position].prefix + key, is]))
    );

  acceptance(name, (api) => {
    const served = new Map(positions.map((position) => [
      position,
      collection(api, `/${position}`, {
        store(given, request, prior) {
          const item = request.method === "PATCH" ? mergePatch(structuredClone(prior), parseJson(request.text)) : given;
          const leaf = leafOf(position, item);
          if (leaf) scenario.store?.(leaf, request, leafOf(position, prior));
          return item as JsonObject;
        },
        respond(item, request) {
          if (scenario.silent && request.method !== "GET") {
            return request.method === "POST" ? { id: item.id } : undefined;
          }
          const leaf = leafOf(position, item);
          if (leaf) scenario.respond?.(leaf, request);
          return item;
        },
      }),
    ]));
    const item = (position: Position) => [...served.get(position)!.values()][0];

    const expand = (step: LeafStep): Step => {
      const { config, meta, beside = "", drift, reimport, action, diff, sent, stored, ...rest } = step;
      const block = (position: Position) =>
        `resource "test_${position}" "a" {\n${PLACES[position].hcl(config!)}\n${
          meta?.(PLACES[position].prefix) ?? ""
        }\n}`;
      return {
        ...rest,
        config: config === undefined ? undefined : [...positions.map(block), beside].join("\n"),
        before(workspace) {
          for (const position of positions) drift?.(leafOf(position, item(position)));
          if (!reimport) return;
          workspace.remove("terraform.tfstate");
          const blocks = positions.map((at) => `import {\n to = test_${at}.a\n id = "${item(at).id}"\n}\n`);
          workspace.write("import.tf", blocks.join(""));
        },
        diff: diff && byAddress(() => diff),
        planned: attributes(step.planned),
        state: attributes(step.state),
        check(result) {
          if (action) {
            const own = Object.entries(result.run.actions).filter(([address]) => address.startsWith("test_"));
            expectValue("Planned changes", Object.fromEntries(own), action === "none" ? {} : byAddress(() => action));
          }
          if (sent !== undefined) {
            const bodies = (position: Position) =>
              result.requests.filter(({ method, path }) => method !== "GET" && path.split("/")[1] === position)
                .map(({ json }) => json);
            const wanted = (position: Position) => sent ? [PLACES[position].json(pick(sent, position))] : [];
            expectValue("Bodies", byAddress(bodies), byAddress(wanted));
          }
          if (stored) {
            const wanted = (position: Position) => position === "root" ? { ...stored, id: item(position).id } : stored;
            expectValue("On the server", byAddress((at) => leafOf(at, item(at))), byAddress(wanted));
          }
          return step.check?.(result);
        },
      };
    };

    const document = crud(positions.map((position) => {
      const { schema: place } = PLACES[position];
      const entity = position[0].toUpperCase() + position.slice(1);
      const { properties, ...response } = place(scenario.response ?? scenario.schema);
      const id = { ...string, readOnly: true };
      return {
        entity,
        path: `/${position}`,
        method,
        schema: place(scenario.schema),
        update: scenario.update && place(scenario.update),
        response: { ...response, "x-speakeasy-entity": entity, properties: { id, ...properties as Node } },
      };
    }));
    return { document, steps: scenario.steps.map(expand) };
  });
}
