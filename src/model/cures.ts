/** The annotations that the runtime's errors and warnings offer as cures. Only the compiler reads any of them. */
export const CURES = {
  ignore: "x-speakeasy-ignore",
  missingCodes: "x-speakeasy-entity-missing-codes",
  pagination: "x-speakeasy-pagination",
  readFrom: "x-specform-read-from",
  transformFromApi: "x-speakeasy-transform-from-api",
} as const;
