/**
 * The version of a resource's schema, which tells both its edition and the version that the document gives its entity.
 * An edition has to raise it: under an unchanged version, Terraform strips the attributes that the schema lacks from
 * saved state before the provider can move them.
 */
import type { Resource } from "./model.ts";

/** What each edition after the first adds. It is so large because some documents use a date as the version. */
const EDITION_STEP = 1_000_000_000;

type Versioned = Pick<Resource, "version" | "edition">;

function firstVersionOf({ edition = 1 }: Versioned): number {
  return (edition - 1) * EDITION_STEP;
}

/** `resource`, which has its entity's version, with the schema version that it has in `edition`. */
export function inEdition(resource: Resource, edition: number): Resource {
  if (edition === 1) return resource;
  return { ...resource, edition, version: firstVersionOf({ edition }) + (resource.version ?? 0) };
}

/** Whether state of `version` was saved under an earlier edition than that of `resource`. */
export function isOfEarlierEdition(resource: Versioned, version: number): boolean {
  return version < firstVersionOf(resource);
}

/** The version of the entity in a schema `version` of `resource`, by default its present one. */
export function entityVersion(resource: Versioned | undefined, version = resource?.version ?? 0): number {
  return resource?.edition === undefined ? version : version % EDITION_STEP;
}
