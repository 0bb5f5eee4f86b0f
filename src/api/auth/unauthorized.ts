/** Says what to do about a 401 to a request that lacked credentials. */
import { own } from "../../base/json.ts";
import type { Api, Operation } from "../../model/http.ts";
import { waysToConfigure } from "../../model/security.ts";

const OVERLAY = `overlay: 1.1.0
info: { title: Security, version: "1" }
actions:
  - target: $
    update:
      security: [{ token: [] }]
      components:
        securitySchemes:
          token: { type: http, scheme: bearer }`;

/** For a request that had two sources for its one Authorization header. */
export const URL_LOGIN_UNSENT = "The user name and password in the server's URL were not sent, since a request has " +
  "one Authorization header and other credentials fill it.";

function adviceWithoutSchemes({ renamed }: Api): string {
  return "The document lists no security scheme, so the provider has no attribute for credentials. " +
    `Add the API's scheme with an overlay, as this one does for a bearer token:\n\n${OVERLAY}\n\n` +
    `A header that never expires can go in the provider's ${renamed?.http_headers ?? "http_headers"} instead.`;
}

/** What to tell the user when `operation` was refused, and none of its security requirements was met. */
export function adviceOnUnauthorized(api: Api, { security }: Operation): string {
  if (Object.keys(api.schemes).length === 0) return adviceWithoutSchemes(api);
  const schemes = (security.find((names) => names.length > 0) ?? []).flatMap((name) => own(api.schemes, name) ?? []);
  if (schemes.length === 0) {
    return "The document lists no security scheme for this operation, so the provider's credentials were not sent. " +
      "Give the operation, or the document's root, a `security` list with an overlay.";
  }
  const settings = schemes.flatMap((scheme) => waysToConfigure(scheme)[0] ?? []);
  return `No credentials of its security scheme are set. Set ${settings.join(" and ")} in the provider block.`;
}
