/** Chooses a proxy from the environment by the rules of Go's `net/http`, which Terraform and other providers follow. */
import { BlockList, isIP } from "node:net";
import { unusableError } from "./deno_errors.ts";
import { bareHost, portOf } from "./exchange.ts";

const PROXY_SCHEMES = ["http:", "https:", "socks5:", "socks5h:"];

const LOOPBACK = ["127.0.0.0/8", "::1"];

/** Variables by name. */
export type Environment = Record<string, string | undefined>;

function variable(environment: Environment, name: string): string | undefined {
  return environment[name] || environment[name.toLowerCase()] || undefined;
}

function familyOf(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 4 ? "ipv4" : "ipv6";
}

/** Whether `host` is in `range`, which is one address or is in CIDR notation. */
function isInRange(host: string, range: string): boolean {
  const [start, prefix] = range.split("/");
  if (!isIP(host) || !isIP(start)) return false;
  const family = familyOf(start);
  const allBits = family === "ipv4" ? 32 : 128;
  if (prefix !== undefined && !/^\d+$/.test(prefix)) return false;
  const bits = Number(prefix ?? allBits);
  if (bits > allBits) return false;
  const list = new BlockList();
  list.addSubnet(start, bits, family);
  return list.check(host, familyOf(host));
}

/** `example.com` covers that name and those below it. `.example.com` and `*.example.com` cover only those below. */
function isInDomain(host: string, domain: string): boolean {
  const name = domain.replace(/^\*?\./, "");
  // The host of a URL is in Punycode.
  const ascii = /^[ -~]*$/.test(name) ? name : URL.parse(`http://${name}`)?.hostname;
  if (!ascii) return false;
  if (host.endsWith(`.${ascii}`)) return true;
  return name === domain && host === ascii;
}

/** Whether one entry of `NO_PROXY` covers `url`. An entry that makes no sense covers nothing. */
function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const withPort = /^\[(.+)\](?::(\d*))?$/.exec(entry) ?? /^([^:]+):(\d*)$/.exec(entry);
  const [name, port] = withPort ? withPort.slice(1) : [entry];
  if (port && port !== portOf(url)) return false;
  const host = bareHost(url);
  return isIP(host) ? isInRange(host, name) : isInDomain(host, name);
}

function isExempt(url: URL, environment: Environment): boolean {
  const host = bareHost(url);
  // A proxy would take these for itself.
  if (host === "localhost" || LOOPBACK.some((range) => isInRange(host, range))) return true;
  const entries = (variable(environment, "NO_PROXY") ?? "").toLowerCase().split(",");
  return entries.some((entry) => covers(entry.trim(), url));
}

/** `undefined` when `value` names no proxy that can be used. */
function proxyUrl(value: string): string | undefined {
  const proxy = URL.parse(value.includes("://") ? value : `http://${value}`);
  return proxy && PROXY_SCHEMES.includes(proxy.protocol) ? proxy.href : undefined;
}

/**
 * The URL of the proxy that `environment` names for `url`; `undefined` for a direct connection. Throws when the
 * variable of its scheme names no proxy, and does not quote it, since it may hold a password.
 *
 * @example
 * proxyFor(new URL("https://api.example"), { HTTPS_PROXY: "gate:3128" }) // "http://gate:3128/"
 */
export function proxyFor(url: URL, environment: Environment): string | undefined {
  if (isExempt(url, environment)) return undefined;
  const name = url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const value = variable(environment, name);
  // Go does not know ALL_PROXY, but curl and Deno do, and a request should not slip past a proxy that the user set.
  // Desktops fill it with `socks://` for other programs, so a value of no use here is no error.
  if (!value) return proxyUrl(variable(environment, "ALL_PROXY") ?? "");
  const proxy = proxyUrl(value);
  if (!proxy) throw unusableError(`${name} is not the address of an http, https or socks5 proxy`);
  return proxy;
}
