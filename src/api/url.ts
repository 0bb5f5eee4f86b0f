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

/** Whether going from `from` to `to` stays on one host and changes http for https. */
export function isUpgrade(from: URL, to: URL): boolean {
  return from.hostname === to.hostname && from.protocol === "http:" && to.protocol === "https:";
}

/**
 * `link`, which a response from `source` gave. A server behind a proxy that ends TLS takes itself for a plain one, so
 * an `http://` link to the host of an https `source` is moved to the origin of that.
 */
export function withoutDowngrade(link: string, source: string): string {
  const [url, secure] = [URL.parse(link), URL.parse(source)];
  if (!url || !secure || !isUpgrade(url, secure)) return link;
  return secure.origin + url.pathname + url.search;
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
