/** Compares the provider's own name, settings and credentials. */
import { own } from "../../base/json.ts";
import type { Model } from "../../model/model.ts";
import { isConfigured, waysToConfigure } from "../../model/security.ts";
import { compareTypes } from "./attributes.ts";
import type { Notes } from "./change.ts";

/** The schemes that the provider refuses to be configured without. */
function demandedSchemes({ api: { rootSecurity = [], schemes } }: Model): Model["api"]["schemes"][string][] {
  return rootSecurity.length === 1 ? rootSecurity[0].flatMap((name) => own(schemes, name) ?? []) : [];
}

function compareCredentials(before: Model, after: Model, notes: Notes): void {
  const old = demandedSchemes(before);
  for (const scheme of demandedSchemes(after)) {
    const isMet = old.some((one) =>
      waysToConfigure(one).every((way) => isConfigured(scheme, (setting) => way.includes(setting)))
    );
    const ways = waysToConfigure(scheme).map((way) => way.join(" and "));
    if (!isMet && ways.length) notes.breaks("required", `now needs credentials in ${ways.join(", or ")}`);
  }
}

/** Notes the changes that bear on `required_providers`, the provider block and the environment. */
export function compareProviders(before: Model, after: Model, notes: Notes): void {
  const [old, next] = [before, after].map(({ namespace, name }) => (namespace ? `${namespace}/` : "") + name);
  if (old.toLowerCase() !== next.toLowerCase()) notes.breaks("address", `moved from ${old} to ${next}`);
  compareTypes(before.provider.type, after.provider.type, { notes, configured: true, holders: [] });
  for (const [setting, variable] of Object.entries(before.environment)) {
    const successor = own(after.environment, setting);
    if (successor === variable) continue;
    notes.at(setting).breaks(
      "environment",
      `is no longer read from ${variable}${successor ? `, but ${successor}` : ""}`,
    );
  }
  const [from, to] = [before, after].map(({ api }) => JSON.stringify(serverOf(api.server)));
  if (before.api.server && from !== to) notes.breaks("default", `changed its default server from ${from} to ${to}`);
  compareCredentials(before, after, notes);
}

function serverOf(server: Model["api"]["server"]): string | null {
  return server?.url.replace(/\{(.*?)\}/g, (whole, name: string) => own(server.variables, name)?.default ?? whole)
    .replace(/\/$/, "") ?? null;
}
