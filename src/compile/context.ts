/** What every part of the compiler shares: the graph, the settings, annotation look-up and the list of problems. */
import { isJsonObject, type Json, type JsonObject, own } from "../base/json.ts";
import { violation } from "../base/json_schema.ts";
import { pointerKeys, pointerStep, valueAt } from "../base/pointer.ts";
import type { Reference } from "../model/callbacks.ts";
import type { Place, Problem } from "../model/diagnostic.ts";
import type { Project } from "../spec/project.ts";
import { percentDecode } from "../spec/url.ts";
import {
  type Annotation,
  annotationKey,
  type AnnotationName,
  ANNOTATIONS,
  listOf,
  PREFIX,
} from "./annotation_schemas.ts";
import { type Compatibility, compatibilityOf, editionOf } from "./compatibility.ts";
import type { Graph, NodeId, Origin, SchemaNode } from "./graph.ts";
import { buildFullGraph } from "./reach.ts";
import { readSettings, type Settings } from "./settings.ts";
import type { Trace } from "./trace.ts";

/** Anything that can carry annotations. A schema node is one. */
export interface Holder extends Pick<SchemaNode, "base" | "members" | "local"> {
  at: Origin;
  keywords?: JsonObject;
}

/** A fault that stops one entity and leaves the others alone. */
export class EntityError extends Error {
  override name = "EntityError";
  /** The phase of the step that needs a value which nothing supplies, when that is the fault. */
  unsuppliedPhase?: string;

  constructor(message: string, readonly at: Origin, readonly fix?: string) {
    super(message);
  }
}

/** What compiling one entity gave, or the faults that stop it. */
export type Outcome<T> = { ok: true; value: T } | { ok: false; faults: EntityError[] };

/** An object of the graph's document, as a holder. */
export function holderOf(object: JsonObject): Holder {
  return { at: (object.$at ?? [0, ""]) as Origin, keywords: object };
}

/** `value` if it is an object, else an empty one. */
export function objectOr(value: Json | undefined): JsonObject {
  return isJsonObject(value) ? value : {};
}

/** The objects in `value`, if it is a list. */
export function objectsIn(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isJsonObject) : [];
}

/** `value` if it is a string that is not empty. */
export function textOr(value: Json | undefined): string | undefined {
  return typeof value === "string" && value ? value : undefined;
}

/** One compilation. */
export class Context {
  readonly graph: Graph;
  readonly settings: Settings;
  readonly compatibility: Compatibility;
  /** The document's own annotations. */
  readonly root: Holder;
  /** The custom code that is named, each once. */
  readonly references: Reference[] = [];
  /** Under a trace, the faults of the entity that is being compiled. */
  #faults?: EntityError[];
  readonly #project: Project;
  readonly #problems = new Map<string, Problem>();
  /** The key of each annotation, which `extension-rewrite` may change. */
  readonly #keys = new Map<string, string>(Object.keys(ANNOTATIONS).map((name) => [name, annotationKey(name)]));

  /** With a `trace`, decisions are recorded, and an entity goes on past its first fault. */
  constructor(project: Project, readonly trace?: Trace) {
    this.#project = project;
    this.settings = readSettings(project);
    this.compatibility = compatibilityOf(project.settings ? this.settings : undefined, editionOf(project));
    const deepMerge = this.compatibility.mergesAllOfDeeply;
    this.graph = buildFullGraph({ root: project.root, documents: project.documents, deepMerge });
    this.root = { at: [this.graph.files.indexOf(project.root), ""], keywords: this.graph.document };
    for (const [key, other] of Object.entries(this.get(this.root, "extension-rewrite") ?? {})) {
      this.#keys.set(key.slice(PREFIX.length), other);
    }
  }

