/**
 * Answers: the hash or ciphertext that an API returns for a secret. A note lets a refresh know the answer again.
 *
 * Private state may hold no digest of a secret, and a digest of an answer can amount to one. So:
 * - An answer that anyone could work out from the secret, such as its base64 or SHA-256, gets no check at all. A
 *   refresh works it out again from the secret in state.
 * - Any other gets a check of 12 bits. One wrong guess in 4,096 passes it, so it cannot confirm a guess even if the
 *   server uses no salt. The price is that one change in 4,096 goes unseen.
 * - A write-only secret is in no state, and gets no note.
 */
import { Buffer } from "node:buffer";
import process from "node:process";
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { soundsSecret } from "../../model/secret.ts";
import { digest } from "../compare/fingerprint.ts";
import { areSameJson } from "../compare/json_equivalence.ts";
import { ANY_ANSWER } from "../state/private_state.ts";

/** A secret, and the other text that a response has in its place. */
export interface Answer {
  secret: string;
  text: string;
}

/** Starts the note on an answer that can be worked out. The length of the text around the secret's part follows. */
const DERIVED = "=";
/** Stands between the notes on the secrets of one JSON text. */
const NEXT_SECRET = " ";
/** Stands between the notes of the elements of a secret set, which share one. */
const NEXT_ELEMENT = "|";

const CHECK_VALUES = 2 ** 12;
const UNSALTED_HASHES = ["md5", "sha1", "sha256", "sha512"];
/** So many characters do not turn up in an answer by chance. Servers also cut hashes short, but not shorter. */
const TELLING_LENGTH = 8;

function encodingsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  // Without padding, which base64url lacks and which is then no part of the text around.
  const encoded = (["base64", "base64url", "hex"] as const).map((name) => bytes.toString(name).replace(/=+$/, ""));
  return [secret, encodeURIComponent(secret.toWellFormed()), ...encoded];
}

function hashesOf(secret: string): string[] {
  // Loaded here, since few providers need it and every start would pay for it.
  const { createHash } = process.getBuiltinModule("node:crypto");
  return UNSALTED_HASHES.flatMap((algorithm) => {
    const hash = createHash(algorithm).update(secret).digest();
    return (["hex", "base64", "base64url"] as const).map((name) => hash.toString(name).slice(0, TELLING_LENGTH));
  });
}

function contains(text: string, part: string): boolean {
  if (part.length >= TELLING_LENGTH) return text.includes(part);
  return new RegExp(`(?<![a-z\\d])${RegExp.escape(part)}(?![a-z\\d])`).test(text);
}

/** How much of the answer is not the secret, encoded or hashed; `undefined` when it holds no such form of it. */
function lengthAroundSecret({ secret, text }: Answer): number | undefined {
  const answer = text.toLowerCase().replace(/=+$/, "");
  const forms = [...encodingsOf(secret), ...hashesOf(secret)].map((form) => form.toLowerCase().replace(/=+$/, ""));
  const found = forms.find((form) => form !== "" && contains(answer, form));
  return found === undefined ? undefined : answer.length - found.length;
}

/** Whether each of `answers` is an encoding or an unsalted hash of its secret. */
export function areDerived(answers: Answer[]): boolean {
  return answers.every((answer) => lengthAroundSecret(answer) !== undefined);
}

/** Text such as `default` or `server-made`, as no hash or cipher gives. */
const PLAIN_WORDS = /^(?:[A-Z]?[a-z]+|[A-Z]+)(?:[ _-](?:[A-Z]?[a-z]+|[A-Z]+))*$/;
/** Words that stand for the secret, rather than being another one. */
const STANDS_FOR_SECRET = /hash|crypt|^(set|stored|configured|present)$/i;
/** As much in one piece as the shortest hashes have. A placeholder such as `$encrypted$` has less. */
const HASH_RUN = /[A-Za-z\d+/]{12}/;

