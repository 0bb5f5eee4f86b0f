/** How one step becomes several calls: by paging and by polling. */
import type { Json } from "../base/json.ts";
import type { JsonPath } from "../base/pointer.ts";
import type { Parameter } from "./serialisation.ts";

/** A parameter, or a top-level property of the request body. */
export interface PageInput {
  name: string;
  in: Parameter["in"] | "body";
  /** The API takes it as a string, even when it counts. */
  text?: boolean;
}

/** How to get from one page to the next. */
export interface Paging {
  kind: "page" | "offset" | "cursor" | "url";
  /** Carries the page number, the offset or the cursor. */
  position?: PageInput;
  limit?: PageInput;
  results?: JsonPath;
  numPages?: JsonPath;
  /** The next cursor or URL. */
  next?: JsonPath;
}

/** A test of one response. */
export interface Criterion {
  /** The part of the body that is tested. The status is tested when it is absent. */
  pointer?: string[];
  /** Must be found in the text of that part. Without it, the part must equal `value`. */
  pattern?: string;
  value?: Json;
  negated?: boolean;
}

/** When to stop repeating a call. A list of criteria holds when it has entries and all of them hold. */
export interface Polling {
  name: string;
  delaySeconds: number;
  intervalSeconds: number;
  limitCount: number;
  success: Criterion[];
  failure: Criterion[];
}
