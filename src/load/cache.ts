/**
 * The model cache. A source and name have one entry: a line of JSON that lists the inputs, and the stored model.
 * Nothing here imports a parser or the compiler.
 */
import { join } from "node:path";
import { privateCache } from "../host/cache_folder.ts";
import { replaceFile } from "../host/replace_file.ts";
import type { Model } from "../model/model.ts";
import { type Credential, type Inputs, variableOf } from "../spec/inputs.ts";
import { isRemote, publicUrl } from "../spec/url.ts";
import type { Loaded } from "./model.ts";
import { decodeModel, fileRanges, firstLine } from "./store.ts";

/** What a model depends on besides its inputs. */
export interface CacheKey {
  /** The provider's name. */
  name: string;
  /** Identifies the code that compiles it. */
  build: string;
}

interface Input {
  url: string;
  /** The digest of its content, or the reason that there was none. */
  state: string;
  /** While this holds, the content need not be read. */
  stamp?: string;
  credential?: Credential;
}

interface Header extends Omit<Loaded, "model"> {
  build: string;
  /** In the order of reading. */
  inputs: Input[];
}

/** The modification time of every whole entry. Whatever else writes to one changes it, so none is read to check it. */
const SEAL = new Date(1e12);

/** Two changes to a file within this time may leave the same stamp. */
const COARSEST_CLOCK_MS = 2000;

/**
 * What `make` last gave for this source and `key`, if all that it read through `inputs` is unchanged; otherwise calls
 * it and keeps the result. A cache that is damaged, unwritable or open to other users is passed over.
 */
export async function cached(inputs: Inputs, key: CacheKey, make: () => Promise<Loaded>): Promise<Loaded> {
  const started = Date.now();
  const folder = await privateCache("models");
  if (!folder) return await make();
  const file = join(folder, await digest(new TextEncoder().encode(`${key.name}\n${inputs.source}`)));
  const hit = await readEntry(file, key.build, inputs).catch(() => undefined);
  if (hit) return hit;
  const loaded = await make();
  try {
    const { model, ...rest } = loaded;
    const read = await recorded(inputs, started);
    if (read) await writeEntry(file, { build: key.build, inputs: read, ...rest }, model);
  } catch {
    // Without an entry, the next start compiles again.
  }
  return loaded;
}

async function isUnchanged({ url, state, stamp, credential }: Input, inputs: Inputs): Promise<boolean> {
  if (credential) {
    const refusal = inputs.authorise(url, credential);
    if (refusal !== undefined) return false;
  }
  if (stamp && stamp === stampOf(url)) return true;
  return state === await stateOf(inputs, url);
}

async function readEntry(file: string, build: string, inputs: Inputs): Promise<Loaded | undefined> {
  if (Deno.statSync(file).mtime?.getTime() !== SEAL.getTime()) return undefined;
  const bytes = fileRanges(file);
  let hit: Loaded | undefined;
  try {
    const line = firstLine(bytes);
    const { build: builder, inputs: read, ...rest }: Header = JSON.parse(new TextDecoder().decode(line));
    if (builder !== build) return undefined;
    // In order, so that a URL which a changed document no longer names is not asked for.
    for (const input of read) {
      if (!await isUnchanged(input, inputs)) return undefined;
    }
    hit = { model: decodeModel(bytes, line.length), ...rest };
    return hit;
  } finally {
    // A model reads its entities from the file when they are first used, so a hit keeps it open.
    if (!hit) bytes.close();
  }
}

async function writeEntry(file: string, header: Header, model: Model): Promise<void> {
  const { storedModel } = await import("./stored.ts");
  const content = new Blob([JSON.stringify(header), "\n", storedModel(model) as Uint8Array<ArrayBuffer>]);
  await replaceFile(file, async (temporary) => {
    await Deno.writeFile(temporary, await content.bytes(), { mode: 0o600 });
    using written = await Deno.open(temporary, { write: true });
    await written.utime(SEAL, SEAL);
    await written.sync();
  });
}

/** What was read through `inputs` since `started`, unless checking it later would mean storing a secret. */
async function recorded(inputs: Inputs, started: number): Promise<Input[] | undefined> {
  const urls = [...inputs.asked];
  if (urls.some((url) => isRemote(url) && url !== publicUrl(url))) return undefined;
  if ([...inputs.sent.values()].some((credential) => !variableOf(credential))) return undefined;
  return await Promise.all(urls.map(async (url) => ({
    url,
    state: await stateOf(inputs, url),
    stamp: stampOf(url, started - COARSEST_CLOCK_MS),
    credential: inputs.sent.get(url),
  })));
}

/** What any change to the file at `url` alters. There is none for a file that changed after `settled`. */
function stampOf(url: string, settled = Infinity): string | undefined {
  try {
    const { isFile, dev, ino, size, mtime, ctime } = Deno.statSync(new URL(url));
    if (!isFile || !ctime || ctime.getTime() >= settled) return undefined;
    return [dev, ino, size, Number(mtime), Number(ctime)].join();
  } catch {
    // Not a file on this machine.
    return undefined;
  }
}

async function stateOf(inputs: Inputs, url: string): Promise<string> {
  const content = await inputs.peek(url);
  return content instanceof Uint8Array ? await digest(content) : content.reason;
}

async function digest(bytes: Uint8Array): Promise<string> {
  const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
  return Array.from(sum, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
