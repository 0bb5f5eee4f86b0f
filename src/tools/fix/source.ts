/** Compiles a source as a later run will, with the overlay of cures as it would be with some actions. */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { JsonObject } from "../../base/json.ts";
import { isAnnotated } from "../../infer/infer.ts";
import { loadModel, type ModelOptions } from "../../load/model.ts";
import { hasErrors, InputError } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { type Content, Inputs } from "../../spec/inputs.ts";
import { loadProject } from "../../spec/load.ts";
import { AFTER_INFERENCE } from "../../spec/overlay/late.ts";
import type { Project } from "../../spec/project.ts";
import { sourceUrl } from "../../spec/url.ts";
import type { OverlayFile } from "./overlay_file.ts";
import { Targets } from "./targets.ts";

/** The provider that some actions give. */
export interface Build {
  model: Model;
  /** Where further cures go. */
  targets(): Targets;
}

/** The build of `model`, which was compiled from `project`. */
export function buildOf(model: Model, project: Project): Build {
  let targets: Targets | undefined;
  return { model, targets: () => targets ??= new Targets(project, model) };
}

/** Whether `url` leads to the file at `path`, by whatever name. */
function isSameFile(url: string, path: string): boolean {
  if (!url.startsWith("file:")) return false;
  if (url === sourceUrl(path).href) return true;
  const other = fileURLToPath(url);
  return existsSync(other) && existsSync(path) && Deno.realPathSync(other) === Deno.realPathSync(path);
}

/** Reads each file once, and has `bytes` in the place of the overlay. */
class InputsWithOverlay extends Inputs {
  bytes: Uint8Array = new Uint8Array();

  constructor(source: string, readonly path: string) {
    super(source);
  }

  override peek(url: string): Promise<Content> {
    return isSameFile(url, this.path) ? Promise.resolve(this.bytes) : super.peek(url);
  }
}

/** A source, with the overlay of cures applied once. */
export class Source {
  readonly #inputs: InputsWithOverlay;
  readonly #options: ModelOptions;

  private constructor(
    readonly file: OverlayFile,
    inputs: InputsWithOverlay,
    options: ModelOptions,
    /** Whether the source's workflow lists the overlay. */
    readonly isListed: boolean,
    /** Whether its entities are inferred at each load. */
    readonly isInferred: boolean,
  ) {
    this.#inputs = inputs;
    this.#options = options;
  }

  /** `file` comes after the other overlays, unless it is one of them. Throws an `InputError`. */
  static async open(source: string, options: ModelOptions, file: OverlayFile): Promise<Source> {
    const inputs = new InputsWithOverlay(source, file.path);
    inputs.bytes = file.bytesWith([]);
    const given = options.overlays ?? [];
    const position = given.findIndex((overlay) => isSameFile(sourceUrl(overlay).href, file.path));
    const others = given.filter((overlay) => !isSameFile(sourceUrl(overlay).href, file.path));
    await loadProject(inputs);
    const isListed = [...inputs.asked].some((url) => isSameFile(url, file.path));
    const overlays = isListed ? others : others.toSpliced(position < 0 ? others.length : position, 0, file.path);
    const isInferred = options.mapping === undefined && !isAnnotated(await loadProject(inputs, { overlays }));
    return new Source(file, inputs, { ...options, overlays }, isListed, isInferred);
  }

  /** The overlays to apply to the source, in order. */
  get overlays(): string[] {
    return [...this.#options.overlays ?? []];
  }

  /** `actions` as the overlay has them. Before inference an annotation would end it, and any change could sway it. */
  asWritten(actions: JsonObject[]): JsonObject[] {
    // New cures build on the earlier ones, so they come no sooner.
    const followsLate = this.file.actions.some((action) => action[AFTER_INFERENCE] === true);
    const isNamedLate = followsLate || this.isInferred || this.#options.mapping !== undefined;
    return isNamedLate ? actions.map((action) => ({ ...action, [AFTER_INFERENCE]: true })) : actions;
  }

  /** Writes the overlay with `actions`. */
  save(actions: JsonObject[]): Promise<void> {
    return this.file.save(this.asWritten(actions));
  }

  /** What `actions` give; `undefined` if that does not compile. */
  async build(actions: JsonObject[]): Promise<Build | undefined> {
    this.#inputs.bytes = this.file.bytesWith(this.asWritten(actions));
    try {
      const { model, project, problems } = await loadModel(this.#inputs, this.#options);
      return hasErrors(problems) ? undefined : buildOf(model, project!);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
