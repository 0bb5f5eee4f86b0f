/** The aliases, ignores and overrides of an entry of a generator config, in one form. */
import type { JsonObject } from "../../base/json.ts";
import { pointerOf } from "../../base/pointer.ts";
import { PREFIX } from "../../compile/annotation_schemas.ts";
import { snakeCase } from "../../compile/wasm.ts";
import type { Entry } from "./read.ts";

/** Something that a generator config says of one attribute or parameter. */
export interface SchemaOption {
  /** What it is about, as it was written: `owner.displayName`. */
  subject: string;
  /** The same as names in snake case, from the root: `owner`, `display_name`. */
  path: string[];
  /** What it adds to the schema or the parameter. */
  keywords: JsonObject;
  /** The attribute that an alias names. An alias is about a parameter, and never a property. */
  aliasOf?: string;
  /** Where it stands in the entry. */
  pointer: string;
}

/** Whether `option` renames a parameter. */
export function isAlias(option: SchemaOption): boolean {
  return option.aliasOf !== undefined;
}

function attributeOption(subject: string, keywords: JsonObject, keys: string[]): SchemaOption {
  return { subject, path: subject.split(".").map(snakeCase), keywords, pointer: pointerOf(["schema", ...keys]) };
}

function aliasOption(parameter: string, attribute: string): SchemaOption {
  return {
    subject: parameter,
    // A dot in the name of a parameter is part of that name.
    path: [snakeCase(parameter)],
    keywords: { [`${PREFIX}name-override`]: attribute },
    aliasOf: snakeCase(attribute),
    pointer: pointerOf(["schema", "attributes", "aliases", parameter]),
  };
}

/** What `entry` says of its attributes and parameters. */
export function optionsOf({ schema }: Entry): SchemaOption[] {
  const options: SchemaOption[] = [];
  for (const [parameter, attribute] of Object.entries(schema?.attributes?.aliases ?? {})) {
    options.push(aliasOption(parameter, attribute));
  }
  for (const [index, subject] of (schema?.ignores ?? []).entries()) {
    options.push(attributeOption(subject, { [`${PREFIX}terraform-ignore`]: true }, ["ignores", String(index)]));
  }
  for (const [subject, override] of Object.entries(schema?.attributes?.overrides ?? {})) {
    options.push(attributeOption(subject, { ...override }, ["attributes", "overrides", subject]));
  }
  return options;
}
