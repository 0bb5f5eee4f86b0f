/** The configurations that one resource is tested with. */
import { tryParseJson } from "../../base/json.ts";
import { attributeAt, isConfigurable } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Api } from "../../model/http.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import type { Value, ValueObject } from "../../model/value.ts";
import { sampleValue } from "../sample/config.ts";
import { filledSample } from "../sample/filled.ts";
import { proposeByFormat } from "../sample/formats.ts";
import { type Body, Expression, hclBlock, type Term } from "../sample/hcl.ts";
import type { Proposer } from "../sample/scalar.ts";
import { uniqueProposer } from "../sample/unique.ts";
import { sampleUpdate } from "../sample/update.ts";
import { bodyParentsOf } from "./body_parents.ts";
import { editableType } from "./editable.ts";
import { type Parent, pathParentsOf } from "./parents.ts";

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

function resourceBlock(typeName: string, body: Body): string {
  return hclBlock("resource", [typeName, LABEL], body);
}

/** `term`, with `replacement` at `path`. A list on the way has it in each element. */
function withTermAt(term: Term, path: string[], replacement: Term): Term {
  if (path.length === 0) return replacement;
  if (Array.isArray(term)) return term.map((element) => withTermAt(element, path, replacement));
  const [name, ...rest] = path;
  const object = (term ?? {}) as Record<string, Term>;
  return { ...object, [name]: withTermAt(object[name], rest, replacement) };
}

function referenceTo({ typeName, key, isList }: Parent): Term {
  const reference = new Expression(`${addressOf(typeName)}.${key}`);
  return isList ? [reference] : reference;
}

/** What the block of one resource is made from. */
interface Draft {
  sample: ValueObject;
  propose: Proposer;
  /** Those that the scenario creates. */
  parents: Parent[];
  overridden: Body;
}

/** The block that has `values` where `draft` has neither a parent nor an override. */
function blockOf(typeName: string, { parents, overridden }: Draft, values: ValueObject): string {
  const body = parents.reduce<Term>((term, parent) => withTermAt(term, parent.path, referenceTo(parent)), values);
  return resourceBlock(typeName, { ...body as Body, ...overridden });
}

/** The scenario for `typeName`, with a block for each parent that it needs. */
export function scenarioOf(
  model: Model,
  typeName: string,
  overrides: Overrides,
  { unique }: ScenarioOptions = {},
): Scenario {
  const isOnServer = unique !== undefined;
  /** By type name, each after its own parents. */
  const parentBlocks = new Map<string, string>();

  /** Whether neither the user nor the provider's configuration names an object in the place of `parent`. */
  function isNeeded(child: string, { path: [attribute] }: Parent): boolean {
    if (overrideOf(overrides, child, attribute) !== undefined) return false;
    return !attributeAt(model.resources[child].type, [attribute])?.global;
  }

  /** Whether `name` is one of `waiting`, or is created under one, and so cannot come before them. */
  function closesCycle(name: string, waiting: string[]): boolean {
    if (waiting.includes(name)) return true;
    const parents = pathParentsOf(model, name).filter((parent) => isNeeded(name, parent));
    return parents.some((parent) => closesCycle(parent.typeName, [...waiting, name]));
  }

  /** Drafts `name`, and adds the blocks of its parents. `children` wait for it. */
  function draftOf(name: string, children: string[]): Draft {
    const resource = model.resources[name];
    const propose = isOnServer ? uniqueProposer(name, resource, { run: unique, test: typeName }) : proposeByFormat;
    const sample = filledSample(name, resource, propose);
    const waiting = [...children, name];
    const parents = [...pathParentsOf(model, name), ...bodyParentsOf(model, name, sample, { isOnServer })]
      .filter((parent) => isNeeded(name, parent) && !closesCycle(parent.typeName, waiting));
    for (const { typeName: parent } of parents) {
      if (parentBlocks.has(parent)) continue;
      const draft = draftOf(parent, waiting);
      parentBlocks.set(parent, blockOf(parent, draft, draft.sample));
    }
    return { sample, propose, parents, overridden: overriddenValues(overrides, name, resource) };
  }

  const draft = draftOf(typeName, []);
  const configWith = (values: ValueObject): string =>
    [...parentBlocks.values(), blockOf(typeName, draft, values)].join("\n");
  return {
    types: [typeName, ...parentBlocks.keys()],
    create: configWith(draft.sample),
    update(state: Value): string | undefined {
      const type = editableType(model, typeName, draft.parents, { isOnServer });
      const edited = sampleUpdate(type, draft.sample, state, Object.keys(draft.overridden), draft.propose);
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
  const options = { propose: proposeByFormat };
  return Object.fromEntries(needed.map((one) => [one.name, sampleValue(one.type, one, options)]));
}
