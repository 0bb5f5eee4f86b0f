/** The annotations that the runtime's errors and warnings offer as cures. Only the compiler reads any of them. */
export const CURES = {
  conflicts: "x-specform-conflicts",
  forceNew: "x-speakeasy-param-force-new",
  gone: "x-specform-gone",
  ignore: "x-speakeasy-ignore",
  job: "x-specform-job",
  match: "x-speakeasy-match",
  missingCodes: "x-speakeasy-entity-missing-codes",
  pagination: "x-speakeasy-pagination",
  readFrom: "x-specform-read-from",
  reference: "x-specform-reference",
  transformFromApi: "x-speakeasy-transform-from-api",
  version: "x-specform-version",
} as const;
