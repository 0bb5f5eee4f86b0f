/** Detached OpenPGP signatures that the Terraform Registry accepts. */
import type { Config, LiteralDataPacket, PrivateKey, Subkey } from "openpgp";
import { messageOf } from "../../base/error.ts";
import { InputError } from "../../model/diagnostic.ts";

/** The variable that holds the key's passphrase. */
export const PASSPHRASE_VARIABLE = "SPECFORM_SIGNING_PASSPHRASE";

/** A key that is known to sign. */
export interface Signer {
  /** The primary key's id, as the Registry shows it. */
  keyId: string;
  /** The binary signature of `data`. The same data gives the same bytes. */
  sign(data: Uint8Array): Promise<Uint8Array>;
}

/** A key as the user gave it. */
export interface KeySource {
  armored: string;
  /** The file or variable that it came from, for errors. */
  origin: string;
  passphrase?: string;
  /** The text of `SOURCE_DATE_EPOCH`. */
  epoch?: string;
}

type OpenPgp = typeof import("openpgp");

/** The method of a signature packet that the package's types leave out. */
interface Signing {
  sign(
    key: Subkey["keyPacket"] | PrivateKey["keyPacket"],
    data: LiteralDataPacket,
    date: Date,
    detached: true,
    config: Config,
  ): Promise<void>;
}

const NEW_KEY = "Make an RSA key: gpg --quick-generate-key 'NAME <EMAIL>' rsa4096 sign never.";

/** Verifiers refuse a signature that is older than its key or lies in the future. */
function signingTime(epoch: string | undefined, created: Date): Date {
  if (!epoch) return created;
  const time = Number(epoch) * 1000;
  if (!/^\d+$/.test(epoch) || time > Date.now()) {
    throw new InputError(`SOURCE_DATE_EPOCH must be a past time in seconds since 1970, not ${JSON.stringify(epoch)}.`);
  }
  return new Date(Math.max(time, created.getTime()));
}

function typeFault({ keyPacket }: PrivateKey | Subkey): string | undefined {
  const { algorithm } = keyPacket.getAlgorithmInfo();
  if (algorithm === "dsa") return "A DSA key signs differently each time, so its releases cannot be reproduced.";
  if (!algorithm.startsWith("rsa")) {
    return `The Terraform Registry refuses elliptic-curve keys, and this is ${algorithm}.`;
  }
  if (keyPacket.version !== 4) {
    return `The key has OpenPGP version ${keyPacket.version}, and a release needs version 4.`;
  }
}

/** An error about the key. It holds nothing of the key or its passphrase. */
function keyError({ origin }: KeySource, message: string, fix?: string): InputError {
  return new InputError(message, { place: { file: origin }, fix });
}

function checkType(key: PrivateKey | Subkey, source: KeySource): void {
  const fault = typeFault(key);
  if (fault) throw keyError(source, fault, NEW_KEY);
}

async function readKey(pgp: OpenPgp, source: KeySource): Promise<PrivateKey> {
  const fix = "Give the output of gpg --armor --export-secret-keys KEY_ID.";
  const keys = await pgp.readPrivateKeys({ armoredKeys: source.armored }).catch(() => {
    throw keyError(source, "This is not an armored OpenPGP private key.", fix);
  });
  if (keys.length > 1) {
    throw keyError(source, `There are ${keys.length} keys here, and a release is signed by one.`, fix);
  }
  checkType(keys[0], source);
  return keys[0];
}

async function unlocked(pgp: OpenPgp, key: PrivateKey, source: KeySource): Promise<PrivateKey> {
  const isLocked = key.getKeys().some(({ keyPacket }) => "isEncrypted" in keyPacket && keyPacket.isEncrypted);
  if (!isLocked) return key;
  const { passphrase } = source;
  if (!passphrase) throw keyError(source, "The key has a passphrase.", `Set ${PASSPHRASE_VARIABLE}.`);
  return await pgp.decryptKey({ privateKey: key, passphrase }).catch(() => {
    throw keyError(source, `${PASSPHRASE_VARIABLE} does not unlock the key.`);
  });
}

/** `pgp.sign` would judge the key as of `date`, when a key whose expiry was since extended had no self-signature. */
async function signDetached(pgp: OpenPgp, key: PrivateKey | Subkey, date: Date, data: Uint8Array): Promise<Uint8Array> {
  const [literal] = (await pgp.createMessage({ binary: data })).packets;
  const packet = Object.assign(new pgp.SignaturePacket(), {
    signatureType: pgp.enums.signature.binary,
    publicKeyAlgorithm: key.keyPacket.algorithm,
    hashAlgorithm: pgp.enums.hash.sha256,
  });
  const config = { ...pgp.config, nonDeterministicSignaturesViaNotation: false };
  const detached = true;
  await (packet as unknown as Signing).sign(key.keyPacket, literal as LiteralDataPacket, date, detached, config);
  const packets = new pgp.PacketList<typeof packet>();
  packets.push(packet);
  return packets.write() as Uint8Array;
}

/** Reads, checks and unlocks a key. Throws an `InputError`, which holds nothing of the key or its passphrase. */
export async function loadSigner(source: KeySource): Promise<Signer> {
  const pgp = await import("openpgp");
  const key = await unlocked(pgp, await readKey(pgp, source), source);
  const cannotSign = (error: unknown): never => {
    throw keyError(source, `The key cannot sign: ${messageOf(error)}.`);
  };
  const signingKey = await key.getSigningKey().catch(cannotSign) as PrivateKey | Subkey;
  checkType(signingKey, source);
  const date = signingTime(source.epoch, signingKey.getCreationTime());
  const sign = (data: Uint8Array): Promise<Uint8Array> => signDetached(pgp, signingKey, date, data);
  // A key that lives on a smart card exports without its secret, which shows only in use.
  await sign(new Uint8Array(1)).catch(cannotSign);
  return { keyId: key.getKeyID().toHex().toUpperCase(), sign };
}
