/** The hand-written resources, data sources and functions that `gen.yaml` names. */
import type { Reference } from "../../model/callbacks.ts";
import type { Project } from "../../spec/project.ts";
import { objectOr, textOr } from "../context.ts";
import { snakeCase } from "../wasm.ts";

const LISTS = [
  ["resources", "additionalResources", "resource"],
  ["dataSources", "additionalDataSources", "datasource"],
  ["functions", "additionalFunctions", "function"],
] as const;

/** What a Go constructor makes: `note` for both `custom.NewNoteResource` and `note.NewResource`. */
function nameOf(constructor: string): string | undefined {
  const parts = constructor.split("(")[0].split(".").reverse();
  const subjects = parts.map((part) => part.trim().replace(/^New(?![a-z])|(Resource|Data[sS]ource|Function)$/g, ""));
  return subjects.map(snakeCase).find(Boolean);
}

/** A reference for each entry that names a constructor. Type names start with `prefix`. */
export function additionalReferences({ settings, locate }: Project, prefix: string): Reference[] {
  const references = LISTS.flatMap(([kind, list, key]) => {
    const entries = objectOr(settings?.value.terraform)[list];
    if (!settings || !Array.isArray(entries)) return [];
    return entries.flatMap((entry, index) => {
      const name = nameOf(textOr(objectOr(entry)[key]) ?? "");
      const place = locate(settings.url, `/terraform/${list}/${index}/${key}`);
      return name ? [{ kind, name: kind === "functions" ? name : `${prefix}_${name}`, place }] : [];
    });
  });
  return references.filter((one) =>
    references.find(({ kind, name }) => kind === one.kind && name === one.name) === one
  );
}
