/** The YAML library, behind one module: text to a flat list of events, each with its offset. */
import { type Event, EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import type { InputError } from "../model/diagnostic.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import type { SourceText } from "./text.ts";

export { EVENT_ID };

/** A scalar, an alias, or the start of a mapping or sequence, whose members follow up to a `POP`. */
export type NodeEvent = Extract<Event, { anchorStart: number }>;

/** What pasting and editors leave in a file, which the library reports as something else. */
const SLIPS: [pattern: RegExp, message: string, fix: string][] = [
  [/^(?:```|~~~)/m, "This is a Markdown code fence, not YAML.", "Remove the fences."],
  [/^(?:\/\/|\/\*)/m, "Neither YAML nor JSON has comments that start with a slash.", "Remove the comment."],
  [
    /[\u00a0\u2007\u202f\u3000](?<=^ {0,200}(?:- )?(?:[\w$"'/{}.-]{1,200}:|-)?.)/m,
    "A no-break or wide space stands where YAML needs a plain one.",
    "Replace it with a space.",
  ],
];

/** The slip that explains a syntax error at `offset`, if one comes before the end of that line. */
function slip(source: SourceText, offset: number): InputError | undefined {
  const end = source.text.indexOf("\n", offset);
  const text = end < 0 ? source.text : source.text.slice(0, end);
  for (const [pattern, message, fix] of SLIPS) {
    const at = text.search(pattern);
    if (at >= 0) return source.error(at, message, fix);
  }
}

function syntaxError(source: SourceText, { reason, mark }: YAMLException): InputError {
  const offset = mark?.position ?? 0;
  // The library has no codes for its errors. This one quotes the name of our option.
  if (reason.includes("maxDepth")) return source.error(offset, TOO_DEEP);
  return slip(source, offset) ?? source.error(offset, `Invalid YAML: ${reason}.`);
}

/** Where a node starts, with its `*` or its quote. It is negative for an empty scalar. */
function startOf(event: NodeEvent): number {
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
  if (event.type !== EVENT_ID.SCALAR) return event.start;
  const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
  return isQuoted ? event.valueStart - 1 : event.valueStart;
}

/** A cursor over the one document in a YAML file. Throws an `InputError` at a syntax error. */
export class YamlEvents {
  readonly #source: SourceText;
  readonly #events: Event[];
  #next = 0;
  #offset = 0;

  constructor(source: SourceText) {
    this.#source = source;
    try {
      // The library counts levels in its own way, and only guards its stack here; readers hold the exact limit.
      this.#events = parseEvents(source.text, { maxDepth: MAX_DEPTH + 8 });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      throw syntaxError(source, error);
    }
  }

  /** Where the latest node starts; for an empty one, where the one before it does. */
  get offset(): number {
    return this.#offset;
  }

  /** The root of the next document that is not empty. */
  root(): NodeEvent | undefined {
    while (this.#next < this.#events.length) {
      const event = this.member();
      if (event && !(this.isTyped(event) && this.text(event) === "")) return event;
    }
  }

  /** The next node, or `undefined` at the end of the open mapping or sequence. */
  member(): NodeEvent | undefined {
    const event = this.#events[this.#next++];
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return undefined;
    const offset = startOf(event);
    if (offset >= 0) this.#offset = offset;
    return event;
  }

  /** The text of a scalar. */
  text(event: NodeEvent): string {
    return event.type === EVENT_ID.SCALAR ? getScalarValue(this.#source.text, event) : "";
  }

  /** The name that a node defines, or that an alias uses. */
  anchor(event: NodeEvent): string | undefined {
    return event.anchorStart < 0 ? undefined : this.#source.text.slice(event.anchorStart, event.anchorEnd);
  }

  /** Whether a node is a scalar whose type follows from its text: unquoted and untagged, or tagged as no string. */
  isTyped(event: NodeEvent): boolean {
    if (event.type !== EVENT_ID.SCALAR) return false;
    if (event.tagStart < 0) return event.style === SCALAR_STYLE.PLAIN;
    return /(?:^!!|:)(?:int|float|bool|null|merge)>?$/.test(this.#source.text.slice(event.tagStart, event.tagEnd));
  }
}
