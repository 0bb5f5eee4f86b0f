/** The ways in which URLs, HTML and string literals escape one character. */

/** A byte is `%c3` in a URL, and `\xc3` in a string literal. */
const BYTE = String.raw`(?:%|\\x)`;
const CONTINUATION = `(?:${BYTE}[89ab][0-9a-f])`;

/** One escaped character. The bytes of a UTF-8 sequence count as one. */
export const ESCAPE = new RegExp(
  [
    `${BYTE}[cd][0-9a-f]${CONTINUATION}`,
    `${BYTE}e[0-9a-f]${CONTINUATION}{2}`,
    `${BYTE}f[0-4]${CONTINUATION}{3}`,
    `${BYTE}[0-9a-f]{2}`,
    String.raw`[%\\]u[0-9a-f]{4}`,
    String.raw`\\["'\\/bfnrt]`,
    "&#x[0-9a-f]{1,6};",
    "&#[0-9]{1,7};",
    "&[a-z][a-z0-9]{1,15};",
  ].join("|"),
  "gi",
);

const LAST_CODE_POINT = 0x10ffff;
const FIRST_LATIN_1_SYMBOL = 0xa0;

const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** HTML's names for the characters of Latin-1, in their order. */
const LATIN_1_NAMES = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2
  sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring
  AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash
  Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml
  igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn
  yuml`;

/** HTML's names for {@link PUNCTUATION}, in its order. */
const PUNCTUATION_NAMES =
  `Tab NewLine excl quot num dollar percnt amp apos lpar rpar ast plus comma period sol colon semi
  lt equals gt quest commat lsqb lbrack bsol rsqb rbrack Hat lowbar grave lcub lbrace vert verbar rcub rbrace euro`;
const PUNCTUATION = "\t\n!\"#$%&'()*+,./:;<=>?@[[\\]]^_`{{||}}€";

let entities: Map<string, string> | undefined;

function namedEntity(name: string): string | undefined {
  entities ??= new Map([
    ...LATIN_1_NAMES.split(/\s+/).map((one, index) =>
      [one, String.fromCharCode(FIRST_LATIN_1_SYMBOL + index)] as const
    ),
    ...PUNCTUATION_NAMES.split(/\s+/).map((one, index) => [one, PUNCTUATION[index]] as const),
  ]);
  return entities.get(name);
}

function entity(name: string): string | undefined {
  if (!name.startsWith("#")) return namedEntity(name);
  // With a zero in place of `#`, both `#x27` and `#39` are number literals.
  const code = Number(name.replace("#", "0"));
  return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : undefined;
}

function escapedBytes(escape: string): string {
  const bytes = Uint8Array.fromHex(escape.replace(/%|\\x/gi, ""));
  // A byte on its own is ASCII, or comes from a server that writes Latin-1.
  if (bytes.length === 1) return String.fromCharCode(bytes[0]);
  return new TextDecoder().decode(bytes);
}

/** The character that a match of {@link ESCAPE} stands for; `undefined` when it only looks like an escape. */
export function unescaped(escape: string): string | undefined {
  if (escape.startsWith("&")) return entity(escape.slice(1, -1));
  const [lead, kind] = escape.toLowerCase();
  if (kind === "u") return String.fromCharCode(parseInt(escape.slice(2), 16));
  if (lead === "%" || kind === "x") return escapedBytes(escape);
  return /[a-z]/.test(kind) ? CONTROLS[escape[1]] : kind;
}