  /** Everything reported so far, each once. */
  get problems(): Problem[] {
    return [...this.#problems.values()];
  }

  /** What `value`, which stands at `at`, refers to, for the parts whose `$ref` the graph does not follow. */
  resolved(value: Json | undefined, [file]: Origin): Json | undefined {
    const seen = new Set<Json>();
    let base = this.graph.files[file];
    while (isJsonObject(value) && typeof value.$ref === "string" && !seen.has(value)) {
      seen.add(value);
      const [address, fragment = ""] = value.$ref.split("#");
      if (address) base = URL.parse(address, base)?.href ?? address;
      value = valueAt(this.#project.documents[base], pointerKeys(percentDecode(fragment)));
    }
    return value;
  }

  /** The node that a `schema` member refers to; an untyped one at `at` when there is none. */
  schema(id: Json | NodeId | undefined, at: Origin): SchemaNode {
    if (typeof id !== "number") return { at };
    return this.graph.nodes[id] ?? { at };
  }

  /** The key under which `holder` has the annotation `name`, which the document may have renamed. */
  key(holder: Holder, name: AnnotationName): string {
    const key = this.#keys.get(name) ?? annotationKey(name);
    return holder.keywords?.[key] === undefined ? annotationKey(name) : key;
  }

  /** The place of the annotation `name` on `holder`. */
  origin(holder: Holder, name: AnnotationName, pointer = ""): Origin {
    return this.keywordOrigin(holder, this.key(holder, name), pointer);
  }

  /** Where the keyword `key` of `holder` was written, which may be behind a `$ref` or in a member of `allOf`. */
  keywordOrigin(holder: Holder, key: string, pointer = ""): Origin {
    const [file, start] = this.#declarerOf(holder, key).at;
    return [file, start + pointerStep(key) + pointer];
  }

  /** `holder`, or the schema from which it inherits the keyword `key`. */
  #declarerOf(holder: Holder, key: string): Holder {
    const visited = new Set<Holder>();
    let current = holder;
    while (!current.local?.includes(key) && !visited.has(current)) {
      visited.add(current);
      const parents = [...listOf(current.base), ...current.members ?? []].map((id) => this.graph.nodes[id]);
      // In a merge, the last one wins.
      const parent = parents.findLast((node) => node.keywords?.[key] !== undefined);
      if (!parent) break;
      current = parent;
    }
    return current;
  }

  /** Stops the entity. Under a trace it returns instead, so that the entity's other faults are found too. */
  fail(fault: EntityError): void {
    if (!this.#faults) throw fault;
    this.#faults.push(fault);
  }

  /** Runs the compilation of one entity, and catches the faults that stop it. */
  tryEntity<T>(compile: () => T): Outcome<T> {
    const faults: EntityError[] = [];
    if (this.trace) this.#faults = faults;
    try {
      const value = compile();
      if (faults.length === 0) return { ok: true, value };
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
      faults.push(error);
    } finally {
      this.#faults = undefined;
    }
    return { ok: false, faults };
  }

  /** The annotation `name` of `holder`. A malformed one is reported and counts as absent. */
  get<Name extends AnnotationName>(holder: Holder, name: Name): Annotation<Name> | undefined {
    if (!holder.keywords) return undefined;
    const key = this.key(holder, name);
    const value = own(holder.keywords, key);
    if (value === undefined || value === null) return undefined;
    const wrong = violation(ANNOTATIONS[name], value);
    if (!wrong) return value as unknown as Annotation<Name>;
    const subject = [key, ...pointerKeys(wrong.pointer)].join(".");
    this.warn(
      this.origin(holder, name, wrong.pointer),
      `${subject} ${wrong.message}, so the annotation is ignored.`,
      "Correct the value, or remove the annotation.",
    );
    return undefined;
  }

  /** The file, line and column of `at`. */
  place([file, pointer]: Origin): Place {
    return this.#project.locate(this.graph.files[file], pointer);
  }

  /** Records that `at` names custom code. */
  refer(at: Origin, reference: Omit<Reference, "place">): void {
    const { kind, name, version } = reference;
    const isKnown = this.references.some((one) => one.kind === kind && one.name === name && one.version === version);
    if (!isKnown) this.references.push({ ...reference, place: this.place(at) });
  }

  /** Reports that something was left out or degraded. */
  warn(at: Origin, message: string, fix?: string): void {
    this.#report("warning", at, message, fix);
  }

  /** Gives advice on something that works as it is. */
  notice(at: Origin, message: string, fix?: string): void {
    this.#report("notice", at, message, fix);
  }

  /** Reports that `fault` keeps the type `typeName` out of the provider. `noun` is its kind, such as "data source". */
  leaveOut(noun: string, typeName: string, { at, message, fix }: EntityError): void {
    const problem = this.#report("warning", at, `The ${noun} ${typeName} is left out: ${message}.`, fix);
    this.trace?.noteLeftOut(typeName, problem);
  }

  /** Records a problem, once however many entities meet it. */
  #report(severity: Problem["severity"], at: Origin, message: string, fix: string | undefined): Problem {
    const key = `${at}\n${message}`;
    const problem = this.#problems.get(key) ?? { severity, message, fix, place: this.place(at) };
    this.#problems.set(key, problem);
    return problem;
  }
}
