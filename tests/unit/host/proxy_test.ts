/** Which proxy the environment gives a URL. Nothing here opens a connection. */
import assert from "node:assert/strict";
import { proxyFor } from "../../../src/host/network/proxy.ts";

const GATE = "http://gate.test:3128/";

const exemptions: [noProxy: string, url: string, isDirect: boolean][] = [
  ["", "http://localhost:8080", true],
  ["", "https://127.8.9.1", true],
  ["", "http://[::1]:8080", true],
  ["", "http://[::ffff:127.0.0.1]", true],
  ["", "http://api.test", false],
  ["*", "http://api.test", true],
  ["a.test, * ", "http://192.0.2.1", true],
  ["api.test", "http://api.test:81", true],
  ["API.test", "http://eu.api.test", true],
  ["api.test", "http://myapi.test", false],
  [".api.test", "http://api.test", false],
  [".api.test", "http://eu.api.test", true],
  ["*.api.test", "http://eu.api.test", true],
  ["*.api.test", "http://api.test", false],
  ["api.test:8443", "https://api.test:8443", true],
  ["api.test:8443", "https://api.test", false],
  ["api.test:443", "https://api.test", true],
  ["api.test:443", "http://api.test", false],
  ["bücher.test", "http://bücher.test", true],
  ["192.0.2.1", "http://192.0.2.1:81", true],
  ["192.0.2.1:81", "http://192.0.2.1:81", true],
  ["192.0.2.1:81", "http://192.0.2.1", false],
  ["2.1", "http://192.0.2.1", false],
  ["192.0.2.9/24", "http://192.0.2.200", true],
  ["192.0.2.0/25", "http://192.0.2.200", false],
  ["2001:db8:0::1", "http://[2001:db8::1]", true],
  ["[2001:db8::1]:81", "http://[2001:db8::1]:81", true],
  ["[2001:db8::1]:81", "http://[2001:db8::1]", false],
  ["2001:db8::/32", "http://[2001:db8:1::1]", true],
  ["192.0.2.0/99,192.0.2.0/,:80,,.", "http://192.0.2.1", false],
  [":80,,.", "http://api.test.", false],
];

Deno.test("NO_PROXY and loopback follow Go's rules", () => {
  for (const [NO_PROXY, url, isDirect] of exemptions) {
    const proxy = proxyFor(new URL(url), { HTTP_PROXY: GATE, HTTPS_PROXY: GATE, NO_PROXY });
    assert.equal(proxy, isDirect ? undefined : GATE, `${url} with NO_PROXY=${NO_PROXY}`);
  }
});

Deno.test("each scheme has its variable, in either case, with or without a scheme of its own", () => {
  const secure = new URL("https://api.test");
  assert.equal(proxyFor(secure, { HTTP_PROXY: GATE }), undefined);
  assert.equal(proxyFor(secure, { https_proxy: "gate.test:3128" }), GATE);
  assert.equal(proxyFor(secure, { HTTPS_PROXY: GATE, https_proxy: "other.test", ALL_PROXY: "other.test" }), GATE);
  assert.equal(proxyFor(secure, { HTTPS_PROXY: GATE, no_proxy: "test" }), undefined);
  assert.equal(proxyFor(secure, { all_proxy: "socks5://gate.test:1080" }), "socks5://gate.test:1080");
  assert.equal(proxyFor(secure, { all_proxy: "socks://gate.test:1080/" }), undefined);
  assert.throws(() => proxyFor(secure, { HTTPS_PROXY: "ftp://me:hush@gate.test" }), /^(?!.*hush).*HTTPS_PROXY is not/);
});
