/** The hand-written resources, data sources and functions that `gen.yaml` names. */
import type { Reference } from "../../model/callbacks.ts";
import type { Project } from "../../spec/project.ts";
import { objectOr, textOr } from "../context.ts";
import { uniqueBy } from "../unique.ts";
import { snakeCase } from "../wasm.ts";

/** Each list under `terraform`, the kind of code that it names, and the key of the constructor in its entries. */
const LISTS = [
  { list: "additionalResources", kind: "resources", key: "resource" },
  { list: "additionalDataSources", kind: "dataSources", key: "datasource" },
  { list: "additionalFunctions", kind: "functions", key: "function" },
] as const;

/** The words of a Go constructor's name that do not say what it makes. */
const CONSTRUCTOR_WORDS = /^New(?![a-z])|(Resource|Data[sS]ource|Function)$/g;

/** What a Go constructor makes: `note` for both `custom.NewNoteResource` and `note.NewResource`. */
function nameOf(constructor: string): string | undefined {
  const [qualifiedName] = constructor.split("(");
  const names = qualifiedName.split(".").map((part) => snakeCase(part.trim().replace(CONSTRUCTOR_WORDS, "")));
  return names.findLast((name) => name !== "");
}

/** A reference for each entry that names a constructor. Type names start with `prefix`. */
export function additionalReferences({ settings, locate }: Project, prefix: string): Reference[] {
  if (!settings) return [];
  const references: Reference[] = [];
  for (const { list, kind, key } of LISTS) {
    const entries = objectOr(settings.value.terraform)[list];
    if (!Array.isArray(entries)) continue;
    for (const [index, entry] of entries.entries()) {
      const name = nameOf(textOr(objectOr(entry)[key]) ?? "");
      if (!name) continue;
      const place = locate(settings.url, `/terraform/${list}/${index}/${key}`);
      references.push({ kind, name: kind === "functions" ? name : `${prefix}_${name}`, place });
    }
  }
  return uniqueBy(references, ({ kind, name }) => `${kind} ${name}`);
}
