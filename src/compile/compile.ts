/** Compiles a loaded project into a model. */
import type { Reference } from "../model/callbacks.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { Project } from "../spec/project.ts";
import { entities, type Entity } from "./annotations/entities.ts";
import { additionalReferences } from "./annotations/hand_written.ts";
import { referToUpgraders } from "./attributes/custom_code.ts";
import { compact } from "./compact.ts";
import { Context, EntityError, objectOr, textOr } from "./context.ts";
import { compileDataSource } from "./entities/data_source.ts";
import { deriveLists } from "./entities/list.ts";
import { compileResource } from "./entities/resource.ts";
import { compileAction, compileEphemeral } from "./entities/stateless.ts";
import { compileProvider } from "./provider/provider.ts";
import { snakeCase } from "./wasm.ts";

/** Terraform's rule for a provider's name. */
const PROVIDER_NAME = /^[a-z0-9]+(-[a-z0-9]+)*$/;

/** A model, with what was left out or degraded, and the custom code that it names. */
export interface Compiled {
  model: Model;
  problems: Problem[];
  references: Reference[];
}

function providerName(context: Context, given: string | undefined): string {
  const title = textOr(objectOr(context.graph.document.info).title) ?? "";
  const name = given ?? context.settings.terraform.packageName?.toLowerCase() ??
    snakeCase(title).replace(/_api$/, "").replace(/_+/g, "-");
  if (PROVIDER_NAME.test(name)) return name;
  throw new InputError(`"${name}" cannot be a provider's name.`, {
    fix: "Give --name lower-case letters and digits, with single hyphens between them.",
  });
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
  const name = providerName(context, options.name);
  const { version = "0.0.1", author, providerTypeNameOverride: prefix = name } = context.settings.terraform;
  const model: Model = {
    name,
    version: String(version),
    namespace: author,
    ...compact(compileProvider(context, name)),
    resources: {},
    dataSources: {},
  };

  const typeNameOf = (entity: Entity): string => `${prefix}_${snakeCase(entity.name)}`;
  const add = <T>(into: Record<string, T>, entity: Entity, noun: string, build: (c: Context, e: Entity) => T): void => {
    const typeName = typeNameOf(entity);
    const isTaken = Object.hasOwn(into, typeName);
    context.trace?.begin(entity.kind, typeName);
    const faults = context.attempt(() => {
      if (isTaken) {
        throw new EntityError(`another entity than ${entity.name} has that name too`, entity.uses[0].operation.at);
      }
      into[typeName] = compact(build(context, entity));
    });
    if (faults.length && !isTaken) delete into[typeName];
    for (const { at, message, fix } of faults) {
      context.warn(at, `The ${noun} ${typeName} is left out: ${message}.`, fix);
    }
  };
  const found = entities(context);
  for (const entity of found) {
    if (entity.kind === "terraform-resource") {
      add(model.resources, entity, "resource", compileResource);
      const typeName = typeNameOf(entity);
      referToUpgraders(context, entity.uses[0].operation.at, typeName, model.resources[typeName]?.version);
    }
    if (entity.kind === "terraform-datasource") add(model.dataSources, entity, "data source", compileDataSource);
    if (entity.kind === "terraform-ephemeral-resource") {
      add(model.ephemeralResources ??= {}, entity, "ephemeral resource", compileEphemeral);
    }
    if (entity.kind === "terraform-action") add(model.actions ??= {}, entity, "action", compileAction);
  }
  if (!found.length) {
    throw new InputError("The document has no resource or data source.", {
      place: context.place(context.root.at),
      fix: "Mark operations with x-speakeasy-entity-operation, as in Book#create.",
    });
  }
  context.references.push(...additionalReferences(project, prefix));
  // Nobody asked for a list, so what deriving one reports is left out.
  const compiled = { model, problems: [...project.problems, ...context.problems], references: [...context.references] };
  const lists = context.trace ? [] : deriveLists(context, found, (entity) => model.resources[typeNameOf(entity)]);
  if (lists.length) {
    model.lists = Object.fromEntries(lists.map(([entity, list]) => [typeNameOf(entity), compact(list)]));
  }
  return compiled;
}
