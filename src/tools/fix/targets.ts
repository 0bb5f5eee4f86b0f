/** From a cure to the actions of an overlay, with targets that reach as few other types as they can. */
import { canonicalJson, type Json, type JsonObject } from "../../base/json.ts";
import { pointerOf } from "../../base/pointer.ts";
import { entities, type Entity, inPhase, type OperationObject } from "../../compile/annotations/entities.ts";
import { typeNameOf } from "../../compile/compile.ts";
import { Context, objectOr, objectsIn } from "../../compile/context.ts";
import { runPasses } from "../../compile/entities/passes.ts";
import { Annotator } from "../../infer/annotator.ts";
import { editableKeys, overlayOf } from "../../infer/edits.ts";
import type { Model } from "../../model/model.ts";
import type { Project } from "../../spec/project.ts";
import { annotation, type Change, type Cure } from "./cure.ts";
import { cureText } from "./evidence.ts";
import { liesIn, pointersUsedBy } from "./sharing.ts";
import { type Site, sitesOf } from "./sites.ts";

/** A cure as an overlay has it. */
export interface Patch {
  cure: Cure;
  actions: JsonObject[];
  /** The resources whose operations use what it changes. */
  reaches: string[];
}

/** What is merged into the object under `keys`. */
interface Addition {
  keys: string[];
  update: JsonObject;
}

function nested(route: string[], keywords: JsonObject): JsonObject {
  return route.reduceRight((inner, key): JsonObject => ({ [key]: inner }), keywords);
}

function isAt(site: Site, path: string[]): boolean {
  return pointerOf(site.path) === pointerOf(path);
}

function isAmong({ direction, step }: Site, which: Extract<Change, { on: "attribute" }>["in"]): boolean {
  if (which === "responses") return direction === "out";
  if (which === "requests") return direction === "in" && (step.phase === "create" || step.phase === "update");
  return direction === "in" && step.phase === which;
}

/** The places of one state of a document. */
export class Targets {
  readonly #project: Project;
  readonly #context: Context;
  readonly #annotator: Annotator;
  readonly #resources: Map<string, Entity>;
  /** Of each operation that is a step of anything. */
  readonly #used = new Map<JsonObject, Set<string>>();
  readonly #sites = new Map<string, Site[]>();

