/** The part of `specform test` that `--fix` adds. */
import { resolve } from "node:path";
import { shellQuote } from "../base/shell.ts";
import { isUrl } from "../spec/url.ts";
import { type Bench, Mender } from "../tools/fix/mender.ts";
import { type Outcome, outcomeOf } from "../tools/fix/outcome.ts";
import { OverlayFile } from "../tools/fix/overlay_file.ts";
import { buildOf, Source } from "../tools/fix/source.ts";
import type { Setup } from "../tools/test/setup.ts";
import type { Progress } from "../tools/test/progress.ts";
import { resultText } from "../tools/test/report.ts";
import { testAll } from "../tools/test/schedule.ts";
import type { Verdict } from "../tools/test/verdict.ts";
import { UsageError } from "./command.ts";
import { counted, printable, report } from "./output.ts";
import { modelOptions } from "./source.ts";

type Flags = Parameters<typeof modelOptions>[0] & { junit?: string };

/** A run of the provider without further cures. */
export interface FirstRun {
  setup: Setup;
  /** By type name. Each is replaced by the verdict under the kept cures, also when mending throws. */
  verdicts: Map<string, Verdict>;
  progress: Progress;
  /** Standard output is for the JSON report alone. */
  isQuiet: boolean;
}

/** One run with `--fix`. */
export class Fixing {
  /** Some verdicts may then be those of the provider with fewer cures. */
  wasInterrupted = false;
  readonly #source: Source;
  #outcome: Outcome = { cures: [], unmended: [] };

  private constructor(source: Source) {
    this.#source = source;
  }

  /** Reads the overlay at `path`, or creates it. Throws an `InputError` if cures could not be saved there. */
  static async open(source: string, path: string, flags: Flags): Promise<Fixing> {
    if (path === "" || isUrl(path)) throw new UsageError("--fix takes the path of a local file.");
    if (flags.junit !== undefined && resolve(flags.junit) === resolve(path)) {
      throw new UsageError("--fix and --junit cannot name the same file.");
    }
    const file = await OverlayFile.open(path);
    const opened = await Source.open(source, modelOptions(flags), file);
    await file.save([]);
    file.checkIsWritable();
    return new Fixing(opened);
  }

  /** The overlays to read the source with, in place of those of `--overlay`. */
  get overlays(): string[] {
    return this.#source.overlays;
  }

  /** What the JSON report gains. */
  get outcome(): Outcome {
    return this.#outcome;
  }

  /** Tries cures for the failures of `run`, and saves those that help. */
  async mend(run: FirstRun): Promise<void> {
    const { setup: { model, project }, verdicts } = run;
    const bench = this.#benchOf(run);
    const mender = new Mender(bench, buildOf(model, project!), [...verdicts.values()]);
    try {
      await mender.run();
    } finally {
      for (const verdict of mender.verdicts) verdicts.set(verdict.typeName, verdict);
      this.wasInterrupted = bench.signal.aborted;
      const { cures, unmended } = outcomeOf(mender, this);
      const written = cures.map((cure) => ({ ...cure, actions: this.#source.asWritten(cure.actions) }));
      this.#outcome = { cures: written, unmended };
    }
  }

  /** Reports what was kept, what stays, and how to go on using the overlay. */
  report(): void {
    const { cures, unmended } = this.#outcome;
    const { file: { path }, isListed } = this.#source;
    for (const { type, stage, description } of unmended) {
      report("warning", `Not mended: ${type}, at ${stage}. ${description}`);
    }
    for (const { description } of cures) report("note", `Mended. ${description}`);
    if (cures.length === 0) return report("note", `No cure was added to ${path}.`);
    const keeping = isListed
      ? "The project's workflow applies it."
      : `To keep it, give every command --overlay ${shellQuote(path)}, or in a project list it last among the ` +
        "overlays of .speakeasy/workflow.yaml.";
    report("note", `Added ${counted(cures.length, "cure")} to ${path}. Review it. ${keeping}`);
  }

  #benchOf({ setup, progress, isQuiet }: FirstRun): Bench {
    const say = (line: string): void => {
      if (!isQuiet) progress.above(() => console.log("%s", printable(line)));
    };
    let round = 0;
    return {
      signal: setup.signal,
      save: (actions) => this.#source.save(actions),
      build: (actions) => this.#source.build(actions),
      test: (model, typeNames, onVerdict) =>
        testAll({ ...setup, model }, typeNames, (verdict) => {
          onVerdict(verdict);
          progress.end(verdict.typeName);
          say(`${verdict.typeName}: ${resultText(verdict)}`);
        }),
      onRound: (cures) => say(`\nRound ${++round}: trying ${counted(cures.length, "cure")}.`),
      onRenewal: (count) => say(`\nTesting ${counted(count, "resource")} again, with the cures that are kept.`),
    };
  }
}
