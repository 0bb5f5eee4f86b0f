/** Digest authentication, by the examples of its RFCs. */
import assert from "node:assert/strict";
import { digestAuthorization, digestChallengeIn } from "../../../src/api/auth/digest.ts";

const request = { method: "GET", url: new URL("http://a.test/dir/index.html") };
const answer = (header: string, { username = "Mufasa", password = "Circle of Life", cnonce = "c", body = "" } = {}) =>
  digestAuthorization(digestChallengeIn(header)!, { username, password }, { ...request, body }, { count: 1, cnonce });

Deno.test("digest: the examples of RFC 7616 and RFC 2617", () => {
  const offer = (algorithm: string) =>
    `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, ` +
    'nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"';
  const cnonce = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ";
  assert.match(answer(offer("MD5"), { cnonce }), /response="8ca523f5e9506fed4657c9700eebdbec"/);
  assert.match(
    answer(`${offer("SHA-1")}, ${offer("SHA-256")}, ${offer("MD5")}`, { cnonce }),
    /response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"/,
  );
  const older = 'Digest realm="testrealm@host.com", qop="auth,auth-int", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"';
  assert.match(answer(older, { password: "Circle Of Life", cnonce: "0a4f113b" }), /"6629fae49393a05397450978507c4ef1"/);
});

Deno.test("digest: what a challenge asks for is in the answer", () => {
  assert.doesNotMatch(answer("Digest nonce=n"), /qop|nc=|cnonce/);
  assert.match(answer('Digest realm="a \\"b\\"", nonce=n'), /realm="a \\"b\\""/);
  assert.match(answer("Digest nonce=n", { username: "Jä'" }), /^Digest username\*=UTF-8''J%C3%A4%27,/);
  assert.match(answer("Digest nonce=n, userhash=true, algorithm=SHA-512-256-sess"), /username="\w{64}", userhash=true/);
  assert.notEqual(answer("Digest nonce=n, qop=auth-int", { body: "a" }), answer("Digest nonce=n, qop=auth-int"));
});

Deno.test("digest: challenges that cannot be answered", () => {
  const headers = [
    "",
    'Basic realm="Digest nonce=n"',
    "Digest realm=r",
    "Digest nonce=n, qop=auth-conf",
    "Other nonce=n",
  ];
  for (const header of headers) assert.equal(digestChallengeIn(header), undefined, header);
});
