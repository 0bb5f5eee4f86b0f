/** The configurations that one resource is tried with. */
import { tryParseJson } from "../../base/json.ts";
import { attributeAt } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import { inputFields } from "../../model/step.ts";
import type { Value, ValueObject } from "../../model/value.ts";
import { routeOf } from "../../provider/keys.ts";
import { sampleConfig, sampleUpdate, sampleValue } from "../sample/config.ts";
import { type Body, Expression, hclBlock } from "../sample/hcl.ts";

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

/** Reads `NAME=VALUE` pairs. Throws an `InputError` for a name that no resource of `model` has. */
export function readOverrides(model: Model, pairs: string[]): Overrides {
  return new Map(pairs.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    const isKnown = Object.entries(model.resources).some(([typeName, { type }]) =>
      type.attributes.some((attribute) => name === attribute.name || name === `${typeName}.${attribute.name}`)
    );
    if (isKnown) return [name, value];
    throw new InputError(`--set ${name ?? pair} names no attribute.`, {
      fix: "Write ATTRIBUTE=VALUE or TYPE.ATTRIBUTE=VALUE.",
    });
  }));
}

/** For each path parameter of the create call that is another resource's key: its attribute, that type and its key. */
function parentsOf(model: Model, { create: [step] }: Resource): { attribute: string; typeName: string; key: string }[] {
  return inputFields(step).filter(({ field, path }) => field.in === "path" && path.length === 1).flatMap(
    ({ field, path }) => {
      const { path: template } = step.operation;
      const prefix = template.slice(0, template.indexOf(`{${field.wire}}`) + field.wire.length + 2);
      const route = routeOf({ ...step, operation: { ...step.operation, path: prefix } });
      const [typeName, parent] =
        Object.entries(model.resources).find(([, other]) =>
          other.read[0] && routeOf(other.read[0]) === route && routeOf(other.create[0]).length <= route.length
        ) ?? [];
      const key = parent && inputFields(parent.read[0]).findLast((one) => one.field.in === "path");
      return typeName && key && prefix !== template ? [{ attribute: path[0], typeName, key: key.path.join(".") }] : [];
    },
  );
}

/** A sample that also sets what is optional to create but needed to address the object afterwards. */
function configOf({ type, read, update, delete: remove }: Resource): ValueObject {
  const inPaths = [...read, ...update, ...remove].flatMap(inputFields).filter(({ field }) => field.in === "path");
  const needed = type.attributes.filter(({ name, optional, computed }) =>
    optional && !computed && inPaths.some(({ path }) => path[0] === name)
  );
  return { ...Object.fromEntries(needed.map((one) => [one.name, sampleValue(one.type, one)])), ...sampleConfig(type) };
}

/** The scenario for `typeName`. Each resource is called `test`. */
export function scenarioOf(model: Model, typeName: string, overrides: Overrides): Scenario {
  const blocks = new Map<string, string>();
  const given = (name: string): Body => {
    const resource = model.resources[name];
    const body: Body = {};
    for (const { attribute, typeName: parent, key } of parentsOf(model, resource)) {
      const isSet = overrides.has(attribute) || overrides.has(`${name}.${attribute}`);
      if (isSet || attributeAt(resource.type, [attribute])?.global) continue;
      if (!blocks.has(parent)) {
        blocks.set(parent, block(parent, configOf(model.resources[parent]), given(parent)));
      }
      body[attribute] = new Expression(`${parent}.test.${key}`);
    }
    for (const { name: attribute, type, required, optional } of resource.type.attributes) {
      const text = overrides.get(`${name}.${attribute}`) ?? overrides.get(attribute);
      if (text !== undefined && (required || optional)) {
        body[attribute] = type.kind === "string" ? text : tryParseJson(text) ?? text;
      }
    }
    return body;
  };
  const block = (name: string, config: ValueObject, fixed: Body): string =>
    hclBlock("resource", [name, "test"], { ...config, ...fixed });
  const { type, keys } = model.resources[typeName];
  const fixed = given(typeName);
  const config = configOf(model.resources[typeName]);
  const text = (values: ValueObject): string => [...blocks.values(), block(typeName, values, fixed)].join("\n");
  return {
    types: [typeName, ...blocks.keys()],
    create: text(config),
    update(state: Value): string | undefined {
      const edited = sampleUpdate(type, config, state, [...Object.keys(fixed), ...keys.map(({ path }) => path[0])]);
      return edited && text(edited);
    },
  };
}

/** Made-up credentials, and values for the global parameters that have no default. */
export function mockSettings({ api, provider: { type }, resources }: Model): Record<string, Value> {
  // The last way is a ready-made token, which needs no exchange.
  const credentials = (api.rootSecurity?.[0] ?? []).flatMap((name) =>
    api.schemes[name] ? waysToConfigure(api.schemes[name]).at(-1) ?? [] : []
  );
  const globals = Object.values(resources).flatMap((resource) => [
    ...resource.type.attributes.map(({ global }) => global),
    ...[...resource.create, ...resource.read].flatMap(({ operation }) =>
      operation.parameters.map(({ setting }) => setting)
    ),
  ]);
  const wanted = type.attributes.filter(({ name, default: fallback }) =>
    credentials.includes(name) || globals.includes(name) && fallback === undefined
  );
  return Object.fromEntries(wanted.map((attribute) => [attribute.name, sampleValue(attribute.type, attribute)]));
}
