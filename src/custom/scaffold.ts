/** The text of starting files for custom code. Pure. */
import { type Reference, REFERENCE_NOUNS } from "../model/callbacks.ts";

/** The start of one implementation. */
export interface Starter {
  reference: Reference;
  /** Relative to the folder of `specform.ts`. */
  path: string;
  /** What `specform.ts` imports it as. */
  identifier: string;
  text: string;
}

interface Template {
  /** What it imports from the public module. */
  uses: string;
  /** What is left to write. */
  todo: string;
  /** Follows the comment. */
  code: string;
}

const UNWRITTEN = 'throw new Error("It is not written yet.");';

function callback(type: string, todo: string, value: string): Template {
  return { uses: `type { ${type} }`, todo, code: `export default (${value}) satisfies ${type};` };
}

function declared(define: string, todo: string, members: string[]): Template {
  const lines = members.map((line) => `  ${line},\n`).join("");
  return { uses: `{ ${define} }`, todo, code: `export default ${define}({\n${lines}});` };
}

const handler = (name: string): string => `${name}(_context) {\n    ${UNWRITTEN}\n  }`;
const ID = 'attributes: {\n    id: { type: "string", computed: true },\n  }';

/** A start changes nothing where that is safe, and otherwise fails until it is written. */
const TEMPLATES: Record<Reference["kind"], Template> = {
  validators: callback(
    "Validator",
    "Return a message when context.value is wrong. For now, it accepts every value.",
    "(_context) => {\n  return undefined;\n}",
  ),
  modifiers: callback(
    "Modifier",
    "Return { value } or { replace } to change the plan. For now, it changes nothing.",
    "(_context) => {\n  return undefined;\n}",
  ),
  defaults: callback(
    "Default",
    "Return the value to plan when the attribute is not configured. For now, there is none.",
    "(_context) => {\n  return null;\n}",
  ),
  types: callback(
    "CustomType",
    "Say when two values mean the same, and what is wrong with a value. For now, it is strict and accepts all.",
    "{\n  equal: (a, b) => JSON.stringify(a) === JSON.stringify(b),\n  validate: (_value) => undefined,\n}",
  ),
  upgraders: callback(
    "Upgrader",
    "Turn the state of the version before into this one. For now, it changes nothing.",
    "(state) => {\n  return state;\n}",
  ),
  auth: callback(
    "RequestHook",
    "Add credentials from context.settings to request.headers or request.url. For now, it fails.",
    `(_request, _context) => {\n  ${UNWRITTEN}\n}`,
  ),
  resources: declared(
    "defineResource",
    "Declare the attributes, and write the handlers with context.values and context.api. For now, they fail.",
    [ID, ...["create", "read", "update", "delete"].map(handler)],
  ),
  dataSources: declared(
    "defineDataSource",
    "Declare the attributes, and write read with context.values and context.api. For now, it fails.",
    [ID, handler("read")],
  ),
  functions: declared("defineFunction", "Declare the signature, and write run. For now, it fails.", [
    'parameters: [{ name: "input", type: "string" }]',
    'returns: "string"',
    `run(_input) {\n    ${UNWRITTEN}\n  }`,
  ]),
};

function wordsOf(text: string): string[] {
  return text.replace(/([a-z0-9])([A-Z])/g, "$1 $2").toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

/** `name` as a key in an object literal. */
function keyOf(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
}

/** A file name without its extension, such as `validator_even_port`. */
function stemOf({ kind, name, version }: Reference): string {
  const noun = wordsOf(REFERENCE_NOUNS[kind]).at(-1);
  const words = [noun, ...wordsOf(name)];
  if (version !== undefined) words.push(`v${version}`);
  return words.join("_");
}

/** `stem`, numbered if it is `taken`, which it is from then on. */
function claimStem(stem: string, taken: Set<string>): string {
  // `a_1` and `a1` would give one identifier.
  const squeezed = (text: string): string => text.replaceAll("_", "");
  let unique = stem;
  for (let count = 2; taken.has(squeezed(unique)); count++) unique = `${stem}_${count}`;
  taken.add(squeezed(unique));
  return unique;
}

function starterText({ kind, name, version }: Reference): string {
  const { uses, todo, code } = TEMPLATES[kind];
  // The name comes from the document, and a line break in it would end the comment.
  const printable = name.replace(/[^ -~]/g, "?");
  const target = version === undefined ? "" : `, to version ${version}`;
  const title = `// The ${REFERENCE_NOUNS[kind]} ${printable}${target}.`;
  return `${title}\nimport ${uses} from "specform";\n\n// TODO: ${todo}\n${code}\n`;
}

/** A start for each of `references`, with paths and identifiers that differ whatever the names are. */
export function startersFor(references: readonly Reference[]): Starter[] {
  const taken = new Set<string>();
  return references.map((reference) => {
    const stem = claimStem(stemOf(reference), taken);
    const identifier = stem.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    return { reference, path: `custom/${stem}.ts`, identifier, text: starterText(reference) };
  });
}

/** The expression for the starters of one name. Only upgraders have several: one for each version. */
function wiredValue(kind: Reference["kind"], starters: Starter[]): string {
  if (kind !== "upgraders") return starters[0].identifier;
  const versions = starters.map(({ reference, identifier }) => `${reference.version}: ${identifier}`);
  return `{ ${versions.join(", ")} }`;
}

function wiredMember(kind: Reference["kind"], starters: Starter[]): string {
  const byName = Map.groupBy(starters, ({ reference }) => reference.name);
  const lines = [...byName].map(([name, named]) => `    ${keyOf(name)}: ${wiredValue(kind, named)},\n`);
  return `  ${kind}: {\n${lines.join("")}  },\n`;
}

/** The import lines for `starters`, and the members of `defineProvider` that wire them. */
export function wiring(starters: readonly Starter[]): { imports: string; members: string } {
  const imports = starters.map(({ identifier, path }) => `import ${identifier} from "./${path}";\n`);
  const byKind = Map.groupBy(starters, ({ reference }) => reference.kind);
  const members = [...byKind].map(([kind, ofKind]) => wiredMember(kind, ofKind));
  return { imports: imports.join(""), members: members.join("") };
}

/** A whole `specform.ts` that wires `starters`. */
export function entryText(starters: readonly Starter[]): string {
  const { imports, members } = wiring(starters);
  const body = members === "" ? "" : `\n${members}`;
  return `import { defineProvider } from "specform";\n${imports}\nexport default defineProvider({${body}});\n`;
}
