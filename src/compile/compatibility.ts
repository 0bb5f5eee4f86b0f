/**
 * Every way in which the same document compiles differently because of where a project comes from, or how old it is.
 * The rest of the compiler asks these fields, and never the project or its `fixes`.
 */
import type { Settings } from "./settings.ts";

/** The behaviours that keep a project's schemas as its users know them. */
export interface Compatibility {
  /** A property that several members of an `allOf` declare is merged recursively. Otherwise the last one wins. */
  mergesAllOfDeeply: boolean;
  /** A required secret stays required, and so gets no write-only companion that could be set in its place. */
  keepsSecretsRequired: boolean;
  /**
   * A schema with `readOnly` or `writeOnly` properties counts as one schema in requests and another in responses. That
   * a request sends it then does not make it the entity in a response.
   */
  splitsOneWaySchemas: boolean;
  /** In a data source, a returned attribute that a parameter is matched to stays computed, so nothing can set it. */
  keepsMatchTargetsComputed: boolean;
  /** An inline variant is named after its union or property. Otherwise it is named by its position: `one`, `two`. */
  namesVariantsAfterUnion: boolean;
  /** A name override renames a property only when written on it, not on a schema that the property refers to. */
  keepsNameOverridesLocal: boolean;
}

/** Whether the settings are those that the generators of late 2024 wrote. */
function isOfLate2024({ generation, terraform }: Settings): boolean {
  if (generation.fixes === undefined) return false;
  // Every generator since February 2025 adds this key to `fixes`, switched on or off.
  if (generation.fixes.nameResolutionFeb2025 !== undefined) return false;
  // Generators from before late 2024 did not have this setting.
  return terraform.environmentVariables !== undefined;
}

function mergesAllOfDeeply(settings: Settings | undefined): boolean {
  if (!settings) return true;
  // A `gen.yaml` that names no strategy predates the choice, when every merge was shallow.
  return settings.generation.schemas?.allOfMergeStrategy === "deepMerge";
}

/** The compatibility of a project whose `gen.yaml` has `settings`; `undefined` stands for a project without one. */
export function compatibilityOf(settings: Settings | undefined): Compatibility {
  // The users of a project with a `gen.yaml` may have configuration and state from a provider that Speakeasy generated.
  const isGenerated = settings !== undefined;
  const fixes = settings?.generation.fixes;
  return {
    mergesAllOfDeeply: mergesAllOfDeeply(settings),
    keepsSecretsRequired: isGenerated,
    splitsOneWaySchemas: isGenerated,
    keepsMatchTargetsComputed: isGenerated && isOfLate2024(settings),
    namesVariantsAfterUnion: fixes?.nameResolutionFeb2025 === true,
    keepsNameOverridesLocal: fixes?.nameOverrideFeb2026 === true,
  };
}
