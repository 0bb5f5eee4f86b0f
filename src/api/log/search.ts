/** Finds known secrets in a text, however they are encoded there. */
import { base64Readings, bytesAsText, layersOf, literal, type Reading, type Span } from "./readings.ts";

/** A secret with fewer characters is part of many ordinary words and numbers. */
const SHORTEST_DISTINCTIVE = 6;

/** Up to this length a secret such as `secret` or `password` is itself an ordinary word. */
const ORDINARY_WORD = /^[a-z]{1,8}$/;

/** A secret with fewer characters is also part of `x-request-id` and `10.0.0.1`, and of any noise. */
const SHORTEST_TELLING = 4;

/** A shorter piece of a secret is the hint that APIs show on purpose, such as `sk_live...1234`. */
const SHORTEST_PIECE = 8;

const ELLIPSIS = /\.{3,}|…/g;

const WORD_END = /[\p{L}\p{N}_]$/u;
const WORD_START = /^[\p{L}\p{N}_]/u;
const COMPOUND_END = /[\p{L}\p{N}_][-.]?$/u;
const COMPOUND_START = /^[-.]?[\p{L}\p{N}_]/u;

/** How many characters on each side tell whether a word goes on. */
const NEIGHBOURS = 2;

/** Whether `secret` would be found by chance inside other words. */
export function isShort(secret: string): boolean {
  return secret.length < SHORTEST_DISTINCTIVE;
}

function isWordLike(secret: string): boolean {
  return isShort(secret) || ORDINARY_WORD.test(secret);
}

/** A form writes a space as `+`, and whether a text is a form cannot be told. So the two count as one. */
function withSpaces(text: string): string {
  return text.replaceAll("+", " ");
}

/** What to look for. A secret may hold something like `%41` itself, which is undone along with the escapes around it. */
function needlesOf(secret: string): string[] {
  const bytes = new TextEncoder().encode(secret);
  // Base64 is read byte by byte, and so is UTF-8 that a server takes for Latin-1.
  const asBytes = [bytesAsText(bytes), Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")];
  // SQL and YAML double one quote, CSV the other, and HCL the sign that starts a template.
  const quoted = [secret.replaceAll("'", "''"), secret.replaceAll('"', '""'), secret.replace(/[$%](?=\{)/g, "$&$&")];
  const recased = isWordLike(secret.toLowerCase()) ? [] : [secret.toLowerCase(), secret.toUpperCase()];
  const forms = new Set([secret, secret.trim(), secret.normalize("NFD"), ...asBytes, ...quoted, ...recased]);
  const layers = [...forms].flatMap((form) => [...layersOf(literal(form))]);
  return layers.map(({ text }) => withSpaces(text)).filter((needle) => needle.trim() !== "");
}

function standsAlone(text: string, { start, end }: Span): boolean {
  const before = text.slice(Math.max(0, start - NEIGHBOURS), start);
  const after = text.slice(end, end + NEIGHBOURS);
  if (end - start < SHORTEST_TELLING) return !COMPOUND_END.test(before) && !COMPOUND_START.test(after);
  return !WORD_END.test(before) && !WORD_START.test(after);
}

/** Where `reading` has any of `needles`, as parts of the original text. */
function* occurrences(reading: Reading, needles: string[], needsWord: (needle: string) => boolean): Generator<Span> {
  const text = withSpaces(reading.text);
  for (const needle of needles) {
    const onlyAsWord = needsWord(needle);
    let start = text.indexOf(needle);
    while (start >= 0) {
      const span = { start, end: start + needle.length };
      const counts = !onlyAsWord || standsAlone(text, span);
      if (counts) yield reading.locate(span);
      start = text.indexOf(needle, counts ? span.end : start + 1);
    }
  }
}

/** Where `reading` has the start of `needle` before an ellipsis, or its end after one, as in `hunter2-is-m...`. */
function* cutOccurrences(reading: Reading, needle: string): Generator<Span> {
  if (needle.length <= SHORTEST_PIECE) return;
  for (const { 0: dots, index } of reading.text.matchAll(ELLIPSIS)) {
    const before = withSpaces(reading.text.slice(Math.max(0, index - needle.length), index));
    const head = before.indexOf(needle.slice(0, SHORTEST_PIECE));
    if (head >= 0 && needle.startsWith(before.slice(head))) {
      yield reading.locate({ start: index - before.length + head, end: index });
    }
    const start = index + dots.length;
    const after = withSpaces(reading.text.slice(start, start + needle.length));
    const tail = after.lastIndexOf(needle.slice(-SHORTEST_PIECE));
    if (tail >= 0 && needle.endsWith(after.slice(0, tail + SHORTEST_PIECE))) {
      yield reading.locate({ start, end: start + tail + SHORTEST_PIECE });
    }
  }
}

/**
 * The parts of `text` that hold one of `secrets`, in no order. They may overlap. It makes a bounded number of passes
 * over the text for each secret.
 */
export function* findSecrets(text: string, secrets: Iterable<string>): Generator<Span> {
  const needles = [...new Set([...secrets].flatMap(needlesOf))];
  if (needles.length === 0) return;
  const tellingNeedles = needles.filter(({ length }) => length >= SHORTEST_TELLING);
  for (const layer of layersOf(literal(text))) {
    yield* occurrences(layer, needles, isWordLike);
    for (const needle of needles) yield* cutOccurrences(layer, needle);
    for (const decoded of base64Readings(layer)) {
      // OAuth2 escapes a client's secret before it goes into Basic auth.
      for (const inner of layersOf(decoded)) yield* occurrences(inner, tellingNeedles, () => false);
    }
  }
}
