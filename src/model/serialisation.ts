/** How values are written in a request, and what comes back. */

/** How one parameter is written. */
export interface Parameter {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  /** The setting that it always takes its value from. */
  setting?: string;
}

/** The forms of one operation. */
export interface Serialisation {
  parameters: Parameter[];
  /** The media type of the request body. */
  mediaType?: string;
  /** The media type asked for. */
  accept?: string;
}
