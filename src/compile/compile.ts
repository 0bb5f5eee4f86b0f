/** Compiles a loaded project into a model. `entities/passes.ts` has what happens to each entity. */
import { own } from "../base/json.ts";
import type { Reference } from "../model/callbacks.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { entityVersion, inEdition } from "../model/schema_version.ts";
import type { Project } from "../spec/project.ts";
import { entities, type Entity, NOUNS } from "./annotations/entities.ts";
import { additionalReferences } from "./annotations/hand_written.ts";
import { referToUpgraders } from "./attributes/custom_code.ts";
import { compact } from "./compact.ts";
import { Context, EntityError, objectOr, textOr } from "./context.ts";
import { compileDataSource } from "./entities/data_source.ts";
import { deriveLists } from "./entities/list_sources.ts";
import { addLookups, asksForLookups } from "./entities/lookup.ts";
import { LookupSources } from "./entities/lookup_sources.ts";
import { compileResource } from "./entities/resource.ts";
import { compileAction, compileEphemeral } from "./entities/stateless.ts";
import { compileProvider } from "./provider/provider.ts";
import { snakeCase } from "./wasm.ts";

/** Terraform's rule for a provider's name. */
const PROVIDER_NAME = /^[a-z0-9]+(-[a-z0-9]+)*$/;

const DEFAULT_VERSION = "0.0.1";

/** A model, with what was left out or degraded, and the custom code that it names. */
export interface Compiled {
  model: Model;
  problems: Problem[];
  references: Reference[];
}

/** `pet-store` for a document with the title "Pet Store API". */
function nameFromTitle(context: Context): string {
  const title = textOr(objectOr(context.graph.document.info).title) ?? "";
  return snakeCase(title).replace(/_api$/, "").replace(/_+/g, "-");
}

function providerName(context: Context, given: string | undefined): string {
  const name = given ?? context.settings.terraform.packageName?.toLowerCase() ?? nameFromTitle(context);
  if (PROVIDER_NAME.test(name)) return name;
  throw new InputError(`"${name}" cannot be a provider's name.`, {
    fix: "Give --name lower-case letters and digits, with single hyphens between them.",
  });
}

/** The model of the provider called `name`, with no entity yet. */
function providerModel(context: Context, name: string): Model {
  const { version = DEFAULT_VERSION, author } = context.settings.terraform;
  return {
    name,
    version: String(version),
    namespace: author,
    ...compact(compileProvider(context, name)),
    resources: {},
    dataSources: {},
  };
}

function typePrefix(context: Context, model: Model): string {
  return context.settings.terraform.providerTypeNameOverride ?? model.name;
}

/** The name by which configuration knows `entity`, such as `library_book`. */
export function typeNameOf(context: Context, model: Model, entity: Pick<Entity, "name">): string {
  return `${typePrefix(context, model)}_${snakeCase(entity.name)}`;
}

/** Adds `entity` to its part of `model`, or reports why it is left out. */
function addEntity(context: Context, model: Model, entity: Entity): void {
  const typeName = typeNameOf(context, model, entity);
  const { at } = entity.steps[0].operation;

  const addTo = <T>(types: Record<string, T>, compileEntity: (context: Context, entity: Entity) => T): void => {
    context.trace?.begin(entity.kind, typeName);
    const outcome = context.tryEntity(() => {
      if (Object.hasOwn(types, typeName)) {
        throw new EntityError(`another entity than ${entity.name} has that name too`, at);
      }
      return compileEntity(context, entity);
    });
    if (outcome.ok) types[typeName] = compact(outcome.value);
    else for (const fault of outcome.faults) context.leaveOut(NOUNS[entity.kind], typeName, fault);
  };

  switch (entity.kind) {
    case "terraform-resource":
      addTo(model.resources, () => inEdition(compileResource(context, entity), context.compatibility.edition));
      referToUpgraders(context, at, typeName, entityVersion(model.resources[typeName]));
      break;
    case "terraform-datasource":
      addTo(model.dataSources, compileDataSource);
      break;
    case "terraform-ephemeral-resource":
      model.ephemeralResources ??= {};
      addTo(model.ephemeralResources, compileEphemeral);
      break;
    case "terraform-action":
      model.actions ??= {};
      addTo(model.actions, compileAction);
      break;
  }
}

/** Gives look-ups to the data sources among `chosen` that are served. */
function addLookupsTo(context: Context, model: Model, chosen: Entity[], sources: LookupSources): void {
  for (const entity of chosen) {
    const typeName = typeNameOf(context, model, entity);
    const source = own(model.dataSources, typeName);
    if (!source) continue;
    context.trace?.begin(entity.kind, typeName);
    addLookups(context, entity, source, sources.of(entity));
  }
}

function addLists(context: Context, model: Model, found: Entity[]): void {
  const lists = deriveLists(context, found, (entity) => model.resources[typeNameOf(context, model, entity)]);
  for (const [entity, list] of lists) {
    model.lists ??= {};
    model.lists[typeNameOf(context, model, entity)] = compact(list);
  }
}

/**
 * The model of `project`, and what was left out or degraded on the way. The provider's name is `options.name`, else
 * the one in `gen.yaml`, else one made from the document's title. Throws an `InputError` when nothing can be served.
 */
export function compile(project: Project, options: { name?: string } = {}): Compiled {
  return compileIn(new Context(project), project, options);
}

/** {@link compile} in a context of the caller's, which keeps its problems even when this throws. */
export function compileIn(context: Context, project: Project, options: { name?: string } = {}): Compiled {
  for (const { at, message } of context.graph.problems) context.warn(at, message);
  const model = providerModel(context, providerName(context, options.name));

  const found = entities(context);
  if (found.length === 0) {
    throw new InputError("The document has no resource or data source.", {
      place: context.place(context.root.at),
      fix: "Mark operations with x-speakeasy-entity-operation, as in Book#create. Any annotation, also one in an " +
        "overlay, turns inference off: run specform infer to write the marks as an overlay, and give that too.",
    });
  }
  for (const entity of found) addEntity(context, model, entity);
  const sources = new LookupSources(context, found);
  const dataSources = found.filter(({ kind }) => kind === "terraform-datasource");
  const { asked = [], unasked = [] } = Object.groupBy(
    dataSources,
    (entity) => asksForLookups(context, entity) ? "asked" : "unasked",
  );
  addLookupsTo(context, model, asked, sources);

  // The document does not ask for what is derived below, so these two are taken before that can add to either.
  const problems = [...project.problems, ...context.problems];
  const references = [...context.references, ...additionalReferences(project, typePrefix(context, model))];
  addLookupsTo(context, model, unasked, sources);
  // The tools that trace show no lists, whose decisions would be recorded as those of the last entity.
  if (!context.trace) addLists(context, model, found);
  return { model, problems, references };
}
