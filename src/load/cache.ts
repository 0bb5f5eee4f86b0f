/**
 * The model cache. A source and name have one entry: a checksum, a line of JSON that lists the inputs with their
 * digests, and the stored model. Nothing here imports a parser or the compiler.
 */
import { join } from "node:path";
import { type Credential, type Inputs, variableOf } from "../spec/inputs.ts";
import { isRemote, publicUrl } from "../spec/url.ts";
import { cacheFolder, ensurePrivate } from "./folder.ts";
import type { Loaded } from "./model.ts";
import { decodeModel } from "./store.ts";

/** What a model depends on besides its inputs. */
export interface CacheKey {
  /** The provider's name. */
  name: string;
  /** Identifies the code that compiles it. */
  build: string;
}

interface Header extends Omit<Loaded, "model"> {
  build: string;
  /** In the order of reading: a URL, and the digest of its content or the reason that there was none. */
  inputs: [url: string, state: string, credential?: Credential | null][];
}

const DIGEST_LENGTH = 64;
const NEWLINE = 10;

/**
 * What `make` last gave for this source and `key`, if all that it read through `inputs` is unchanged; otherwise calls
 * it and keeps the result. A cache that is damaged, unwritable or open to other users is passed over.
 */
export async function cached(inputs: Inputs, key: CacheKey, make: () => Promise<Loaded>): Promise<Loaded> {
  const root = cacheFolder();
  const folder = root && join(root, "models");
  if (!folder || !await ensurePrivate(folder)) return await make();
  const file = join(folder, await digest(new TextEncoder().encode(`${key.name}\n${inputs.source}`)));
  const hit = await readEntry(file, key.build, inputs).catch(() => undefined);
  if (hit) return hit;
  const loaded = await make();
  await writeEntry(file, key.build, inputs, loaded).catch(() => {});
  return loaded;
}

async function readEntry(file: string, build: string, inputs: Inputs): Promise<Loaded | undefined> {
  const bytes = await Deno.readFile(file);
  const text = (start: number, end: number): string => new TextDecoder().decode(bytes.subarray(start, end));
  if (text(0, DIGEST_LENGTH) !== await digest(bytes.subarray(DIGEST_LENGTH))) return undefined;
  const split = bytes.indexOf(NEWLINE) + 1;
  const { build: builder, inputs: read, ...rest }: Header = JSON.parse(text(DIGEST_LENGTH, split));
  if (builder !== build) return undefined;
  // In order, so that a URL which a changed document no longer names is not asked for.
  for (const [url, state, credential] of read) {
    if (credential && inputs.authorise(url, credential) !== undefined) return undefined;
    if (state !== await stateOf(inputs, url)) return undefined;
  }
  return { model: decodeModel(bytes.subarray(split)), ...rest };
}

async function writeEntry(file: string, build: string, inputs: Inputs, { model, ...rest }: Loaded): Promise<void> {
  const urls = [...inputs.asked];
  // Checking a reference with credentials or a query would mean storing them.
  if (urls.some((url) => isRemote(url) && url !== publicUrl(url))) return;
  if ([...inputs.sent.values()].some((credential) => !variableOf(credential))) return;
  const header: Header = { build, inputs: [], ...rest };
  for (const url of urls) header.inputs.push([url, await stateOf(inputs, url), inputs.sent.get(url)]);
  const { storedModel } = await import("./stored.ts");
  const stored = storedModel(model) as Uint8Array<ArrayBuffer>;
  const content = await new Blob([JSON.stringify(header), "\n", stored]).bytes();
  const temporary = `${file}.${crypto.randomUUID()}.tmp`;
  try {
    await Deno.writeFile(temporary, await new Blob([await digest(content), content]).bytes(), { mode: 0o600 });
    await Deno.rename(temporary, file);
  } catch {
    await Deno.remove(temporary);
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
