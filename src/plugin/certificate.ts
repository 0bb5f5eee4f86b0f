/** The throwaway certificate of AutoMTLS. */
import { Buffer } from "node:buffer";
import { generateKeyPairSync, randomBytes, sign } from "node:crypto";

/** A private key and its self-signed certificate. */
export interface Identity {
  /** PEM. */
  key: string;
  /** PEM. */
  cert: string;
  /** The certificate as base64 DER. */
  base64: string;
}

/** The DER tags that a certificate needs. The last three have their meaning only at their place in X.509. */
const Tag = {
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  objectIdentifier: 0x06,
  utf8String: 0x0c,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  set: 0x31,
  dnsName: 0x82,
  version: 0xa0,
  extensions: 0xa3,
};

/** Object identifiers, already encoded, in hex. */
const ECDSA_WITH_SHA256 = "2a8648ce3d040302";
const COMMON_NAME = "550403";
const SUBJECT_ALT_NAME = "551d11";

/** X.509 counts its versions from zero. */
const VERSION_3 = 2;

const SERIAL_RANDOM_BYTES = 15;

/** A length of up to 65,535. From 128 on, a first byte of 0x80 + n says that n bytes follow. */
function derLength(size: number): number[] {
  if (size < 0x80) return [size];
  if (size < 0x100) return [0x81, size];
  return [0x82, size >> 8, size & 0xff];
}

function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Uint8Array.of(tag, ...derLength(body.length)), body]);
}

const sequence = (...parts: Uint8Array[]): Buffer => der(Tag.sequence, ...parts);
const oid = (hex: string): Buffer => der(Tag.objectIdentifier, Buffer.from(hex, "hex"));

/** The part of a self-signed certificate that is signed: `TBSCertificate` in RFC 5280. */
function certificateBody(hostName: string, publicKey: Uint8Array, algorithm: Uint8Array): Buffer {
  const host = Buffer.from(hostName);
  const version = der(Tag.version, der(Tag.integer, Uint8Array.of(VERSION_3)));
  // The leading byte keeps the number positive and its encoding minimal.
  const serial = der(Tag.integer, Uint8Array.of(1), randomBytes(SERIAL_RANDOM_BYTES));
  const subject = sequence(der(Tag.set, sequence(oid(COMMON_NAME), der(Tag.utf8String, host))));
  const issuer = subject;
  const notBefore = der(Tag.utcTime, Buffer.from("700101000000Z"));
  const notAfter = der(Tag.generalizedTime, Buffer.from("99991231235959Z"));
  const altName = sequence(oid(SUBJECT_ALT_NAME), der(Tag.octetString, sequence(der(Tag.dnsName, host))));
  const extensions = der(Tag.extensions, sequence(altName));
  return sequence(version, serial, algorithm, issuer, sequence(notBefore, notAfter), subject, publicKey, extensions);
}

/** A new P-256 identity for `localhost`, the name that go-plugin checks. It lives only in memory and never expires. */
export function createIdentity(): Identity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const algorithm = sequence(oid(ECDSA_WITH_SHA256));
  const body = certificateBody("localhost", publicKey.export({ type: "spki", format: "der" }), algorithm);
  const unusedBits = Uint8Array.of(0);
  const signature = der(Tag.bitString, unusedBits, sign("sha256", body, privateKey));
  const base64 = sequence(body, algorithm, signature).toString("base64");
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    cert: `-----BEGIN CERTIFICATE-----\n${base64.replace(/.{1,64}/g, "$&\n")}-----END CERTIFICATE-----\n`,
    base64,
  };
}
