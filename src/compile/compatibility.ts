/**
 * Every way in which the same document compiles differently because of its edition, where its project comes from, or how old that is.
 * The rest of the compiler asks these fields, and never the project or its `fixes`.
 */
import { valueAt } from "../base/pointer.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Project } from "../spec/project.ts";
import { annotationKey, EDITIONS } from "./annotation_schemas.ts";
import type { Settings } from "./settings.ts";

/** A set of schemas that never changes once it is released. Better schemas come as the next edition. */
export type Edition = (typeof EDITIONS)[number];

/** The behaviours that keep a project's schemas as its users know them. */
export interface Compatibility {
  edition: Edition;
  /** A create that would overwrite an existing object fails. Otherwise it warns, and takes the object over. */
  refusesExistingObjects: boolean;
  /** Inference fills `{app-uuid}` from `id`, rather than from an `app_id` that the user chooses. */
  prefersIssuedIds: boolean;
  /**
   * Inference may choose other operations and keys for a resource, or make none of them. Otherwise it only adds
   * resources and steps to those that the first release found.
   */
  revisesInferredEntities: boolean;
  /** Inference names entities by their schemas and operation ids too. Otherwise it reads the path alone. */
  namesBeyondPaths: boolean;
  /** Common headers are settings of the provider, and switches of a call are not sent. Otherwise both are attributes. */
  keepsCallOptionsOutOfEntities: boolean;
  /** The fields of the job that a write answers with are attributes, as if they were the object's. */
  keepsJobFields: boolean;
  /** A version that guards updates can be configured where the create declares it too. */
  keepsVersionsSettable: boolean;
  /** A union that leaves nothing to choose is its one type, and variants are named by what they are. */
  simplifiesUnions: boolean;
  /** A value that responses describe otherwise than requests is one attribute. Otherwise each side may have its own. */
  alignsResponsesWithRequests: boolean;
  /** A body that is one attribute is named for what it holds. Otherwise it is `request_body` or `data`. */
  namesWholeBodies: boolean;
  /** A plan keeps computed values that an update is unlikely to change. Otherwise it keeps only identifiers. */
  keepsUnchangingValues: boolean;
  /** An object that declares no properties is a map. Otherwise it is an object without attributes. */
  mapsUndeclaredObjects: boolean;
  /** A discriminated parent is a union of its `allOf` children. Otherwise their properties join its own, as optional. */
  makesChildrenVariants: boolean;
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
  /** A data source is read by its key alone, as the generated one was. Otherwise a name can be set in its place. */
  keepsDataSourceKeysRequired: boolean;
  /** An inline variant is named after its union or property. Otherwise it is named by its position: `one`, `two`. */
  namesVariantsAfterUnion: boolean;
  /** A name override renames a property only when written on it, not on a schema that the property refers to. */
  keepsNameOverridesLocal: boolean;
}

/** The edition that the root of the main document names, else the first. Throws an `InputError` for an unknown one. */
export function editionOf(project: Project): Edition {
  const key = annotationKey("edition");
  const named = valueAt(project.documents[project.root], [key]) ?? EDITIONS[0];
  const edition = EDITIONS.find((known) => known === named);
  if (edition !== undefined) return edition;
  // To fall back on another edition would serve schemas that the project's users do not have.
  throw new InputError(`${key} is ${JSON.stringify(named)}, which is no edition of this release.`, {
    place: project.locate(project.root, `/${key}`),
    fix: `Write the number ${EDITIONS.join(" or ")}, or upgrade Specform.`,
  });
}

/** Whether the settings are those that the generators of late 2024 wrote. */
function isOfLate2024({ generation, terraform }: Settings): boolean {
  if (generation.fixes === undefined) return false;
  // Every generator since February 2025 adds this key to `fixes`, switched on or off.
  if (generation.fixes.nameResolutionFeb2025 !== undefined) return false;
  // Generators from before late 2024 did not have this setting.
  return terraform.environmentVariables !== undefined;
}

/** Whether the project's users may have configuration and state from a provider that Speakeasy generated. */
function isOfGeneratedProvider(settings: Settings | undefined): settings is Settings {
  if (!settings) return false;
  // `init` says so in the `gen.yaml` that it writes for a document which had none.
  return settings.specform?.generated !== false;
}

function mergesAllOfDeeply(settings: Settings | undefined): boolean {
  const strategy = settings?.generation.schemas?.allOfMergeStrategy;
  if (strategy !== undefined) return strategy === "deepMerge";
  // A generator's `gen.yaml` that names no strategy predates the choice, when every merge was shallow.
  return !isOfGeneratedProvider(settings);
}

/** The compatibility of a project whose `gen.yaml` has `settings`; `undefined` stands for a project without one. */
export function compatibilityOf(settings: Settings | undefined, edition: Edition = 1): Compatibility {
  const isGenerated = isOfGeneratedProvider(settings);
  const fixes = settings?.generation.fixes;
  return {
    edition,
    refusesExistingObjects: edition >= 2,
    prefersIssuedIds: edition >= 2,
    revisesInferredEntities: edition >= 2,
    namesBeyondPaths: edition >= 2,
    keepsCallOptionsOutOfEntities: edition >= 2,
    keepsJobFields: edition < 2,
    keepsVersionsSettable: edition < 2,
    simplifiesUnions: edition >= 2,
    alignsResponsesWithRequests: edition >= 2,
    namesWholeBodies: edition >= 2,
    keepsUnchangingValues: edition >= 2,
    mapsUndeclaredObjects: edition >= 2,
    makesChildrenVariants: edition >= 2,
    mergesAllOfDeeply: mergesAllOfDeeply(settings),
    keepsSecretsRequired: isGenerated,
    splitsOneWaySchemas: isGenerated,
    keepsMatchTargetsComputed: isGenerated && isOfLate2024(settings),
    keepsDataSourceKeysRequired: isGenerated && edition < 2,
    namesVariantsAfterUnion: fixes?.nameResolutionFeb2025 === true,
    keepsNameOverridesLocal: fixes?.nameOverrideFeb2026 === true,
  };
}
