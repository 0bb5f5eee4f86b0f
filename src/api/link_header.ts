/** Reads the `Link` header (RFC 8288). */

/** `<target>` and its parameters, up to a comma that is not in quotes. */
const LINK = /<([^<>]*)>((?:"[^"]*"|[^",<])*)/g;

/** `; name="quoted"` or `; name=token`. */
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"([^"]*)"|([^\s;]*))/g;

/** A link may have several relations in one `rel`. Only its first `rel` counts. */
function relationsOf(parameters: string): string[] {
  for (const [, name, quoted, token] of parameters.matchAll(PARAMETER)) {
    if (name.toLowerCase() === "rel") return (quoted ?? token).toLowerCase().split(/\s+/);
  }
  return [];
}

/**
 * The target of the link with the relation `next`.
 *
 * @example
 * nextLink('</things?page=1>; rel="prev", </things?page=3>; rel="next"') // "/things?page=3"
 */
export function nextLink(header: string): string | undefined {
  for (const [, target, parameters] of header.matchAll(LINK)) {
    if (relationsOf(parameters).includes("next")) return target;
  }
  return undefined;
}
