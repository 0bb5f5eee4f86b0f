/** A file's text, and places in it. */
import { InputError, type Place, type Problem } from "../model/diagnostic.ts";

/** Where a value was written, and where its members were. A member of an object starts at its key. */
export interface Outline {
  offset: number;
  members?: Map<string, Outline>;
}

/** Text whose lines end in `\n`, with the name that messages give it. */
export class SourceText {
  #lineStarts?: number[];

  constructor(readonly file: string, readonly text: string) {}

  /** The line and column of a UTF-16 offset. */
  place(offset: number): Place {
    this.#lineStarts ??= lineStarts(this.text);
    const starts = this.#lineStarts;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low] + 1 };
  }

  /** An error at `offset`. */
  error(offset: number, message: string, fix?: string): InputError {
    return new InputError(message, { place: this.place(offset), fix });
  }

  /** The warning for a key that was written at `first` and again at `offset`. */
  duplicate(key: string, first: number, offset: number): Problem {
    return {
      severity: "warning",
      message: `The duplicate key ${JSON.stringify(key)} replaces the one on line ${this.place(first).line}.`,
      fix: "Remove or rename one of them.",
      place: this.place(offset),
    };
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
  return starts;
}
