/** Reads a project's file of test values. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf } from "../../../base/error.ts";
import { isJsonObject, type Json, type JsonObject, own } from "../../../base/json.ts";
import type { JsonSchema } from "../../../base/json_schema.ts";
import { pointerOf } from "../../../base/pointer.ts";
import { suggestion } from "../../../base/spelling.ts";
import { attributeAt, isConfigurable } from "../../../model/attribute.ts";
import { InputError, type Problem } from "../../../model/diagnostic.ts";
import type { Model } from "../../../model/model.ts";
import { checked } from "../../../spec/check_schema.ts";
import { decode } from "../../../spec/decode.ts";
import { type Document, parseDocument } from "../../../spec/parse.ts";
import { TESTED } from "./blocks.ts";
import type { Given, GivenForType, Wish, Wishes } from "./given.ts";
import { declares } from "./own.ts";
import { PLACEHOLDERS } from "./wishes.ts";

/** The name by which the file is found in a project's folder. */
export const VALUES_NAME = "specform.test.yaml";

/** A heading whose every entry is commented out is null. */
const VALUES: JsonSchema = { anyOf: [{ type: "object" }, { type: "null" }] };

const SCHEMA: JsonSchema = {
  type: "object",
  additionalProperties: false,
  properties: {
    set: VALUES,
    fill: VALUES,
    resources: {
      type: "object",
      additionalProperties: {
        type: "object",
        additionalProperties: false,
        properties: {
          set: VALUES,
          fill: VALUES,
          skip: { type: "string" },
          alone: { type: "boolean" },
          config: { type: "string" },
        },
      },
    },
  },
};

type Section = Partial<Record<"set" | "fill", JsonObject | null>>;

interface Written extends Section {
  resources?: Record<string, Section & Pick<GivenForType, "skip" | "alone" | "config">>;
}

const DIRECTIVES = ["$from", "$new", "$each", "$unique", "$between", "$env", "$literal"];

/** Turns what one file says into wishes. `at` is always the place of the value, as keys from the root. */
class Reader {
  readonly secrets: string[] = [];

  constructor(readonly model: Model, readonly document: Document) {}

  fail(at: string[], message: string, fix?: string): never {
    throw new InputError(message, { place: this.document.locate(pointerOf(at)), fix });
  }

  /** The attributes that users can set in `typeName`. */
  inputsOf(typeName: string, at: string[]): string[] {
    const { resources } = this.model;
    const resource = own(resources, typeName);
    if (!resource) this.fail(at, `There is no resource "${typeName}".${suggestion(typeName, Object.keys(resources))}`);
    return resource.type.attributes.filter(isConfigurable).map(({ name }) => name);
  }

