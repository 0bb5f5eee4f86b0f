/**
 * Terraform's private state: what the provider stores of an instance besides its attributes. It holds no secret.
 *
 * Users' state files hold this JSON, so the names of its members and the digests in it must stay as they are.
 */
import { isJsonObject, type Json, own, tryParseJson } from "../../base/json.ts";
import { type CollectionType, isCollection, isScalar, type Type } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isValueObject, member, type Path, type Value } from "../../model/value.ts";
import { digest } from "../compare/fingerprint.ts";

/** Raise it, and migrate in {@link readPrivate}, whenever the meaning of a member changes. */
const VERSION = 1;

/** The {@link Notes.echo} that matches whatever a response holds. */
export const ANY_ECHO = "*";

/** The {@link Notes.answer} that any hash or ciphertext matches, as for a server that gives a new one at each read. */
export const ANY_ANSWER = "*";

/** The key that the elements of a secret set share for their notes, since their digests must not be stored. */
export const ANY_ELEMENT = "*";

/** Notes on one value. The tree has the form of the state. */
export interface Notes {
  /** It was configured at the last apply. */
  set?: 1;
  /** The digest of what responses hold for this value, where state spells it otherwise. To read it is no drift. */
  echo?: string;
  /** The digest of a configured value that was removed, so that its return is not taken for an echo. */
  cleared?: string;
  /** A write came back with this list in another order. */
  unordered?: 1;
  /** The last write changed only its order or its spelling, and so was read back. The next refresh drops the note. */
  repaired?: 1;
  /** Responses have had values in the elements of this set or unordered list that state does not have. */
  extended?: 1;
  /** How to know the hash or ciphertext that responses hold for this secret. See `secrets/answers.ts`. */
  answer?: string;
  /** State no longer has the secret that `answer` is about, so a write that restores it gets that answer again. */
  drifted?: 1;
  /** The `answer` from before the last write changed the secret. The next refresh drops the note. */
  formerAnswer?: string;
  /** Only between the two reads of a refresh: the check of another answer, which the second read may repeat. */
  recheck?: string;
  /** A refresh found this configured secret in clear, so another answer to a write is no hash of it. */
  inClear?: 1;
  /** Responses left this value out after it was written: `new` until the next refresh, then `read`. */
  withheld?: "new" | "read";
  /** Whether responses had this list before the last write. It goes once a response has the list again. */
  wasReturned?: boolean;
  /** The keys of this map that the server has in another Unicode normal form than state, as it spells them. */
  spellings?: string[];
  /** Only until the first response under a new edition. See `uncompared.ts`. */
  uncompared?: Uncompared;
  /** Only at the root: the secrets that the server shows it has, and state lacks. See `secrets/unseen.ts`. */
  unseen?: UnseenSecret[];
  /** By attribute name, map key, list index, or the digest of a set's element. */
  in?: Record<string, Notes>;
  /** Only as stored: the notes on the entries of a sensitive map, in the order of their keys. See `stored_notes.ts`. */
  entries?: (Notes | null)[];
}

/** The digests of a string or a list that no response has been compared with yet. */
export interface Uncompared {
  exact?: string;
  /** In any spelling of a string, or any order of a list. */
  loose?: string;
  /** The attributes of a list's elements that the digests cover. */
  by?: string[];
}

/** The note on a secret that the server has and state lacks. It says only where it is. */
export interface UnseenSecret {
  path: Path;
  /**
   * - `found`: by a refresh.
   * - `spared`: it was there after a write that left it out, so the server keeps it, issues it, or always shows a mask.
   * - `cleared`: the mask has stood there since an update removed the secret, so there is nothing to lose.
   */
  origin: "found" | "spared" | "cleared";
}

/** Which secret attributes have a value in state, so that a rename can be noticed. It holds no values. */
export interface HeldSecrets {
  /** Dotted, without indexes or keys. */
  names: string[];
  /** How many secret attributes the schema had, with or without a value. */
  of: number;
  /** The schema's version. */
  version: number;
}

/** What a request has for a value that was removed. */
export type Form = "nothing" | "null" | "empty";

