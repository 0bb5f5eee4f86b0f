/** Finding and loading the files that a document refers to. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import type { Inputs } from "./inputs.ts";
import { MAX_FILES } from "./limits.ts";
import { type Document, parseDocument } from "./parse.ts";
import { isContainer, isDiscriminatorReference } from "./rewrite.ts";
import { displayName, isRemote, mayRefer, percentDecode, withoutFragment } from "./url.ts";

/** What an object's keys are: keywords, names that the author chose, names of examples, or those of an example. */
type Role = "keywords" | "names" | "examples" | "example";

interface Reference {
  text: string;
  /** The document that holds it, and where. */
  base: string;
  keys: string[];
  /** The role of what it refers to. */
  role: Role;
}

/** Keywords whose value is the user's data or prose, where `$ref` means nothing. */
const DATA = new Set(["example", "default", "const", "enum", "description"]);

/** Keywords whose members have names that the author chose, so that one called `default` is no keyword. */
const NAMED = new Set([
  ...["paths", "webhooks", "pathItems", "callbacks", "responses", "parameters", "requestBodies", "headers", "links"],
  ...["content", "encoding", "securitySchemes", "schemas", "definitions", "$defs", "properties", "patternProperties"],
  "dependentSchemas",
]);

const PARALLEL_READS = 8;

/**
 * Adds to `documents` every file that `$ref`s and discriminator mappings reach from `root`. Examples and extensions
 * are searched only where a reference points into them. A file that cannot be had is a warning in `problems`.
 */
export async function followReferences(
  root: string,
  documents: Map<string, Document>,
  inputs: Inputs,
  problems: Problem[],
): Promise<void> {
  const finder = new Finder();
  const refused = new Set<string>();
  const warn = ({ base, keys }: Reference, message: string, fix: string): void => {
    problems.push({ severity: "warning", message, fix, place: documents.get(base)?.locate(pointerOf(keys)) });
  };

  /** The file that `reference` names, if it may be read. */
  function fileOf(reference: Reference): string | undefined {
    const { text, base } = reference;
    const address = withoutFragment(text);
    if (!address) return base;
    const url = URL.parse(address, base)?.href;
    if (url && finder.ids.has(url)) return undefined;
    if (url && mayRefer(base, url)) return url;
    if (url?.startsWith("file:")) {
      if (isRemote(base)) {
        warn(reference, "A remote document may not refer to a local file.", "Serve the file beside the document.");
        return undefined;
      }
      // A document on a network share may refer to other files on the same host.
      if (new URL(url).host === new URL(base).host) return url;
    }
    warn(reference, "This reference is neither a local file nor an http(s) URL.", "Correct the reference.");
    return undefined;
  }

  async function load(url: string, reference: Reference): Promise<void> {
    if (documents.size >= MAX_FILES) {
      throw new InputError(`References reach more than the limit of ${MAX_FILES.toLocaleString("en")} files.`, {
        place: documents.get(reference.base)?.locate(pointerOf(reference.keys)),
      });
    }
    const content = await inputs.read(url);
    if (content instanceof Uint8Array) documents.set(url, parseDocument(displayName(url), content, problems));
    else {
      refused.add(url);
      warn(reference, `Cannot read ${displayName(url)}: ${content.reason}.`, "Correct the reference, or add the file.");
    }
  }

  finder.search(documents.get(root)?.value, root, [], "keywords");
  while (finder.found.length > 0) {
    const wave = finder.found.splice(0).flatMap((reference) => {
      const url = fileOf(reference);
      return url ? [{ url, reference }] : [];
    });
    const unread = [...new Set(wave.map(({ url }) => url))].filter((url) => !documents.has(url) && !refused.has(url));
    let next = 0;
    for (const { url, reference } of wave) {
      if (url === unread[next]) {
        // Reads run ahead, but are used in order, so that the result does not depend on timing.
        for (const ahead of unread.slice(next, next + PARALLEL_READS)) inputs.peek(ahead).catch(() => {});
        next++;
        await load(url, reference);
      }
      const document = documents.get(url);
      const fragment = percentDecode(/#(\/.*)/s.exec(reference.text)?.[1] ?? "");
      const keys = pointerKeys(fragment);
      if (document) finder.search(valueAt(document.value, keys), url, keys, reference.role);
    }
  }
}

/** Collects references, visiting each object once. */
class Finder {
  readonly found: Reference[] = [];
  /** The URLs that schemas give themselves with `$id`; they name no file. */
  readonly ids = new Set<string>();
  readonly #visited = new Set<object>();
  readonly #known = new Set<string>();

  search(value: Json | undefined, base: string, keys: string[], role: Role): void {
    if (!isContainer(value) || this.#visited.has(value)) return;
    this.#visited.add(value);
    if (!Array.isArray(value)) this.#note(value, base, keys, role);
    for (const key of Object.keys(value)) {
      const member = (value as JsonObject)[key];
      if (typeof member !== "object") continue;
      const inner = Array.isArray(value) ? "keywords" : roleOf(key, member, role);
      if (!inner) continue;
      keys.push(key);
      this.search(member, base, keys, inner);
      keys.pop();
    }
  }

  #note({ $ref, $id, discriminator }: JsonObject, base: string, keys: string[], role: Role): void {
    if (typeof $ref === "string") this.#add($ref, base, [...keys, "$ref"], role);
    if (role !== "keywords") return;
    const id = typeof $id === "string" ? URL.parse(withoutFragment($id), base)?.href : undefined;
    if (id && id !== base) this.ids.add(id);
    if (!isJsonObject(discriminator) || !isJsonObject(discriminator.mapping)) return;
    for (const [name, target] of Object.entries(discriminator.mapping)) {
      if (typeof target === "string" && isDiscriminatorReference(target)) {
        this.#add(target, base, [...keys, "discriminator", "mapping", name], role);
      }
    }
  }

  #add(text: string, base: string, keys: string[], role: Role): void {
    const identity = `${base} ${text}`;
    if (this.#known.has(identity)) return;
    this.#known.add(identity);
    this.found.push({ text, base, keys, role });
  }
}

/** The role of the member `key` of an object; `undefined` when it holds no references. */
function roleOf(key: string, member: Json, parent: Role): Role | undefined {
  if (parent === "names") return "keywords";
  if (parent === "examples") return "example";
  if (parent === "example" || DATA.has(key)) return undefined;
  if (key === "examples") return Array.isArray(member) ? undefined : "examples";
  if (key.startsWith("x-")) return undefined;
  return NAMED.has(key) ? "names" : "keywords";
}
