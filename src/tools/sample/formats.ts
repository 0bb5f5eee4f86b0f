/** Texts in the formats that documents name. Hosts and addresses are among those reserved for examples and tests. */
import type { Json } from "../../base/json.ts";
import type { ScalarType } from "../../model/attribute.ts";
import type { Hint } from "./scalar.ts";

/** What tells one text from the others of its format. */
export interface Mark {
  /** Lower-case letters and digits, starting with a letter. */
  word: string;
  /** 32 hexadecimal digits. */
  hex: string;
}

/** One kind of text. */
export interface Format {
  /** The values of `format` that mean it. */
  formats: RegExp;
  /** The attributes that mean it where the document names no format. */
  names?: RegExp;
  /** What an example must look like to be believed. Generators write `string` for anything. */
  shape: RegExp;
  /** Servers often allow each value only once. */
  identifies?: boolean;
  text(mark: Mark): string;
}

/** An update needs a second value, and a set may need a few more. */
const FIXED_MARKS: Mark[] = ["one", "two", "three", "four"].map((word, index) => ({
  word,
  hex: `0${index + 1}`.repeat(16),
}));

const TIME_ZONES = ["Europe/Paris", "Asia/Tokyo", "America/Chicago", "Africa/Cairo", "Australia/Sydney"];

function byteOf({ hex }: Mark, index: number): number {
  return parseInt(hex.slice(index * 2, index * 2 + 2), 16);
}

function uuidOf({ hex }: Mark): string {
  return [hex.slice(0, 8), hex.slice(8, 12), `4${hex.slice(13, 16)}`, `8${hex.slice(17, 20)}`, hex.slice(20)].join("-");
}

/** The first three bytes of an address in 198.18.0.0/15, which is set aside for tests. */
function networkOf(mark: Mark): string {
  return `198.${18 + byteOf(mark, 0) % 2}.${byteOf(mark, 1)}`;
}

/** The first four groups of an address in 2001:db8::/32, without the leading zeros that servers drop. */
function network6Of({ hex }: Mark): string {
  return `2001:db8:1${hex.slice(0, 3)}:1${hex.slice(3, 6)}`;
}

const FORMATS: Format[] = [
  { formats: /^(uuid[1-7]?|guid)$/, names: /(^|_)(uuid|guid)$/, shape: /^[\da-f-]{32,36}$/i, text: uuidOf },
  {
    formats: /^(idn)?email$/,
    names: /(^|_)e?mail(_address)?$/,
    shape: /.@./,
    identifies: true,
    text: ({ word }) => `${word}@example.com`,
  },
  {
    formats: /^(uri|url|iri|httpurl)$/,
    names: /(^|_)(url|uri|endpoint)$/,
    shape: /^[a-z][\w+.-]*:/i,
    text: ({ word }) => `https://example.com/${word}`,
  },
  { formats: /^(uri|iri)(reference|template)$/, shape: /\//, text: ({ word }) => `https://example.com/${word}` },
  {
    formats: /^((idn)?hostname|fqdn|domain)$/,
    names: /(^|_)(host|hostname|domain|domain_name|fqdn)$/,
    shape: /^[^\s/]+$/,
    identifies: true,
    text: ({ word }) => `${word}.example.com`,
  },
  {
    formats: /^(ip|ipv4|ipaddress|ipvanyaddress)$/,
    names: /(^|_)(ip|ipv4)(_address)?$/,
    shape: /^[\da-f]*[.:][\da-f.:/]+$/i,
    identifies: true,
    text: (mark) => `${networkOf(mark)}.${1 + byteOf(mark, 2) % 254}`,
  },
  {
    formats: /^ipv6$/,
    names: /(^|_)ipv6(_address)?$/,
    shape: /:/,
    identifies: true,
    text: (mark) => `${network6Of(mark)}::1`,
  },
  {
    formats: /^(ipv6(cidr|network|prefix)|cidrv6)$/,
    names: /(^|_)ipv6_cidr(_block)?$/,
    shape: /:.*\/\d+$/,
    identifies: true,
    text: (mark) => `${network6Of(mark)}::/64`,
  },
  {
    formats: /^(cidr(v4)?|ip(v4|vany)?(cidr|network|prefix))$/,
    names: /(^|_)cidr(_block)?$/,
    shape: /\/\d+$/,
    identifies: true,
    text: (mark) => `${networkOf(mark)}.0/24`,
  },
  {
    formats: /^mac(address)?$/,
    names: /(^|_)mac_address$/,
    shape: /^[\da-f.:-]{12,}$/i,
    identifies: true,
    // The first byte says that no manufacturer issued it.
    text: ({ hex }) => `02${hex.slice(0, 10).replace(/../g, ":$&")}`,
  },
  { formats: /^time$/, shape: /^\d\d:/, text: (mark) => `${10 + byteOf(mark, 0) % 10}:00:00Z` },
  {
    formats: /^timezone$/,
    names: /(^|_)time_?zone$/,
    shape: /\/|^UTC$/,
    text: (mark) => TIME_ZONES[byteOf(mark, 0) % TIME_ZONES.length],
  },
  { formats: /^duration$/, shape: /\d/, text: (mark) => `PT${1 + byteOf(mark, 0) % 59}M` },
  { formats: /^(byte|base64)$/, shape: /^([\w+/=-]{4})+$/, text: ({ word }) => btoa(word) },
  { formats: /^jsonpointer$/, shape: /^\//, text: ({ word }) => `/${word}` },
  { formats: /^(u?int(32|64)?|decimal)$/, shape: /^-?\d/, text: (mark) => String(1 + byteOf(mark, 0)) },
  // Password policies ask for length, and for each kind of character.
  { formats: /^password$/, names: /(^|_)password$/, shape: /^/, text: ({ hex }) => `Pw-7${hex.slice(0, 16)}` },
];

/** The format of a text: the document's, or else the one that its name calls for. */
export function formatOf(type: ScalarType, { name, textFormat, example }: Hint): Format | undefined {
  if (type.kind !== "string" || type.rules?.enum) return undefined;
  // The provider checks its other formats, so any sample has them.
  if (type.format !== undefined && type.format !== "address") return undefined;
  // `ipv4-cidr`, `ipv4_cidr` and `IPv4CIDR` are one format.
  const stated = textFormat?.toLowerCase().replace(/[-_]/g, "") ?? "";
  const byDocument = FORMATS.find(({ formats }) => formats.test(stated));
  if (byDocument) return byDocument;
  // The elements of a list go by its name.
  const spellings = [name, name.replace(/s$/, ""), name.replace(/es$/, "")];
  const byName = FORMATS.find(({ names }) => spellings.some((spelling) => names?.test(spelling)));
  // An example knows better than a name.
  return typeof example === "string" && !byName?.shape.test(example) ? undefined : byName;
}

/** Proposes the example if it is in the attribute's format, and then texts that are. They are the same in each run. */
export function* proposeByFormat(type: ScalarType, hint: Hint): Generator<Json> {
  const format = formatOf(type, hint);
  if (!format) return;
  const { example } = hint;
  if (typeof example === "string" && example !== "" && format.shape.test(example)) yield example;
  yield* FIXED_MARKS.map(format.text);
}
