/**
 * Trusts a server whose certificate is itself among the trusted ones. `fetch` does not when the certificate is marked
 * as an authority or lists no host, as one from plain `openssl req -x509` is, nor when an unknown authority signed it.
 */
import { Buffer } from "node:buffer";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { untrustedError } from "./deno_errors.ts";

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g;

/** In DER, as hex: the certificate's sequence, that of its signed part, and then the field that says version 3. */
const VERSION_3 = /^(30(81..|82....|83......)){2}a003020102/;

function isAmong(der: Buffer, trusted: string[]): boolean {
  const blocks = [...trusted.join("\n").matchAll(PEM_CERTIFICATE)];
  return blocks.some(([, base64]) => der.equals(Buffer.from(base64, "base64")));
}

/** Why `certificate` does not prove that the server is `host`; `undefined` when it does. */
export function exactMatchError(certificate: PeerCertificate, host: string, trusted: string[]): Error | undefined {
  const der = Buffer.from(certificate.raw ?? []);
  // For an older version, Deno's `node:tls` does not make the server prove that it has the key.
  if (!VERSION_3.test(der.toString("hex"))) return untrustedError("UnsupportedCertVersion");
  if (!isAmong(der, trusted)) return untrustedError("UnknownIssuer");
  if (Date.now() < Date.parse(certificate.valid_from)) return untrustedError("NotValidYet");
  if (!(Date.now() <= Date.parse(certificate.valid_to))) return untrustedError("Expired");
  // It names no host to compare. Whoever has its key could sign a trusted certificate for any host anyway.
  if (!certificate.subjectaltname) return undefined;
  if (!checkServerIdentity(host, certificate)) return undefined;
  return untrustedError(`certificate not valid for name "${host}", but for ${certificate.subjectaltname}`);
}
