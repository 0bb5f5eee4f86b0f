/** Compares the provider's own name, settings and credentials. */
import { own } from "../../base/json.ts";
import type { Model } from "../../model/model.ts";
import { isConfigured, waysToConfigure } from "../../model/security.ts";
import { compareTypes } from "./attributes.ts";
import type { ChangeLog } from "./change.ts";

type Scheme = Model["api"]["schemes"][string];

/** The schemes that the provider refuses to be configured without. Where there is a choice, it demands none. */
function demandedSchemes({ api: { rootSecurity = [], schemes } }: Model): Scheme[] {
  if (rootSecurity.length !== 1) return [];
  return rootSecurity[0].flatMap((name) => own(schemes, name) ?? []);
}

/** Whether every provider block that configures `old` also configures `next`. */
function alsoConfigures(old: Scheme, next: Scheme): boolean {
  return waysToConfigure(old).every((way) => isConfigured(next, (setting) => way.includes(setting)));
}

function compareCredentials(before: Model, after: Model, log: ChangeLog): void {
  const oldSchemes = demandedSchemes(before);
  for (const scheme of demandedSchemes(after)) {
    if (oldSchemes.some((old) => alsoConfigures(old, scheme))) continue;
    const ways = waysToConfigure(scheme).map((way) => way.join(" and "));
    if (ways.length > 0) log.breaks("required", `now needs credentials in ${ways.join(", or ")}`);
  }
}

function addressOf({ namespace, name }: Model): string {
  return namespace ? `${namespace}/${name}` : name;
}

function compareAddresses(before: Model, after: Model, log: ChangeLog): void {
  const [old, next] = [addressOf(before), addressOf(after)];
  if (old.toLowerCase() !== next.toLowerCase()) log.breaks("address", `moved from ${old} to ${next}`);
}

function compareEnvironments(before: Model, after: Model, log: ChangeLog): void {
  for (const [setting, variable] of Object.entries(before.environment)) {
    const successor = own(after.environment, setting);
    if (successor === variable) continue;
    const instead = successor ? `, but ${successor}` : "";
    log.at(setting).breaks("environment", `is no longer read from ${variable}${instead}`);
  }
}

/** The URL that calls go to when the provider block names none. */
function defaultServer({ api: { server } }: Model): string | null {
  if (!server) return null;
  const url = server.url.replace(/\{(.*?)\}/g, (whole, name: string) => own(server.variables, name)?.default ?? whole);
  return url.replace(/\/$/, "");
}

function compareServers(before: Model, after: Model, log: ChangeLog): void {
  const [old, next] = [defaultServer(before), defaultServer(after)];
  // Without a default, every configuration already names its server.
  if (old === null || old === next) return;
  log.breaks("default", `changed its default server from ${JSON.stringify(old)} to ${JSON.stringify(next)}`);
}

/** Logs the changes that bear on `required_providers`, the provider block and the environment. */
export function compareProviders(before: Model, after: Model, log: ChangeLog): void {
  compareAddresses(before, after, log);
  compareTypes(before.provider.type, after.provider.type, { log, configured: true, holders: [] });
  compareEnvironments(before, after, log);
  compareServers(before, after, log);
  compareCredentials(before, after, log);
}
