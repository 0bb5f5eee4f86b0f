/** Checks the default export of custom code, whose types the bundler does not check. */
import { isJsonObject, type JsonObject, own } from "../base/json.ts";
import { InputError } from "../model/diagnostic.ts";
import type { AttributeSpec } from "./attributes.ts";
import type { Extension } from "./extension.ts";

/** Gives what is wrong with the value at `path`, if anything. */
type Check = (value: unknown, path: string) => string | undefined;

/** Terraform keeps these for itself at the root of a block. */
const RESERVED = ["count", "depends_on", "for_each", "lifecycle", "provider", "provisioner", "connection"];

const is = (kind: "function" | "string" | "boolean" | "number"): Check => (value, path) =>
  // deno-lint-ignore valid-typeof
  typeof value === kind ? undefined : `${path} must be a ${kind}`;

const callable = is("function");

/** An object with any keys. `checkFor` gives the check of each one's value. */
function each(checkFor: (key: string) => Check): Check {
  return (value, path) => {
    if (!isJsonObject(value)) return `${path} must be an object`;
    for (const [key, item] of Object.entries(value)) {
      const problem = checkFor(key)(item, `${path}.${key}`);
      if (problem) return problem;
    }
    return undefined;
  };
}

function list(checkItem: Check): Check {
  return (value, path) => {
    if (!Array.isArray(value)) return `${path} must be an array`;
    const problems = value.map((item, index) => checkItem(item, `${path}[${index}]`));
    return problems.find((problem) => problem !== undefined);
  };
}

/** An object that has each of `needed`, and may have any of `allowed`. A member that is `undefined` is absent. */
function members(needed: Record<string, Check>, allowed: Record<string, Check> = {}): Check {
  const all = { ...needed, ...allowed };
  const checkPresent = each((key) => (item, path) => {
    if (item === undefined) return undefined;
    const check = own(all, key);
    return check ? check(item, path) : `${path} is none of ${Object.keys(all).join(", ")}`;
  });
  return (value, path) => {
    const problem = checkPresent(value, path);
    if (problem) return problem;
    const missing = Object.keys(needed).find((key) => (value as JsonObject)[key] === undefined);
    return missing ? `${path}.${missing} is missing` : undefined;
  };
}

/** An object whose keys are names in Terraform. */
function named(item: Check): Check {
  return each((key) => (value, path) =>
    /^[a-z_][a-z0-9_-]*$/.test(key) ? item(value, path) : `${path} must be named in lower-case letters, digits and _`
  );
}

const type: Check = (value, path) => {
  if (value === "string" || value === "number" || value === "bool") return undefined;
  const hasOneMember = isJsonObject(value) && Object.keys(value).length === 1;
  if (hasOneMember) return members({}, { list: type, set: type, map: type, object: attributes })(value, path);
  return `${path} must be "string", "number", "bool", or an object with one of list, set, map and object`;
};

const described = { description: is("string") };

const flags = Object.fromEntries(
  ["required", "optional", "computed", "sensitive", "replace", "stable"].map((flag) => [flag, is("boolean")]),
);

const anything: Check = () => undefined;

const attributes: Check = named((value, path) => {
  const problem = members({ type }, { ...described, ...flags, default: anything })(value, path);
  if (problem) return problem;
  const spec = value as AttributeSpec;
  const mayBeUnset = spec.optional || spec.computed || spec.default !== undefined;
  if (spec.required && mayBeUnset) {
    return `${path} is required, so it cannot be optional, be computed or have a default`;
  }
  return undefined;
});

const rootAttributes: Check = (value, path) => {
  const reserved = RESERVED.find((name) => isJsonObject(value) && Object.hasOwn(value, name));
  return reserved ? `${path}.${reserved} has a name that Terraform reserves` : attributes(value, path);
};

const resource: Check = (value, path) => {
  const problem = members(
    { attributes: rootAttributes, create: callable, read: callable, delete: callable },
    { ...described, keys: list(is("string")), version: is("number"), update: callable },
  )(value, path);
  if (problem) return problem;
  const { keys = ["id"], attributes } = value as { keys?: string[]; attributes: object };
  const absent = keys.find((key) => !Object.hasOwn(attributes, key));
  return absent && `${path} has no attribute ${absent}; list those that identify an object in keys`;
};

const callables = each(() => callable);

const extension = members({}, {
  validators: callables,
  modifiers: callables,
  defaults: callables,
  types: each(() => members({}, { equal: callable, validate: callable })),
  upgraders: each(() => callables),
  beforeRequest: callable,
  afterResponse: callable,
  auth: callables,
  resources: named(resource),
  dataSources: named(members({ attributes: rootAttributes, read: callable }, described)),
  functions: named(
    members(
      { parameters: list(members({ name: is("string"), type }, described)), returns: type, run: callable },
      described,
    ),
  ),
});

/** `exported`, the default export of `file`, as an extension. Throws an `InputError` that names the member at fault. */
export function checkExtension(exported: unknown, file: string): Extension {
  if (!isJsonObject(exported) || exported instanceof Promise) {
    throw new InputError("The custom code has no object as its default export.", {
      place: { file },
      fix: "End it with export default defineProvider({ ... }).",
    });
  }
  const problem = extension(exported, "");
  // Each problem starts with its path, and each path with a dot.
  if (problem) throw new InputError(`In the default export, ${problem.slice(1)}.`, { place: { file } });
  return exported;
}
