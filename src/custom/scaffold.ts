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

/** A start for each of `references`, with paths and identifiers that differ whatever the names are. */
export function startersFor(references: readonly Reference[]): Starter[] {
  const taken = new Set<string>();
  return references.map((reference) => {
    const { kind, name, version } = reference;
    const noun = wordsOf(REFERENCE_NOUNS[kind]).at(-1);
    const words = [noun, ...wordsOf(name), ...version === undefined ? [] : [`v${version}`]].join("_");
    let stem = words;
    for (let count = 2; taken.has(stem.replaceAll("_", "")); count++) stem = `${words}_${count}`;
    taken.add(stem.replaceAll("_", ""));
    const { uses, todo, code } = TEMPLATES[kind];
    const title = `${REFERENCE_NOUNS[kind]} ${name.replace(/[^ -~]/g, "?")}${
      version === undefined ? "" : `, to version ${version}`
    }`;
    return {
      reference,
      path: `custom/${stem}.ts`,
      identifier: stem.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      text: `// The ${title}.\nimport ${uses} from "specform";\n\n// TODO: ${todo}\n${code}\n`,
    };
  });
}

/** The import lines for `starters`, and the members of `defineProvider` that wire them. */
export function wiring(starters: readonly Starter[]): { imports: string; members: string } {
  const members = [...Map.groupBy(starters, ({ reference }) => reference.kind)].map(([kind, ofKind]) => {
    const lines = [...Map.groupBy(ofKind, ({ reference }) => reference.name)].map(([name, group]) => {
      const versions = group.map(({ reference, identifier }) => `${reference.version}: ${identifier}`);
      return `    ${keyOf(name)}: ${kind === "upgraders" ? `{ ${versions.join(", ")} }` : group[0].identifier},\n`;
    });
    return `  ${kind}: {\n${lines.join("")}  },\n`;
  });
  const imports = starters.map(({ identifier, path }) => `import ${identifier} from "./${path}";\n`);
  return { imports: imports.join(""), members: members.join("") };
}

/** A whole `specform.ts` that wires `starters`. */
export function entryText(starters: readonly Starter[]): string {
  const { imports, members } = wiring(starters);
  return `import { defineProvider } from "specform";\n${imports}\nexport default defineProvider({${
    members && `\n${members}`
  }});\n`;
}
