/** The scenario of an owner's own configuration. The test changes it through an override file. */
import { isValueObject, type Value } from "../../../model/value.ts";
import { hclBlock } from "../../sample/hcl.ts";
import { type Block, neededBy, OTHER, type Terms, TESTED } from "./blocks.ts";
import { Cast, type Premises } from "./cast.ts";
import { changesOf, removalsOf } from "./change.ts";
import { isOtherForm, writtenAttributesOf } from "./made_up.ts";
import { CONFIG_FILE, type Edits, type Scenario } from "./scenario.ts";

/** Terraform lays the blocks of this file over those of the others. */
const OVERRIDE_FILE = "override.tf";

/** Whether `config` has the resource block. */
export function declares(config: string, { typeName, label }: Pick<Block, "typeName" | "label">): boolean {
  return new RegExp(`^\\s*resource\\s+"?${typeName}"?\\s+"?${label}"?\\s*\\{`, "m").test(config);
}

function termsOf(values: Value): Terms {
  return isValueObject(values) ? values : {};
}

/** The owner's configuration has all the objects that there are, so no edit can name another. */
function withoutParents({ edits, gaps }: Edits): Edits {
  const naming = edits.filter(({ terms }) => neededBy(terms).length > 0);
  for (const { name } of naming) gaps.set(name, "It names an object that the configuration lacks.");
  return { edits: edits.filter((edit) => !naming.includes(edit)), gaps };
}

/** The scenario of `config`, which declares the tested instance and may declare the other. */
export function ownScenario(premises: Premises, config: string): Scenario {
  const { model, typeName, token } = premises;
  const cast = new Cast(premises);
  const declared = Object.keys(model.resources).filter((name) =>
    declares(config, { typeName: name, label: "[\\w-]+" })
  );
  const types = [typeName, ...declared.filter((name) => name !== typeName)];
  const variable = hclBlock("variable", ["unique"], { default: `test${token}` });
  const hasOther = declares(config, { typeName, label: OTHER });
  return {
    types,
    allTypes: types,
    isOwn: true,
    whyAlone: hasOther ? undefined : `The configuration has no block resource "${typeName}" "${OTHER}".`,
    plain: () => ({}),
    fills(): Edits {
      const written = writtenAttributesOf(model.resources[typeName]);
      const names = written.filter((one) => !isOtherForm(one, written)).map(({ name }) => name);
      // The stage drops those that turn out to be set.
      return { edits: [], gaps: new Map(names.map((name) => [name, "The configuration does not set it."])) };
    },
    changes: ({ values, defaults }) => withoutParents(changesOf(cast, { terms: termsOf(values), defaults })),
    removals: ({ values }) => removalsOf(cast, termsOf(values), cast.sampleFor({ typeName, label: TESTED })),
    files({ test = {} }): Record<string, string> {
      const overrides = Object.keys(test).length > 0 ? hclBlock("resource", [typeName, TESTED], test) : "";
      return { [CONFIG_FILE]: `${config.trimEnd()}\n\n${variable}`, [OVERRIDE_FILE]: overrides };
    },
  };
}
