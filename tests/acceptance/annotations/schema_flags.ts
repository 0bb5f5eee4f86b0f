/** Checks of the schema that Terraform itself reports. */
import { expectValue, type StepResult } from "../../harness/mod.ts";

const FLAGS = ["required", "optional", "computed", "sensitive", "deprecated"];

type Reported = Record<string, { type?: unknown; nested_type?: { nesting_mode: string; attributes: Reported } }>;

function flatten(attributes: Reported, prefix = ""): [string, string][] {
  return Object.entries(attributes ?? {}).flatMap(([name, attribute]) => {
    const { type, nested_type: nested } = attribute;
    const words = nested ? `nested ${nested.nesting_mode}` : JSON.stringify(type).match(/\w+/g)!.join(" ");
    const line: [string, string] = [prefix + name, `${words}: ${FLAGS.filter((flag) => flag in attribute).join(" ")}`];
    return [line, ...nested ? flatten(nested.attributes, `${prefix}${name}.`) : []];
  });
}

/**
 * A step's `check` of some attributes of `test_thing`, by dotted path: `"list string: optional computed"`, or
 * `undefined` for one that must not exist.
 */
export function schemaHas(expected: Record<string, string | RegExp | undefined>) {
  return async ({ workspace }: StepResult) => {
    const { stdout } = await workspace.terraform(["providers", "schema", "-json"]);
    const [provider] = Object.values<{ resource_schemas: Record<string, { block: { attributes: Reported } }> }>(
      JSON.parse(stdout).provider_schemas,
    );
    const actual = new Map(flatten(provider.resource_schemas.test_thing.block.attributes));
    for (const [path, words] of Object.entries(expected)) {
      expectValue(`Schema of ${path}, among ${[...actual.keys()]}`, actual.get(path), words);
    }
  };
}

/** A reference to a component schema. */
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** `schema` with annotations, named without their prefix. */
export const marked = (schema: object, annotations: Record<string, unknown>) => ({
  ...schema,
  ...Object.fromEntries(Object.entries(annotations).map(([name, value]) => [`x-speakeasy-${name}`, value])),
});

/** The resource `test_thing.a`. */
export const thing = (body: string) => `resource "test_thing" "a" {\n${body}\n}\n`;
