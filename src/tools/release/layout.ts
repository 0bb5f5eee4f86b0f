/** The names that the Terraform Registry and a network mirror expect. */
import { join } from "node:path";
import type { Model } from "../../model/model.ts";
import { type Target, TARGET_NAMES } from "../../package/target.ts";

/** The paths of a release's files, relative to its folder. */
export class Layout {
  readonly #model: Model;
  readonly #address: string;
  readonly manifest: string;
  readonly checksums: string;
  readonly signature: string;
  /** The mirror's list of this version's zips. */
  readonly listing: string;
  /** The mirror's list of versions. */
  readonly index: string;

  constructor(model: Model, address: string) {
    this.#model = model;
    this.#address = address;
    this.manifest = this.#named("manifest.json");
    this.checksums = this.#named("SHA256SUMS");
    this.signature = this.#named("SHA256SUMS.sig");
    this.listing = this.mirrored(`${model.version}.json`);
    this.index = this.mirrored("index.json");
  }

  #named(suffix: string): string {
    return `terraform-provider-${this.#model.name}_${this.#model.version}_${suffix}`;
  }

  mirrored(name: string): string {
    return join("mirror", this.#address, name);
  }

  zip(target: Target): string {
    return this.#named(`${target}.zip`);
  }

  /** The name of the executable inside a zip. */
  executable(target: Target): string {
    const extension = target.startsWith("windows") ? ".exe" : "";
    return `terraform-provider-${this.#model.name}_v${this.#model.version}${extension}`;
  }

  /** Every file that a release of this version may have, each before the files that refer to it. */
  all(): string[] {
    const zips = TARGET_NAMES.map((target) => this.zip(target));
    const mirroredZips = zips.map((zip) => this.mirrored(zip));
    return [...zips, this.manifest, this.checksums, this.signature, ...mirroredZips, this.listing, this.index];
  }
}
