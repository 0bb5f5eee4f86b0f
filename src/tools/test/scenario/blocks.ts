/** The resource blocks of a test's configuration, and the references between them. */
import { isJsonObject } from "../../../base/json.ts";
import { Expression, hclBlock, hclValue, type Term } from "../../sample/hcl.ts";

/** The values of a block, by root attribute. */
export type Terms = Record<string, Term>;

/** One object in a configuration. */
export interface Block {
  typeName: string;
  label: string;
  terms: Terms;
}

/** The label of the instance that every stage changes. */
export const TESTED = "test";

/** The label of the instance that no stage may change. */
export const OTHER = "other";

/** The two instances of the resource under test. */
export type Label = typeof TESTED | typeof OTHER;

/** Terraform's address of a block. */
export function addressOf({ typeName, label }: Pick<Block, "typeName" | "label">): string {
  return `${typeName}.${label}`;
}

/** An attribute of another object, which therefore has to be in the configuration too. */
export class Reference extends Expression {
  constructor(readonly block: Block, readonly key: string) {
    super(`${addressOf(block)}.${key}`);
  }
}

/** The JSON text of a term, which may hold references. */
export class JsonEncoded extends Expression {
  constructor(readonly term: Term) {
    super(`jsonencode(${hclValue(term, "  ")})`);
  }
}

/** Whether `term` is an object or a map. */
export function isTerms(term: Term | undefined): term is Terms {
  return !(term instanceof Expression) && isJsonObject(term);
}

/** Whether two terms are written alike. */
export function sameTerm(a: Term | undefined, b: Term | undefined): boolean {
  return hclValue(a ?? null, "") === hclValue(b ?? null, "");
}

/** The references in `term` itself. */
export function referencesIn(term: Term): Reference[] {
  if (term instanceof Reference) return [term];
  if (term instanceof JsonEncoded) return referencesIn(term.term);
  if (Array.isArray(term)) return term.flatMap(referencesIn);
  return isTerms(term) ? Object.values(term).flatMap(referencesIn) : [];
}

/** `blocks` and all that they need, each once and after those that it needs. */
function withNeeded(blocks: Block[]): Block[] {
  const found = new Set<Block>();
  function add(block: Block): void {
    if (found.has(block)) return;
    for (const reference of referencesIn(block.terms)) add(reference.block);
    found.add(block);
  }
  blocks.forEach(add);
  return [...found];
}

/** The objects that must exist for `term` to have a value. */
export function neededBy(term: Term): Block[] {
  return withNeeded(referencesIn(term).map(({ block }) => block));
}

/** `term`, with `replacement` at `path`. A list on the way has it in each element. */
export function withTermAt(term: Term, path: string[], replacement: Term): Term {
  if (path.length === 0) return replacement;
  if (Array.isArray(term)) return term.map((element) => withTermAt(element, path, replacement));
  const [name, ...rest] = path;
  const object = isTerms(term) ? term : {};
  return { ...object, [name]: withTermAt(object[name], rest, replacement) };
}

/** The HCL of `blocks` and of all that they need. */
export function configOf(blocks: Block[]): string {
  return withNeeded(blocks).map(({ typeName, label, terms }) => hclBlock("resource", [typeName, label], terms))
    .join("\n");
}
