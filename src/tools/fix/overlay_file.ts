/** The overlay that cures are added to. Whatever it held stays. */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { canonicalJson, type JsonObject } from "../../base/json.ts";
import { fileErrorReason } from "../../base/system_error.ts";
import { objectOr, objectsIn } from "../../compile/context.ts";
import { replaceFile } from "../../host/replace_file.ts";
import { InputError } from "../../model/diagnostic.ts";
import { readOverlay } from "../../spec/overlay/read.ts";
import { parseDocument } from "../../spec/parse.ts";
import { yamlText } from "../../spec/write.ts";
import { withActions } from "./append.ts";

/** An overlay that does nothing. */
const EMPTY_OVERLAY = {
  overlay: "1.1.0",
  info: { title: "What the server does otherwise than its document says", version: "1.0.0" },
  actions: [],
};

const ENCODERS: Record<string, (text: string) => Uint8Array> = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
};

const BYTE_ORDER_MARK = "\ufeff";

/** The file as its owner left it. */
interface Base {
  encoding: string;
  /** The byte order mark, if it has one. */
  mark: string;
  text: string;
  actions: JsonObject[];
}

/** Two actions that do the same have the same id, whatever their descriptions. */
function actionId({ target = null, update = null }: JsonObject): string {
  return canonicalJson([target, update]);
}

/** Without a byte order mark the first character is ASCII, so UTF-16 has a zero in it. */
function encodingOf([first, second]: Uint8Array): string {
  if (second === 0 || first === 0xff) return "utf-16le";
  return first === 0 || first === 0xfe ? "utf-16be" : "utf-8";
}

/** `text`, or if it has only comments, those and then an overlay that does nothing. */
function orEmptyOverlay(file: string, text: string): string {
  if (!/^(?:\s|#[^\r\n]*(?![^\r\n]))*$/.test(text)) return text;
  if (text.trim() === "" && /\.json$/i.test(file)) return `${JSON.stringify(EMPTY_OVERLAY, null, 2)}\n`;
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const start = text === "" || /[\r\n]$/.test(text) ? text : text + lineBreak;
  return start + yamlText(EMPTY_OVERLAY).replaceAll("\n", lineBreak);
}

function encoded({ encoding, mark }: Pick<Base, "encoding" | "mark">, text: string): Uint8Array {
  return ENCODERS[encoding](mark + text);
}

async function baseOf(file: string, bytes: Uint8Array): Promise<Base> {
  const encoding = encodingOf(bytes);
  const whole = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  if (whole.includes("\0") || !Buffer.from(bytes).equals(ENCODERS[encoding](whole))) {
    throw new InputError("The text is neither UTF-8 nor UTF-16.", { place: { file }, fix: "Save the file as UTF-8." });
  }
  const mark = whole.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const text = orEmptyOverlay(file, whole.slice(mark.length));
  const document = parseDocument(file, encoded({ encoding, mark }, text), []);
  await readOverlay(document);
  // A list that cannot be added to is found now, and not after the run.
  withActions(file, text, [{ target: "$", update: {} }]);
  return { encoding, mark, text, actions: objectsIn(objectOr(document.value).actions) };
}

function fileError(file: string, verb: string, cause: unknown): InputError {
  return new InputError(`Cannot ${verb} ${file}: ${fileErrorReason(cause)}`, {
    cause,
    fix: "Give --fix another file.",
  });
}

function bytesOf(file: string): Uint8Array {
  if (!existsSync(file)) return new Uint8Array();
  // Writing would put a plain file in the place of a device or a pipe.
  if (!Deno.statSync(file).isFile) throw fileError(file, "read", new Error("it is not a plain file."));
  try {
    return Deno.readFileSync(file);
  } catch (cause) {
    throw fileError(file, "read", cause);
  }
}

/** One such file, which need not exist yet. */
export class OverlayFile {
  #base: Base;
  /** What the file held when it was last read or written. */
  #bytes: Uint8Array;

  private constructor(readonly path: string, base: Base, bytes: Uint8Array) {
    this.#base = base;
    this.#bytes = bytes;
  }

  /** Reads the file. Throws an `InputError` if it holds anything but an overlay. */
  static async open(path: string): Promise<OverlayFile> {
    const bytes = bytesOf(path);
    return new OverlayFile(path, await baseOf(path, bytes), bytes);
  }

  /** The actions that it had before this run. */
  get actions(): JsonObject[] {
    return this.#base.actions;
  }

  /** Whether the file's owner has `action` in it already. */
  has(action: JsonObject): boolean {
    return this.#base.actions.some((own) => actionId(own) === actionId(action));
  }

  /** What the file would hold with `actions` after its owner's. None comes twice. */
  bytesWith(actions: JsonObject[]): Uint8Array {
    const distinct = [...Map.groupBy(actions, actionId).values()].map(([first]) => first);
    const added = distinct.filter((action) => !this.has(action));
    return encoded(this.#base, withActions(this.path, this.#base.text, added));
  }

  /** Writes the file with `actions`, in place of those of an earlier call, whole or not at all. */
  async save(actions: JsonObject[]): Promise<void> {
    const present = bytesOf(this.path);
    // A run is long, and the owner may have edited the file meanwhile.
    if (!Buffer.from(present).equals(this.#bytes)) this.#base = await baseOf(this.path, present);
    const bytes = this.bytesWith(actions);
    if (!Buffer.from(present).equals(bytes)) await this.#write(bytes);
    this.#bytes = bytes;
  }

  /** Throws an `InputError` now if a later {@link save} could not write. */
  checkIsWritable(): void {
    try {
      Deno.openSync(this.path, { write: true }).close();
      Deno.removeSync(Deno.makeTempFileSync({ dir: dirname(Deno.realPathSync(this.path)) }));
    } catch (cause) {
      throw fileError(this.path, "write", cause);
    }
  }

  async #write(bytes: Uint8Array): Promise<void> {
    try {
      const exists = existsSync(this.path);
      const mode = exists ? Deno.statSync(this.path).mode ?? undefined : undefined;
      // A link stays a link.
      const path = exists ? Deno.realPathSync(this.path) : this.path;
      await replaceFile(path, (temporary) => Deno.writeFile(temporary, bytes, { mode }));
    } catch (cause) {
      throw fileError(this.path, "write", cause);
    }
  }
}
