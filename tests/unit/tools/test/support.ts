/** Scenarios as text. */
import type { Value } from "../../../../src/model/value.ts";
import { type Block, neededBy, TESTED } from "../../../../src/tools/test/scenario/blocks.ts";
import { generatedScenario } from "../../../../src/tools/test/scenario/generated.ts";
import { NOTHING_GIVEN, withSetFlags } from "../../../../src/tools/test/scenario/given.ts";
import { withEdits } from "../../../../src/tools/test/scenario/scenario.ts";
import { compiled } from "../../compile/support.ts";

/** With `unique`, the scenario is for a real server. `create` is a plain instance, and `update` changes all of that. */
export function scenario(document, type: string, { unique = "", set = {}, given = (_model) => NOTHING_GIVEN } = {}) {
  const { model } = compiled(document);
  const pairs = Object.entries(set).map((pair) => pair.join("="));
  const made = generatedScenario({
    model,
    typeName: `test_${type}`,
    given: withSetFlags(model, given(model), pairs),
    token: unique || "sample",
    isOnServer: unique !== "",
  });
  const textOf = (test, kept: Block[] = []) => made.files({ test }, kept)["main.tf"];
  const terms = made.plain(TESTED);
  return {
    ...made,
    textOf,
    create: textOf(terms),
    filled: (defaults: Value = null) => withEdits(terms, made.fills(defaults).edits),
    update() {
      const { edits } = made.changes({ terms, values: null, defaults: null });
      return edits.length > 0 ? textOf(withEdits(terms, edits), neededBy(terms)) : undefined;
    },
  };
}

/** The value of each one-line attribute in the last block. */
export function valuesIn(config: string): Record<string, string> {
  const block = config.slice(config.lastIndexOf('resource "'));
  return Object.fromEntries(block.matchAll(/^ +(\w+) += "?(.*?)"?$/gm).map(([, name, value]) => [name, value]));
}
