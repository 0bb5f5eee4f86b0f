/** The configurations that one resource is tested with. */
import { tryParseJson } from "../../base/json.ts";
import { type Attribute, attributeAt, isConfigurable } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Api } from "../../model/http.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import { inputFields } from "../../model/step.ts";
import type { Value, ValueObject } from "../../model/value.ts";
import { sampleConfig, sampleValue } from "../sample/config.ts";
import { sampledType } from "../sample/elements.ts";
import { type Body, Expression, hclBlock } from "../sample/hcl.ts";
import { sampleUpdate } from "../sample/update.ts";
import { parentsOf } from "./parents.ts";

/** Values from the command line, by `ATTRIBUTE` or `TYPE.ATTRIBUTE`. */
export type Overrides = ReadonlyMap<string, string>;

/** What to apply. */
export interface Scenario {
  /** The resource's type, and those of the parents that it needs. */
  types: string[];
  create: string;
  /** A change to the object whose state is given; `undefined` when nothing can be changed in place. */
  update(state: Value): string | undefined;
}

/** How the values of a scenario are made. */
export interface ScenarioOptions {
  /** A short text that no other run has, for a real server. Names are made from it, so that they meet nothing there. */
  unique?: string;
}

/** The name of every resource block in a scenario. */
const LABEL = "test";

/** Terraform's address for the object of `typeName` in a scenario. */
export function addressOf(typeName: string): string {
  return `${typeName}.${LABEL}`;
}

function namesAttribute(model: Model, name: string): boolean {
  return Object.entries(model.resources).some(([typeName, { type }]) =>
    type.attributes.some((attribute) => name === attribute.name || name === `${typeName}.${attribute.name}`)
  );
}

/** Reads `NAME=VALUE` pairs. Throws an `InputError` for a name that no resource of `model` has. */
export function readOverrides(model: Model, pairs: string[]): Overrides {
  return new Map(pairs.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name !== undefined && namesAttribute(model, name)) return [name, value];
    throw new InputError(`--set ${name ?? pair} names no attribute.`, {
      fix: "Write ATTRIBUTE=VALUE or TYPE.ATTRIBUTE=VALUE.",
    });
  }));
}

function overrideOf(overrides: Overrides, typeName: string, attribute: string): string | undefined {
  return overrides.get(`${typeName}.${attribute}`) ?? overrides.get(attribute);
}

/** The values that `overrides` give a resource. That of any attribute but a string is read as JSON, if it is JSON. */
export function overriddenValues(overrides: Overrides, typeName: string, resource: Resource): Body {
  const values: Body = {};
  for (const { name, type } of resource.type.attributes.filter(isConfigurable)) {
    const text = overrideOf(overrides, typeName, name);
    if (text === undefined) continue;
    values[name] = type.kind === "string" ? text : tryParseJson(text) ?? text;
  }
  return values;
}

function sampleValues(attributes: Attribute[]): ValueObject {
  return Object.fromEntries(attributes.map((attribute) => [attribute.name, sampleValue(attribute.type, attribute)]));
}

/** A sample that also sets what is optional to create, but is a path parameter afterwards. */
function sampleOf(resource: Resource): ValueObject {
  const laterSteps = [...resource.read, ...resource.update, ...resource.delete];
  const pathParameters = laterSteps.flatMap(inputFields).filter(({ field }) => field.in === "path");
  const optionalKeys = resource.type.attributes.filter(({ name, optional, computed }) =>
    optional && !computed && pathParameters.some(({ path }) => path[0] === name)
  );
  return { ...sampleValues(optionalKeys), ...sampleConfig(sampledType(resource)) };
}

function resourceBlock(typeName: string, body: Body): string {
  return hclBlock("resource", [typeName, LABEL], body);
}

/** The scenario for `typeName`, with a block for each parent that it needs. */
export function scenarioOf(
  model: Model,
  typeName: string,
  overrides: Overrides,
  _options: ScenarioOptions = {},
): Scenario {
  /** By type name, each after its own parents. */
  const parentBlocks = new Map<string, string>();

  function addParent(name: string): void {
    if (parentBlocks.has(name)) return;
    parentBlocks.set(name, resourceBlock(name, { ...sampleOf(model.resources[name]), ...fixedValues(name) }));
  }

  /** The values of a resource that are not samples: overrides, and references to parents, whose blocks it adds. */
  function fixedValues(name: string): Body {
    const resource = model.resources[name];
    const references: Body = {};
    for (const parent of parentsOf(model, resource)) {
      // The user has named a parent that exists.
      if (overrideOf(overrides, name, parent.attribute) !== undefined) continue;
      // The provider's configuration names it.
      if (attributeAt(resource.type, [parent.attribute])?.global) continue;
      addParent(parent.typeName);
      references[parent.attribute] = new Expression(`${addressOf(parent.typeName)}.${parent.key}`);
    }
    return { ...references, ...overriddenValues(overrides, name, resource) };
  }

  const resource = model.resources[typeName];
  const fixed = fixedValues(typeName);
  const sample = sampleOf(resource);
  const configWith = (values: ValueObject): string =>
    [...parentBlocks.values(), resourceBlock(typeName, { ...values, ...fixed })].join("\n");
  return {
    types: [typeName, ...parentBlocks.keys()],
    create: configWith(sample),
    update(state: Value): string | undefined {
      const keys = resource.keys.map(({ path }) => path[0]);
      const edited = sampleUpdate(sampledType(resource), sample, state, [...Object.keys(fixed), ...keys]);
      return edited && configWith(edited);
    },
  };
}

/** The provider attributes that meet the API's first security requirement. */
function credentialSettings({ rootSecurity, schemes }: Api): string[] {
  const requirement = rootSecurity?.[0] ?? [];
  return requirement.flatMap((name) => {
    if (!schemes[name]) return [];
    // The last way is a ready-made token, which needs no token request.
    return waysToConfigure(schemes[name]).at(-1) ?? [];
  });
}

/** The provider attributes that supply global parameters to `resource`. */
function globalSettings({ type, create, read }: Resource): string[] {
  const ofAttributes = type.attributes.map(({ global }) => global);
  const ofParameters = [...create, ...read].flatMap(({ operation }) =>
    operation.parameters.map(({ setting }) => setting)
  );
  return [...ofAttributes, ...ofParameters].filter((name) => name !== undefined);
}

/** Made-up credentials, and values for the global parameters that have no default. */
export function mockSettings(model: Model): Record<string, Value> {
  const credentials = credentialSettings(model.api);
  const globals = Object.values(model.resources).flatMap(globalSettings);
  const needed = model.provider.type.attributes.filter((attribute) => {
    if (credentials.includes(attribute.name)) return true;
    return globals.includes(attribute.name) && attribute.default === undefined;
  });
  return sampleValues(needed);
}
