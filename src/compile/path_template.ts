/** The keys of a document's `paths`, such as `/books/{id}`. */
import { withoutFragment } from "../spec/url.ts";

/** A placeholder, with its name as the first group. */
export const PLACEHOLDER = /\{([^}]+)\}/g;

/** The names of the placeholders of `path`, in order. */
export function placeholders(path: string): string[] {
  return [...path.matchAll(PLACEHOLDER)].map(([, name]) => name);
}

/** What paths to the same objects have in common: `/books/{}` for `/books/{id}/` and `/books/{bookId}#v2`. */
export function pathPattern(path: string): string {
  return withoutFragment(path).replace(/\{[^}]*\}/g, "{}").replace(/\/$/, "");
}
