/** One line on a terminal that shows the stage of each resource under test. */

/** Goes to the start of the line, and erases it. */
const ERASE_LINE = "\r\x1b[K";

const DEFAULT_COLUMNS = 80;

/** As much of standard error as progress needs. */
export interface Screen {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** Writes nothing unless `screen` is a terminal that can erase a line. */
export class Progress {
  readonly #screen?: Screen;
  /** By type name. */
  readonly #stages = new Map<string, string>();

  constructor(screen: Screen, term = Deno.env.get("TERM")) {
    if (screen.isTTY && term !== "dumb") this.#screen = screen;
  }

  /** Shows that `typeName` has reached `stage`. */
  start(typeName: string, stage: string): void {
    this.#stages.set(typeName, stage);
    this.#draw();
  }

  /** Stops showing `typeName`. */
  end(typeName: string): void {
    this.#stages.delete(typeName);
    this.#draw();
  }

  /** Lets `print` write lines of its own above the progress. */
  above(print: () => void): void {
    this.#screen?.write(ERASE_LINE);
    print();
    this.#draw();
  }

  #draw(): void {
    const line = [...this.#stages].map(([typeName, stage]) => `${typeName}: ${stage}`).join(", ");
    // A line that wraps cannot be erased.
    this.#screen?.write(ERASE_LINE + line.slice(0, (this.#screen.columns || DEFAULT_COLUMNS) - 1));
  }
}
