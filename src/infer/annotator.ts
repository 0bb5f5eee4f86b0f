/** Puts guesses at their places in the main document, as edits. */
import type { Json, JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { annotationKey, type AnnotationName } from "../compile/annotation_schemas.ts";
import { type Context, objectOr, objectsIn } from "../compile/context.ts";
import type { Origin, SchemaNode } from "../compile/graph.ts";
import type { Project } from "../spec/project.ts";
import { editableKeys, EditList } from "./edits.ts";
import type { OperationWithRole } from "./operation.ts";

/**
 * Who chose the candidates. After `discovery`, a resource that can be read is a data source too. The author of a
 * `generator-config` gets just the entities that it lists, with the document's names wherever those work.
 */
export type ChosenBy = "discovery" | "generator-config";

/** An annotation to write, and what the overlay says of it to the person who reviews it. */
export interface Guess {
  name: AnnotationName;
  value: Json;
  /** Sentences that say what is guessed, and why. */
  description: string;
  /** Of a doubtful guess: sentences that say what speaks against it, and what to check. */
  doubt?: string;
}

/** The description of the action that holds `guess`. A reviewer can search the overlay for "Doubtful". */
export function explanationOf({ description, doubt }: Pick<Guess, "description" | "doubt">): string {
  return doubt === undefined ? description : `${description} Doubtful: ${doubt}`;
}

/** Where `owner`, an operation or a path item, lists `parameter`; -1 if it does not. */
function indexOfParameter({ parameters }: JsonObject, parameter: JsonObject): number {
  return Array.isArray(parameters) ? parameters.indexOf(parameter) : -1;
}

/** The edits of one inference. */
export class Annotator {
  readonly list = new EditList();

  constructor(readonly project: Project, readonly context: Context, readonly chosenBy: ChosenBy) {}

  /** The value under `keys` in the main document, with its references unresolved. */
  written(keys: string[]): Json | undefined {
    return valueAt(this.project.documents[this.project.root], keys);
  }

  /** Annotates the object under `keys`. There are none for a place that an overlay cannot reach, which is left as it is. */
  annotate(keys: string[] | undefined, guess: Guess): void {
    if (!keys) return;
    // What the document states wins over a guess. A list can take both.
    const stated = objectOr(this.written(keys))[annotationKey(guess.name)];
    if (stated !== undefined && !Array.isArray(stated)) return;
    this.list.add(keys, annotationKey(guess.name), guess.value, explanationOf(guess));
  }

  annotateAt(origin: Origin, guess: Guess): void {
    this.annotate(editableKeys(this.project, origin), guess);
  }

  /** Annotates a parameter for one operation alone, since the others on its path may be steps of other entities. */
  annotateParameter({ declared }: OperationWithRole, parameter: JsonObject, guess: Guess): void {
    const operationKeys = pointerKeys(declared.at[1]);
    const ownIndex = indexOfParameter(declared.keywords, parameter);
    if (ownIndex >= 0) {
      this.annotate([...operationKeys, "parameters", String(ownIndex)], guess);
      return;
    }
    // The operation does not declare it, so it gets a copy that overrides the path item's.
    const copies = objectsIn(this.list.added(operationKeys, "parameters"));
    const earlier = copies.find(({ name }) => name === parameter.name);
    if (earlier) {
      if (annotationKey(guess.name) in earlier) return;
      earlier[annotationKey(guess.name)] = guess.value;
      this.list.add(operationKeys, "parameters", [], explanationOf(guess));
      return;
    }
    const sharedIndex = indexOfParameter(declared.pathItem, parameter);
    const shared = this.written([...operationKeys.slice(0, -1), "parameters", String(sharedIndex)]);
    // Some documents name a parameter in the path and declare it nowhere.
    const original = shared ?? { name: parameter.name, in: "path", required: true, schema: { type: "string" } };
    const copy = { ...objectOr(original), [annotationKey(guess.name)]: guess.value };
    this.list.add(operationKeys, "parameters", [copy], explanationOf(guess));
  }

  /** Where `owner` declares a property. That is not where its schema is, when other properties share that. */
  propertyKeys(owner: SchemaNode, wire: string): string[] | undefined {
    const [file, pointer] = owner.at;
    const own = editableKeys(this.project, [file, pointer + pointerOf(["properties", wire])]);
    if (own) return own;
    // Of the schemas that it is merged from, the last to declare the property wins.
    const parents = [owner.base, ...owner.members ?? []].filter((id) => id !== undefined);
    for (const id of parents.toReversed()) {
      const inherited = this.propertyKeys(this.context.graph.nodes[id], wire);
      if (inherited) return inherited;
    }
    return undefined;
  }
}
