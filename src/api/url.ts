/** HTTP URLs and their queries. */

/** A `{name}` in a server's URL or an operation's path. */
export const PLACEHOLDER = /\{([^}]+)\}/g;

/** Whether the scheme of `url` is http or https. */
export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** `text` as a URL, resolved against `base`; `undefined` unless that is an http or https one. */
export function parseHttpUrl(text: string | URL, base?: URL): URL | undefined {
  const url = URL.parse(text, base);
  return url && isHttp(url) ? url : undefined;
}

/** `text` without the slashes at its end. */
export function trimSlashes(text: string): string {
  return text.replace(/\/+$/, "");
}

/** `encodeURIComponent`, which would throw for half of a surrogate pair. */
export function escapeComponent(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** `name=value`, escaped for a query, a form or a cookie. */
export function encodeEntry(name: string, value: string): string {
  return `${escapeComponent(name)}=${escapeComponent(value)}`;
}

/** The `name=value` entries of the query of `url`, still escaped, so that they can be sent on byte for byte. */
export function splitQuery(url: URL): string[] {
  return url.search.slice(1).split("&").filter(Boolean);
}

/** One entry of a query or a form, unescaped: `a%5B0%5D=b+c` has the name `a[0]` and the value `b c`. */
export function decodeEntry(entry: string): { name: string; value: string } {
  const [name, value] = [...new URLSearchParams(entry)][0] ?? ["", ""];
  return { name, value };
}
