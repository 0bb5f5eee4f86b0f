/** Finds keys in a URL, by the path and the parameters of a step that addresses the object. Pure. */
import { unescape } from "node:querystring";
import { PLACEHOLDER, trimSlashes } from "../../api/url.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";

/** Values as a URL spells them, by key name. */
export type KeyTexts = Record<string, string>;

/** The keys in a URL. The match is `exact` when the URL is that of the step, under any base path. */
export interface UrlMatch {
  texts: KeyTexts;
  exact: boolean;
}

/** An ending that may choose a format, rather than belong to the key. */
const FORMAT_SUFFIX = /(?<=.)\.(json|xml|ya?ml|html?)$/i;

/** `text` without an ending such as `.json`. */
export function withoutFormat(text: string): string {
  return text.replace(FORMAT_SUFFIX, "");
}

/** The last segment of the path of `url`, unescaped. */
export function lastSegment(url: URL): string | undefined {
  const segment = url.pathname.split("/").findLast(Boolean);
  return segment && unescape(segment);
}

/** The key that each parameter of `step` is filled from, by the parameter's name. */
function keyNames(step: Step, location: "path" | "query"): Map<string, string> {
  const inputs = inputFields(step).filter(({ field }) => field.in === location);
  return new Map(inputs.map(({ field, path }) => [field.wire, path.join(".")]));
}

/** The keys in `pathname`, when it has `template` followed by what the pattern `ending` matches. */
function matchPath(step: Step, template: string, pathname: string, ending: string): KeyTexts | undefined {
  // Splitting on a group gives literal text and parameter names in turn.
  const parts = template.split(PLACEHOLDER);
  const wires = parts.filter((_, index) => index % 2 === 1);
  const source = parts.map((part, index) => {
    if (index % 2 === 0) return RegExp.escape(part);
    const mayHoldSlashes = step.operation.parameters.some(({ name, allowReserved }) => name === part && allowReserved);
    return mayHoldSlashes ? "(.+)" : "([^/]+)";
  });
  const found = new RegExp(`${source.join("")}${ending}$`).exec(pathname);
  if (!found) return undefined;
  const names = keyNames(step, "path");
  return Object.fromEntries(wires.flatMap((wire, index) => {
    const name = names.get(wire);
    return name === undefined ? [] : [[name, unescape(found[index + 1])]];
  }));
}

function matchQuery(names: Map<string, string>, url: URL): KeyTexts {
  return Object.fromEntries([...names].flatMap(([wire, name]) => {
    const value = url.searchParams.get(wire) || url.searchParams.get(name);
    return value ? [[name, value]] : [];
  }));
}

/**
 * The ways to read keys of `step` from `url`, likeliest first.
 *
 * @example With `GET /things/{id}`
 * ```ts ignore
 * matchUrl(read, new URL("http://api/v1/things/1")); // [{ texts: { id: "1" }, exact: true }]
 * matchUrl(read, new URL("http://api/things/1/status")); // [{ texts: { id: "1" }, exact: false }]
 * ```
 */
export function matchUrl(step: Step, url: URL): UrlMatch[] {
  const template = trimSlashes(step.operation.path.split("?")[0]);
  const pathname = trimSlashes(url.pathname);
  const inQuery = matchQuery(keyNames(step, "query"), url);
  const matches: UrlMatch[] = [];
  const add = (inPath: KeyTexts | undefined, { exact } = { exact: false }): void => {
    const texts = { ...inQuery, ...inPath };
    if (inPath && Object.keys(texts).length > 0) matches.push({ texts, exact });
  };

  const whole = matchPath(step, template, pathname, "");
  const bare = matchPath(step, template, pathname, String.raw`\.[a-zA-Z]+`);
  const mayNameFormat = bare !== undefined && FORMAT_SUFFIX.test(pathname);
  // `/{id}` fits the end of any URL.
  const hasLiteral = /\w/.test(template.replace(PLACEHOLDER, ""));
  add(whole, { exact: hasLiteral && !mayNameFormat });
  if (mayNameFormat) add(bare);
  if (whole) return matches;

  // A part of the object, or an action on it: `/things/1/status`.
  add(matchPath(step, template, pathname, "/.+"));
  // The object under another parent, or under none: `/things/1` for `/teams/{team}/things/{id}`.
  const tail = /\/[^/{}]+\/\{[^}]+\}(?=[^{]*$)/.exec(template)?.[0];
  if (tail && tail !== template) add(matchPath(step, tail, pathname, "(?:/.+)?"));
  // A search for it: `/things?id=1`.
  add(matchQuery(keyNames(step, "path"), url));
  return matches;
}
