/** The placeholders of a path whose values hold slashes: `{+name}` of RFC 6570, and `{name=shelves/*}` of gRPC. */
import { PLACEHOLDER } from "./path_template.ts";

/** Whether the placeholder with the text `placeholder` says that its value may be several segments. */
export function spansSegments(placeholder: string): boolean {
  return placeholder.startsWith("+") || /=.*(\/|\*\*)/.test(placeholder);
}

/** `name`, for `+name` and for `name=shelves/*`. */
export function bareName(placeholder: string): string {
  return placeholder.replace(/^\+|=.*/g, "");
}

/** `path` with the bare name in each placeholder. */
export function withBareNames(path: string): string {
  return path.replace(PLACEHOLDER, (_, placeholder: string) => `{${bareName(placeholder)}}`);
}
