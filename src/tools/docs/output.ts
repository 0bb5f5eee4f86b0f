/** The output folder, which holds the user's files as well as ours. A record of checksums tells them apart. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isJsonObject, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";

const RECORD = ".specform-docs.json";

/** Git may change line ends on checkout, which is no edit. */
function checksum(bytes: Uint8Array): string {
  return createHash("sha256").update(Buffer.from(bytes).toString("latin1").replaceAll("\r\n", "\n")).digest("hex");
}

/** Collects files by their path in `root`, with `/`, and touches nothing before `commit`. */
export class Output {
  readonly files: Map<string, Uint8Array> = new Map();
  readonly #before: JsonObject;

  constructor(readonly root: string) {
    const file = join(root, RECORD);
    const record = existsSync(file) ? tryParseJson(Deno.readTextFileSync(file)) : {};
    const isInside = (path: string): boolean => /^(docs|examples)\//.test(path) && !path.split(/[\\/]/).includes("..");
    if (!isJsonObject(record) || !Object.keys(record).every(isInside)) {
      throw new InputError("This is not a record of written pages and examples.", {
        place: { file },
        fix: "Restore it, or delete it.",
      });
    }
    this.#before = record;
  }

  #stored(path: string): Uint8Array | undefined {
    const file = join(this.root, path);
    return existsSync(file) ? Deno.readFileSync(file) : undefined;
  }

  #isOurs(path: string, stored: Uint8Array): boolean {
    return own(this.#before, path) === checksum(stored);
  }

  #mayWrite(path: string, bytes: Uint8Array): boolean {
    const stored = this.#stored(path);
    if (!stored || this.#isOurs(path, stored)) return true;
    // A page that already has this text is taken over. An example that the user wrote stays theirs.
    return path.startsWith("docs/") && checksum(stored) === checksum(bytes);
  }

  /** Plans a file. False when the user's own is in its place, and stays. */
  add(path: string, content: string | Uint8Array, { force }: { force?: boolean } = {}): boolean {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    const mayWrite = this.#mayWrite(path, bytes);
    if (!mayWrite && !force) return false;
    this.files.set(path, bytes);
    return true;
  }

  /** The text that `path` will have after `commit`, if it will be there. */
  read(path: string): string | undefined {
    const planned = this.files.get(path);
    if (planned) return new TextDecoder().decode(planned);
    const stored = this.#stored(path);
    // A file of ours that is not planned again will be removed.
    if (!stored || this.#isOurs(path, stored)) return undefined;
    return new TextDecoder().decode(stored);
  }

  /** Whether the last run wrote `path`, nobody edited it, and this run has no use for it. */
  #isStale(path: string): boolean {
    if (this.files.has(path)) return false;
    const stored = this.#stored(path);
    return stored !== undefined && this.#isOurs(path, stored);
  }

  /** Writes the planned files and removes the stale ones. Gives the paths of those that it removed. */
  commit(): string[] {
    const removed = Object.keys(this.#before).filter((path) => this.#isStale(path));
    const record = { ...this.#before };
    Deno.mkdirSync(this.root, { recursive: true });
    try {
      for (const path of removed) {
        Deno.removeSync(join(this.root, path));
        const folder = dirname(join(this.root, path));
        if (!readdirSync(folder).length) Deno.removeSync(folder);
      }
      for (const path of Object.keys(record)) if (!this.files.has(path)) delete record[path];
      for (const [path, bytes] of this.files) {
        Deno.mkdirSync(dirname(join(this.root, path)), { recursive: true });
        Deno.writeFileSync(join(this.root, path), bytes);
        record[path] = checksum(bytes);
      }
    } finally {
      // Even after a failure, the next run must know the files that were written as ours.
      Deno.writeTextFileSync(join(this.root, RECORD), `${JSON.stringify(record, Object.keys(record).sort(), 2)}\n`);
    }
    return removed;
  }
}
