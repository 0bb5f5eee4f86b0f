/** The addresses of inputs. */
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "../model/diagnostic.ts";

/** Whether `text` is a URL and not a path. One letter before the colon is a Windows drive. */
export function isUrl(text: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(text);
}

/** The URL of a path or URL that a user gave, without a fragment. A relative path starts at the working directory. */
export function sourceUrl(source: string): URL {
  if (!isUrl(source)) return pathToFileURL(source);
  const url = URL.parse(source);
  // Text that does not parse cannot be cleaned of its secrets, so it is not repeated.
  if (!url) throw new InputError("The document's URL is not valid.", { fix: "Percent-encode special characters." });
  if (url.protocol !== "file:" && !isRemote(url.href)) {
    throw new InputError(`A document cannot be read from a ${url.protocol} URL.`, {
      fix: "Give a file, a folder or an http(s) URL.",
    });
  }
  url.hash = "";
  return url;
}

/** The URL of the document that the overlay at `base` names in `extends`. Throws an `InputError`. */
export function extendedAddress(address: string, base: string): string {
  const url = URL.parse(address, base)?.href;
  if (url && (isRemote(url) || !isRemote(base))) return url;
  throw new InputError("The overlay extends a document that cannot be read from it.", {
    place: { file: displayName(base) },
    fix: "Name the document with --schema.",
  });
}

/** Whether `url` is an http(s) one. */
export function isRemote(url: string): boolean {
  return /^https?:/.test(url);
}

/** Whether the document at `base` may name `url`. A remote one may not read files on this machine. */
export function mayRefer(base: string, url: string): boolean {
  if (isRemote(url)) return true;
  return url.startsWith("file:///") && !isRemote(base);
}

/** What `reference` has before its fragment. It is empty for one within the same file. */
export function withoutFragment(reference: string): string {
  return reference.split("#", 1)[0];
}

/** `url` without the parts that may hold a secret: credentials, query and fragment. */
export function publicUrl(url: string | URL): string {
  const clean = new URL(url);
  clean.username = "";
  clean.password = "";
  clean.search = "";
  clean.hash = "";
  return clean.href;
}

/** How messages name `url`: a path, or a URL without secrets. */
export function displayName(url: string): string {
  try {
    return url.startsWith("file:") ? fileURLToPath(url) : publicUrl(url);
  } catch {
    return url.replace(/\/\/[^/]*@/, "//").replace(/[?#].*/s, "");
  }
}

/** Undoes percent-encoding; text that is not validly encoded stands for itself. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
