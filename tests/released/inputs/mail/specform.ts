import { createHmac } from "node:crypto";
import { defineDataSource, defineFunction, defineProvider, UNKNOWN } from "specform";
import alias from "./alias.ts";

export default defineProvider({
  validators: {
    HasDomain: ({ value }) => String(value).includes("@") ? undefined : "The address needs a domain.",
  },
  // The server stores addresses in lower case.
  types: { Caseless: { equal: (a, b) => String(a).toLowerCase() === String(b).toLowerCase() } },
  defaults: {
    LocalPart: ({ config }) =>
      config.address === UNKNOWN ? UNKNOWN : String(config.address).split("@")[0].toLowerCase(),
  },
  // A quota can grow in place, but not shrink.
  modifiers: {
    ReplaceToShrink: ({ planned, prior }) => ({
      replace: typeof planned === "number" && typeof prior === "number" && planned < prior,
    }),
  },

  beforeRequest(request) {
    request.headers.set("x-api-revision", "2");
  },
  auth: {
    signature({ method, url, headers }, { settings }) {
      const hmac = createHmac("sha256", String(settings.signing_key));
      headers.set("x-signature", hmac.update(`${method} ${url.pathname}`).digest("hex"));
    },
  },

  resources: { mail_alias: alias },
  dataSources: {
    mail_usage: defineDataSource({
      attributes: { total_quota: { type: "number", computed: true } },
      async read({ api }) {
        const { body } = await api<{ quota: number }[]>("GET", "/mailboxes");
        return { total_quota: body.reduce((sum, { quota }) => sum + quota, 0) };
      },
    }),
  },
  functions: {
    domain: defineFunction({
      description: "The domain of an address.",
      parameters: [{ name: "address", type: "string" }],
      returns: "string",
      run: (address) => address.slice(address.lastIndexOf("@") + 1).toLowerCase(),
    }),
  },
});
