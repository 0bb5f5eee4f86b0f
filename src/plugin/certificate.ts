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

/** One DER element of up to 65,535 bytes. */
function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Uint8Array.of(tag, ...length), body]);
}

const sequence = (...parts: Uint8Array[]): Buffer => der(0x30, ...parts);
const oid = (hex: string): Buffer => der(0x06, Buffer.from(hex, "hex"));
const extension = (id: string, value: Uint8Array): Buffer => sequence(oid(id), der(0x04, value));

const ECDSA_WITH_SHA256 = "2a8648ce3d040302";
const COMMON_NAME = "550403";
const SUBJECT_ALT_NAME = "551d11";

/** A new P-256 identity for `localhost`, the name that go-plugin checks. It lives only in memory and never expires. */
export function createIdentity(): Identity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const host = Buffer.from("localhost");
  const algorithm = sequence(oid(ECDSA_WITH_SHA256));
  const name = sequence(der(0x31, sequence(oid(COMMON_NAME), der(0x0c, host))));
  const version3 = der(0xa0, der(0x02, Uint8Array.of(2)));
  // The leading byte keeps the number positive and its encoding minimal.
  const serial = der(0x02, Uint8Array.of(1), randomBytes(15));
  const validity = sequence(der(0x17, Buffer.from("700101000000Z")), der(0x18, Buffer.from("99991231235959Z")));
  const extensions = der(0xa3, sequence(extension(SUBJECT_ALT_NAME, sequence(der(0x82, host)))));
  const subjectKey = publicKey.export({ type: "spki", format: "der" });
  const signed = sequence(version3, serial, algorithm, name, validity, name, subjectKey, extensions);
  const signature = der(0x03, Uint8Array.of(0), sign("sha256", signed, privateKey));
  const base64 = sequence(signed, algorithm, signature).toString("base64");
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    cert: `-----BEGIN CERTIFICATE-----\n${base64.replace(/.{1,64}/g, "$&\n")}-----END CERTIFICATE-----\n`,
    base64,
  };
}