  /** `values`, each of which must be for one of `inputs`. `owner` is what has those. */
  wishes(values: JsonObject, at: string[], inputs: string[], owner: string): Wishes {
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => {
        if (inputs.includes(name)) return [name, this.wish(value, [...at, name])];
        return this.fail(
          [...at, name],
          `"${name}" is no attribute of ${owner} that can be set.${suggestion(name, inputs)}`,
        );
      }),
    );
  }

  wish(value: Json, at: string[]): Wish {
    if (Array.isArray(value)) return { kind: "list", items: this.#items(value, at) };
    if (!isJsonObject(value)) return { kind: "literal", value };
    if (Object.keys(value).some((name) => name.startsWith("$"))) return this.#directive(value, at);
    const members = Object.entries(value).map(([name, inner]) => [name, this.wish(inner, [...at, name])]);
    return { kind: "object", members: Object.fromEntries(members) };
  }

  #items(values: Json[], at: string[]): Wish[] {
    return values.map((item, index) => this.wish(item, [...at, String(index)]));
  }

  #directive(object: JsonObject, holder: string[]): Wish {
    const names = Object.keys(object);
    const name = names.find((one) => DIRECTIVES.includes(one));
    const stray = names.find((one) => one !== name && !(one === "$with" && name === "$new"));
    if (stray !== undefined || name === undefined) {
      const problem = name ? `${stray} cannot stand beside ${name}.` : `${stray} is not known here.`;
      const fix = `Use one of ${DIRECTIVES.join(", ")}. Under $literal, a value may have any keys.`;
      this.fail([...holder, stray ?? ""], problem, fix);
    }
    const [value, at] = [object[name], [...holder, name]];
    if (name === "$literal") return { kind: "literal", value };
    if (name === "$between") return this.#range(value, at);
    if (name === "$each") {
      if (!Array.isArray(value) || value.length === 0) this.fail(at, "$each takes a list of values.");
      return { kind: "each", choices: this.#items(value, at) };
    }
    if (typeof value !== "string") this.fail(at, `${name} takes a string.`);
    if (name === "$env") return this.#variable(value, at);
    if (name === "$unique") return this.#template(value, at);
    return this.#reference(value, at, object.$with);
  }

  #range(value: Json, at: string[]): Wish {
    const bounds = Array.isArray(value) && value.length === 2 && value.every(Number.isSafeInteger) ? value : [];
    const [least, most] = bounds as number[];
    if (!(least <= most)) this.fail(at, "$between takes two whole numbers, the lower one first.");
    return { kind: "unique number", least, most };
  }

  #variable(name: string, at: string[]): Wish {
    const value = /^[^=\0]+$/.test(name) ? Deno.env.get(name) : undefined;
    if (value === undefined) this.fail(at, `The environment variable ${name} is not set.`);
    this.secrets.push(value);
    return { kind: "literal", value };
  }

  #template(template: string, at: string[]): Wish {
    if (PLACEHOLDERS.some((placeholder) => template.includes(placeholder))) return { kind: "unique text", template };
    return this.fail(at, `$unique takes a text with one of ${PLACEHOLDERS.join(", ")} in it.`);
  }

  #reference(target: string, at: string[], values: Json = {}): Wish {
    const [typeName, ...path] = target.split(".");
    const inputs = this.inputsOf(typeName, at);
    const attribute = attributeAt(this.model.resources[typeName].type, path);
    if (!attribute || attribute.hidden) {
      this.fail(at, `"${target}" names no attribute.`, `Write TYPE.ATTRIBUTE, such as ${typeName}.id.`);
    }
    const valuesAt = [...at.slice(0, -1), "$with"];
    if (!isJsonObject(values)) this.fail(valuesAt, "$with takes a mapping of attributes.");
    const isNew = at.at(-1) === "$new";
    return {
      kind: "reference",
      typeName,
      key: path.join("."),
      isNew,
      values: this.wishes(values, valuesAt, inputs, typeName),
    };
  }

  /** The text of the owner's configuration of `typeName`. */
  config(path: string, typeName: string, at: string[]): string {
    let bytes: Uint8Array;
    try {
      bytes = Deno.readFileSync(path);
    } catch (error) {
      this.fail(at, `Cannot read ${path}: ${messageOf(error)}`);
    }
    const { text } = decode(path, bytes);
    if (!declares(text, { typeName, label: TESTED })) {
      this.fail(at, `${path} has no block resource "${typeName}" "${TESTED}".`, "Give the object to test that name.");
    }
    if (/^\s*(provider\s+"?[\w-]+"?|terraform)\s*\{/m.test(text)) {
      const fix = "Take it out. The test writes its own, and other settings come from the environment.";
      this.fail(at, `${path} has a provider or terraform block.`, fix);
    }
    if (/^\s*import\s*\{/m.test(text)) {
      this.fail(at, `${path} has an import block.`, "Use a data source, since the test destroys all that is in state.");
    }
    return text;
  }
}

/** The file of values in the first of a project's `folders` that has one. */
export function findValuesFile(folders: string[] = []): string | undefined {
  return folders.map((folder) => join(folder, VALUES_NAME)).find((path) => existsSync(path));
}

function documentAt(file: string, problems: Problem[]): Document {
  let bytes: Uint8Array;
  try {
    bytes = Deno.readFileSync(file);
  } catch (cause) {
    throw new InputError(`Cannot read ${file}: ${messageOf(cause)}`, { cause });
  }
  return parseDocument(file, bytes, problems);
}

/** What `file` gives the resources of `model`. Adds its warnings to `problems`, and throws an `InputError`. */
export function readValuesFile(file: string, model: Model, problems: Problem[]): Given {
  const document = documentAt(file, problems);
  // A file whose every line is commented out gives nothing.
  const written = document.value === null ? {} : checked<Written>(document, SCHEMA, "file of test values");
  const reader = new Reader(model, document);
  const typeNames = Object.keys(model.resources);
  const allInputs = [...new Set(typeNames.flatMap((typeName) => reader.inputsOf(typeName, [])))];
  const setForAll = reader.wishes(written.set ?? {}, ["set"], allInputs, "any resource");
  const fillForAll = reader.wishes(written.fill ?? {}, ["fill"], allInputs, "any resource");

  const named = [...new Set([...typeNames, ...Object.keys(written.resources ?? {})])];
  const types = named.map((typeName): [string, GivenForType] => {
    const at = ["resources", typeName];
    const inputs = reader.inputsOf(typeName, at);
    const { skip, alone, config, ...values } = own(written.resources, typeName) ?? {};
    const [set, fill] = [values.set ?? {}, values.fill ?? {}];
    // What is said of the type beats what is said of all, under either heading.
    const isInherited = (name: string): boolean => inputs.includes(name) && !(name in set) && !(name in fill);
    const inherited = (wishes: Wishes): Wishes =>
      Object.fromEntries(Object.entries(wishes).filter(([name]) => isInherited(name)));
    return [typeName, {
      set: { ...inherited(setForAll), ...reader.wishes(set, [...at, "set"], inputs, typeName) },
      fill: { ...inherited(fillForAll), ...reader.wishes(fill, [...at, "fill"], inputs, typeName) },
      skip,
      alone,
      config: config === undefined
        ? undefined
        : reader.config(resolve(dirname(file), config), typeName, [...at, "config"]),
    }];
  });
  return { types: new Map(types), secrets: reader.secrets };
}