  /** `model` was compiled from `project`. */
  constructor(project: Project, model: Model) {
    const context = new Context(project);
    this.#project = project;
    this.#context = context;
    this.#annotator = new Annotator(project, context, "discovery");
    const all = entities(context);
    const resources = all.filter(({ kind }) => kind === "terraform-resource");
    // Of two entities with one name, the first is served.
    this.#resources = new Map(resources.toReversed().map((entity) => [typeNameOf(context, model, entity), entity]));
    for (const { operation } of all.flatMap(({ steps }) => steps)) {
      if (!this.#used.has(operation.keywords)) this.#used.set(operation.keywords, pointersUsedBy(context, operation));
    }
  }

  /** The patch for `cure`; `undefined` if it has no place that an overlay can reach, or the document says it already. */
  patchOf(cure: Cure): Patch | undefined {
    const { typeName } = cure.symptom;
    const found = cure.changes.flatMap((change) => this.#additionsOf(typeName, change));
    if (found.length === 0 || found.includes(undefined)) return undefined;
    const distinct = new Map(found.filter((one) => one !== undefined).map((one) => [canonicalJson({ ...one }), one]));
    const additions = [...distinct.values()];
    const edits = additions.map((addition) => ({ ...addition, description: cureText(cure) }));
    const reached = [...this.#resources].filter(([, { steps }]) =>
      steps.some(({ operation }) => additions.some(({ keys }) => liesIn(keys, this.#used.get(operation.keywords)!)))
    );
    const actions = objectsIn(overlayOf(this.#project, edits).actions);
    return { cure, actions, reaches: [...new Set([typeName, ...reached.map(([name]) => name)])] };
  }

  #sitesOf(typeName: string): Site[] {
    const known = this.#sites.get(typeName);
    if (known) return known;
    const { steps } = runPasses(this.#context, this.#resources.get(typeName)!);
    const sites = steps.flatMap((step) => sitesOf(this.#context, step));
    this.#sites.set(typeName, sites);
    return sites;
  }

  #additionsOf(typeName: string, change: Change): (Addition | undefined)[] {
    const sites = this.#sitesOf(typeName);
    switch (change.on) {
      case "attribute": {
        const chosen = sites.filter((site) => isAt(site, change.path) && isAmong(site, change.in));
        const isSaid = (site: Site): boolean => "nullable" in change.keywords && this.#isNullable(site);
        return chosen.filter((site) => !isSaid(site)).map((site) => this.#onAttribute(typeName, site, change.keywords));
      }
      case "required list": {
        const chosen = sites.filter((site) => isAt(site, change.path) && isAmong(site, "update"));
        const optional = chosen.filter(({ owner, wire }) => owner && !owner.required?.includes(wire));
        return optional.map((site) => this.#inRequiredList(site));
      }
      case "operation": {
        const steps = inPhase(this.#resources.get(typeName)!.steps, change.phase);
        return steps.map(({ operation }) => this.#onOperation(operation, change.keywords));
      }
      case "key": {
        const keyed = sites.filter((site) => site.parameter?.in === "path" && isAt(site, change.from));
        const phases = change.isOfUpdate ? ["update"] : ["read", "update", "delete"];
        return keyed.filter(({ step }) => phases.includes(step.phase)).map((site) => {
          const path = change.to.join(".");
          const isRename = change.isRenamable && site.step.phase === "update";
          return this.#onParameter(site, annotation("match", isRename ? { path, usePriorState: true } : path));
        });
      }
    }
  }

  #isNullable({ owner, wire }: Site): boolean {
    const property = owner?.properties?.find(({ name }) => name === wire);
    return property !== undefined && this.#context.graph.nodes[property.schema].nullable === true;
  }

  #onOperation({ at }: OperationObject, update: JsonObject): Addition | undefined {
    const keys = editableKeys(this.#project, at);
    return keys && { keys, update };
  }

  /** Other entities may have steps on the same path, so the operation gets a parameter of its own if it has none. */
  #onParameter({ step: { operation }, parameter, wire }: Site, keywords: JsonObject): Addition | undefined {
    const keys = editableKeys(this.#project, operation.at);
    if (!keys || !parameter) return undefined;
    const listedIn = (owner: string[]): Json[] => [this.#annotator.written([...owner, "parameters"]) ?? []].flat();
    const isIt = (listed: Json): boolean => {
      const source = objectOr(this.#context.resolved(listed, operation.at));
      return source.name === wire && source.in === parameter.in;
    };
    const index = listedIn(keys).findLastIndex(isIt);
    if (index >= 0) return { keys: [...keys, "parameters", String(index)], update: keywords };
    // Some documents name a parameter in the path and declare it nowhere.
    const undeclared = { name: wire, in: parameter.in, required: true, schema: { type: "string" } };
    const original = objectOr(listedIn(keys.slice(0, -1)).findLast(isIt) ?? undeclared);
    return { keys, update: { parameters: [{ ...original, ...keywords }] } };
  }

  #declarationOf({ owner, wire }: Site): string[] | undefined {
    return owner && this.#annotator.propertyKeys(owner, wire);
  }

  /** Whether another operation, or another attribute of the resource, has the property that is declared under `keys`. */
  #isShared(typeName: string, { path }: Site, keys: string[]): boolean {
    const own = this.#resources.get(typeName)!.steps.map(({ operation }) => operation.keywords);
    if ([...this.#used].some(([operation, pointers]) => !own.includes(operation) && liesIn(keys, pointers))) {
      return true;
    }
    const namesakes = this.#sitesOf(typeName).filter((site) => site.wire === keys.at(-1) && !isAt(site, path));
    return namesakes.some((site) => pointerOf(this.#declarationOf(site) ?? []) === pointerOf(keys));
  }

  /** Says `keywords` of what `route` leads to, in the operation's own body. They join those behind each `$ref`. */
  #inBody({ body }: Site, route: string[] | undefined, keywords: JsonObject): Addition | undefined {
    if (!body || !route) return undefined;
    // Where the last declaration of a property wins, this one would take its type away.
    if (route.length > 0 && !this.#context.compatibility.mergesAllOfDeeply) return undefined;
    const keys = editableKeys(this.#project, body);
    return keys && { keys, update: nested(route, keywords) };
  }

  #onAttribute(typeName: string, site: Site, keywords: JsonObject): Addition | undefined {
    if (site.parameter) return this.#onParameter(site, keywords);
    const keys = this.#declarationOf(site);
    const atDeclaration = keys && { keys, update: keywords };
    if (keys && !this.#isShared(typeName, site, keys)) return atDeclaration;
    return this.#inBody(site, site.route, keywords) ?? atDeclaration;
  }

  /** The create and the responses often have the update's schema, and must not require the property too. */
  #inRequiredList(site: Site): Addition | undefined {
    const update = { required: [site.wire] };
    const keys = this.#declarationOf(site)?.slice(0, -2);
    const isInline = keys !== undefined && liesIn(keys, new Set([site.step.operation.at[1]]));
    if (isInline) return { keys, update };
    return this.#inBody(site, site.route?.slice(0, -2), update) ?? (keys && { keys, update });
  }
}