/** Whether the server has plainly stored something else: a part of the secret, or other words. */
export function isAnotherSecret(answer: Answer): boolean {
  const { secret, text } = answer;
  if (lengthAroundSecret(answer) !== undefined) return false;
  if (secret.includes(text)) return true;
  return PLAIN_WORDS.test(text) && !STANDS_FOR_SECRET.test(text);
}

/** Whether `answers` are hashes or ciphertexts, which differ for another secret. A placeholder does not. */
export function followTheSecret(answers: Answer[]): boolean {
  return answers.every((answer) => HASH_RUN.test(answer.text) && lengthAroundSecret(answer) === undefined);
}

/** The 12-bit check of what the server answered. */
export function checkOf(answers: Answer[]): string {
  const [hash] = digest({ kind: "string" }, answers.map(({ text }) => text).join(NEXT_SECRET)).split(".");
  return String(parseInt(hash, 36) % CHECK_VALUES);
}

/**
 * The note by which `answers` are known again.
 *
 * @example
 * ```ts
 * answerNote([{ secret: "hunter2", text: "b64:aHVudGVyMg==" }]); // "=4", as for any other secret
 * ```
 */
export function answerNote(answers: Answer[]): string {
  const notes = answers.map((answer) => {
    const around = lengthAroundSecret(answer);
    return around === undefined ? checkOf([answer]) : DERIVED + around;
  });
  return notes.join(NEXT_SECRET);
}

/** Whether `note` is that of `answers`. */
export function matchesNote(note: string, answers: Answer[]): boolean {
  return includesNote(note, ANY_ANSWER) || includesNote(note, answerNote(answers));
}

/** Whether `note` is `one`, or was made from it by {@link eitherNote}. */
export function includesNote(note: string, one: string): boolean {
  return note.split(NEXT_ELEMENT).includes(one);
}

/** Whether every answer behind `note` could be worked out from its secret. */
export function isNoteOfDerived(note: string): boolean {
  return note.split(NEXT_ELEMENT).flatMap((one) => one.split(NEXT_SECRET)).every((one) => one.startsWith(DERIVED));
}

/** One note that matches what either of two does. */
export function eitherNote(a: string | undefined, b: string | undefined): string | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  const alternatives = new Set([...a.split(NEXT_ELEMENT), ...b.split(NEXT_ELEMENT)]);
  return [...alternatives].sort().join(NEXT_ELEMENT);
}

/** Whether free-form JSON has a text under a key that sounds secret. */
export function hasSecretMember(json: Json | undefined): boolean {
  if (Array.isArray(json)) return json.some(hasSecretMember);
  if (!isJsonObject(json)) return false;
  return Object.entries(json).some(([key, value]) => {
    return typeof value === "string" ? soundsSecret(key) : hasSecretMember(value);
  });
}

/**
 * The answers that `observed` has for the secrets in `known`; `undefined` when the two also differ in anything else.
 * With `secret`, every text in them is one. Otherwise only those under a key that sounds so.
 */
export function answersIn(known: Json, observed: Json, { secret }: { secret: boolean }): Answer[] | undefined {
  if (areSameJson(known, observed)) return [];
  if (typeof known === "string" && typeof observed === "string") {
    return secret && known !== "" ? [{ secret: known, text: observed }] : undefined;
  }
  const [mine, theirs] = [membersOf(known), membersOf(observed)];
  if (!mine || !theirs || Array.isArray(known) !== Array.isArray(observed)) return undefined;
  if (Object.keys(mine).length !== Object.keys(theirs).length) return undefined;

  const answers: Answer[] = [];
  for (const key of Object.keys(mine).sort()) {
    const other = own(theirs, key);
    if (other === undefined) return undefined;
    const inner = answersIn(mine[key], other, { secret: secret || soundsSecret(key) });
    if (!inner) return undefined;
    answers.push(...inner);
  }
  return answers;
}

function membersOf(json: Json): Record<string, Json> | undefined {
  if (Array.isArray(json)) return Object.fromEntries(json.entries());
  return isJsonObject(json) ? json : undefined;
}