/** How the server was found to take one place in the body of an update. */
export interface Dialect {
  /** It merges the value into its own, rather than replace that. */
  merges?: boolean;
  /** What makes it drop the value of this field. */
  clearedBy?: Form;
}

/** By operation and wire names, such as `PATCH /things/{id}#/config/labels`. No map key is among them. */
export type Dialects = Record<string, Dialect>;

/** The private state of an instance. */
export interface PrivateState {
  notes?: Notes;
  /** The object was imported: `new` until its first refresh, then `read`. */
  imported?: "new" | "read";
  /** The server's own spelling of each key that state spells otherwise, by key name. */
  addresses?: Record<string, Json>;
  /** What is sent for each key whose attribute holds something else, by key name. See `steps/located_keys.ts`. */
  located?: Record<string, string>;
  secrets?: HeldSecrets;
  /** The entity tag that each read last gave, by its path. See `steps/held.ts`. */
  tags?: Record<string, string>;
  dialects?: Dialects;
  /** The edition whose attributes the notes are about; 1 when absent. */
  edition?: number;
  /** It was saved under an earlier edition, and no read of this one has found the object yet. */
  unconfirmed?: true;
  /** It was planned while the server's address was unknown, and no read has recognised the object since. */
  serverUnknown?: true;
  /** Only in a plan: the update changes state and calls nothing. */
  recordOnly?: true;
}

/** What is read of stored private state. Anything else in it is dropped. */
const MEMBERS: (keyof PrivateState)[] = [
  "notes",
  "imported",
  "addresses",
  "located",
  "secrets",
  "tags",
  "dialects",
  "edition",
  "unconfirmed",
  "serverUnknown",
  "recordOnly",
];

/** Private state that was written by a later release. */
export class NewerPrivateStateError extends InputError {
  override name = "NewerPrivateStateError";
}

/** Reads private state. That of another provider, such as one this one replaces, counts as none. */
export function readPrivate(bytes: Uint8Array): PrivateState {
  if (bytes.length === 0) return {};
  const stored = tryParseJson(new TextDecoder().decode(bytes));
  if (!isJsonObject(stored) || typeof stored.specform !== "number") return {};
  if (stored.specform > VERSION) {
    throw new NewerPrivateStateError(
      "This resource was last written by a newer release of the provider. Upgrade to it.",
    );
  }
  return Object.fromEntries(MEMBERS.map((name) => [name, stored[name]])) as PrivateState;
}

/** The bytes that Terraform stores for `privateState`. `specform` marks them as ours, and gives the version. */
export function writePrivate(privateState: PrivateState): Uint8Array {
  return new TextEncoder().encode(JSON.stringify({ specform: VERSION, ...privateState }));
}

/** The notes on the attribute or map entry `key`. */
export function notesOn(notes: Notes | undefined, key: string): Notes | undefined {
  return own(notes?.in, key);
}

/** The key of an element's notes. Terraform reorders sets, so their elements go by content. */
export function elementKey(type: CollectionType, element: Value, index: number): string {
  return type.kind === "set" ? storableDigest(type.element, element) : String(index);
}

/** The digest of `value` as a note may hold it: without the secrets in its maps either. */
export function storableDigest(type: Type, value: unknown): string {
  return digest(type, withoutSecretEntries(value as Value, type));
}

/** `value` with null for each map entry whose key sounds secret. A digest skips only the secrets that have attributes. */
function withoutSecretEntries(value: Value, type: Type): Value {
  if (isScalar(type)) return value;
  if (Array.isArray(value) && isCollection(type)) return value.map((item) => withoutSecretEntries(item, type.element));
  if (!isValueObject(value)) return value;
  if (type.kind === "object") {
    const parts = type.attributes.map(({ name, type }) => [name, withoutSecretEntries(member(value, name), type)]);
    return Object.fromEntries(parts);
  }
  const entries = Object.entries(value)
    .map(([key, entry]) => [key, soundsSecret(key) ? null : withoutSecretEntries(entry, type.element)]);
  return Object.fromEntries(entries);
}
