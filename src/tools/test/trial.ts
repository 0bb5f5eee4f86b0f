/** The test of one resource while it runs: its configuration, and the Terraform commands that the stages share. */
import { join } from "node:path";
import { hasErrors } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";
import type { Custodian } from "./custodian.ts";
import type { Entry } from "./journal.ts";
import { type Refusal, refusalOf } from "./refusal.ts";
import { addressOf, type Block, type Label, neededBy, OTHER, type Terms, TESTED } from "./scenario/blocks.ts";
import type { Edit, Form, Instances, Present, Scenario } from "./scenario/scenario.ts";
import { attributesIn, objectsIn, readState, STATE_FILE } from "./state_file.ts";
import { type Outcome, runTerraform, TerraformError, type Workspace } from "./terraform.ts";
import { NotProved } from "./verdict.ts";

/** A configuration that was applied. */
export interface Revision {
  instances: Instances;
  /** The values that it gave the tested instance. */
  values: Value;
  /** A copy of the state that it led to, which knows nothing of any later change. */
  stateFile: string;
}

/** What a command did, and the entries that it added to the journal. */
export interface Run extends Outcome {
  entries: Entry[];
}

/** What a trial starts from. */
export interface Stakes {
  typeName: string;
  resource: Resource;
  scenario: Scenario;
  workspace: Workspace;
  custodian: Custodian;
  /** A real server may take a while to show a write. These are the waits before each further look, in milliseconds. */
  waits: number[];
  signal: AbortSignal;
}

/** What the stages of one test share. */
export class Trial {
  /** The last configuration that was applied with success. */
  instances: Instances = {};
  /** The text of the last configuration that was tried. */
  config = "";
  /** How the tested instance was last created. */
  form: Form = {};
  /** Why there is no second instance, if there is none. */
  whyAlone?: string;
  /** The state of an instance that sets only what it must. */
  defaults: Value = null;
  /** The optional values that the tested instance was created with. */
  fills: Edit[] = [];
  /** The last apply that succeeded. */
  lastApply?: Run;
  /** The revision from before the changes of the update stage. */
  beforeChanges?: Revision;
  /** The changes that the update stage could not make, each with the refusal. */
  refusedChanges = new Map<Edit, Refusal>();
  /** The revision from before the destroy. */
  beforeDestroy?: Revision;
  /** The plan from that revision. */
  afterDestroy?: Run;
  /** The refreshes after which Terraform forgot an object, although it may be the read that is at fault. */
  readonly forgotten: Entry[] = [];
  /** By address, each parent that a configuration has had. */
  readonly #parents = new Map<string, Block>();
  #revisionCount = 0;

  constructor(readonly stakes: Stakes) {
    this.whyAlone = stakes.scenario.whyAlone;
  }

  /** Everything that Terraform has asked of the provider so far. */
  get entries(): Entry[] {
    return this.stakes.custodian.line.journal.entries;
  }

  /** Whether the test has an instance that it can delete, and create again. */
  get mayRecreate(): boolean {
    const { resource, custodian, typeName } = this.stakes;
    return resource.delete.length > 0 && !custodian.borrowings.types.includes(typeName);
  }

  addressOf(label: Label = TESTED): string {
    return addressOf({ typeName: this.stakes.typeName, label });
  }

  /** The state of an instance; null when there is none. */
  stateOf(label: Label = TESTED, stateFile = STATE_FILE): Value {
    return attributesIn(readState(this.stakes.workspace, stateFile), this.addressOf(label)) ?? null;
  }

  /** Whether two states are those of one object at one moment. Terraform does not tell a provider an address. */
  isSameState(a: Value, b: Value): boolean {
    const { type } = this.stakes.resource;
    return a !== null && b !== null && fingerprint(type, a) === fingerprint(type, b);
  }

  /** The last create or update of an instance that succeeded. */
  lastWriteOf(label: Label = TESTED): Entry | undefined {
    const state = this.stateOf(label);
    const ofType = this.entries.filter(({ typeName }) => typeName === this.stakes.typeName);
    const writes = ofType.filter(({ config, diagnostics }) => config !== null && !hasErrors(diagnostics));
    // A refresh may have changed the state since.
    const origins = this.entries.reduceRight<Value[]>(
      (states, { kind, prior, state }) =>
        kind === "read" && states.some((one) => this.isSameState(one, state)) ? [...states, prior] : states,
      [state],
    );
    return writes.findLast((write) => origins.some((origin) => this.isSameState(origin, write.state)));
  }

  /** The tested instance as it is now. */
  present(): Present {
    return { terms: this.instances.test ?? {}, values: this.lastWriteOf()?.config ?? null, defaults: this.defaults };
  }

  /** The form for a new tested instance, which has new names. */
  nextForm(): Form {
    return this.form = { ...this.form, generation: (this.form.generation ?? -1) + 1 };
  }

  /** Keeps a copy of the state as it is now. */
  revision(): Revision {
    const { folder } = this.stakes.workspace;
    const stateFile = `revision-${this.#revisionCount++}.tfstate`;
    Deno.copyFileSync(join(folder, STATE_FILE), join(folder, stateFile));
    return { instances: this.instances, values: this.present().values, stateFile };
  }

  /** Runs a Terraform command on the configuration that has `instances`. Throws a `TerraformError`. */
  async run(command: string[], instances = this.instances): Promise<Run> {
    const start = this.entries.length;
    this.#write(instances);
    try {
      return { ...await runTerraform(this.stakes.workspace, command), entries: this.entries.slice(start) };
    } finally {
      const isOfRealState = !command.some((argument) => argument.startsWith("-state="));
      const lost = this.entries.slice(start).filter(({ kind, state }) => kind === "read" && state === null);
      if (isOfRealState) this.forgotten.push(...lost);
    }
  }

  /** Runs `command` with no resource in the configuration. State says what to destroy, and that may be what failed. */
  async destroyAll(command: string[]): Promise<void> {
    const { workspace, scenario } = this.stakes;
    for (const name of Object.keys(scenario.files({}, []))) Deno.writeTextFileSync(join(workspace.folder, name), "");
    await runTerraform(workspace, command);
  }

  /** Applies `instances`. Gives the refusal if other values might do better, and throws for any other failure. */
  async apply(instances: Instances, flags: string[] = []): Promise<Refusal | undefined> {
    const { custodian, signal, typeName, resource } = this.stakes;
    if (signal.aborted) throw new Error("Interrupted.");
    const start = this.entries.length;
    custodian.heldBack = undefined;
    this.config = this.#write(instances);
    try {
      this.lastApply = await this.run(["apply", "-json", "-auto-approve", ...flags], instances);
      this.instances = instances;
      return undefined;
    } catch (error) {
      if (custodian.heldBack !== undefined) throw new NotProved(custodian.heldBack);
      if (!(error instanceof TerraformError)) throw error;
      const addresses = [this.addressOf(TESTED), this.addressOf(OTHER)];
      const refusal = refusalOf(error, this.entries.slice(start), { typeName, resource, addresses });
      if (!refusal) throw error;
      return refusal;
    }
  }

  /** Creates an instance with `terms`, in place of any that there is. */
  create(label: Label, terms: Terms): Promise<Refusal | undefined> {
    const replace = this.stateOf(label) === null ? [] : [`-replace=${this.addressOf(label)}`];
    // A refresh that does not find the other instance would make Terraform forget it.
    return this.apply({ ...this.instances, [label]: terms }, ["-refresh=false", ...replace]);
  }

  /** Writes the configuration, and gives its text. */
  #write(instances: Instances): string {
    const { workspace, scenario } = this.stakes;
    for (const block of neededBy(Object.values(instances))) this.#parents.set(addressOf(block), block);
    // Terraform would destroy a parent that left the configuration before it updates the object that names it.
    const created = objectsIn(readState(workspace)).filter(({ isTainted }) => !isTainted);
    const kept = created.flatMap(({ address }) => this.#parents.get(address) ?? []);
    const files = Object.entries(scenario.files(instances, kept));
    for (const [name, text] of files) Deno.writeTextFileSync(join(workspace.folder, name), text);
    return files.map(([, text]) => text).filter(Boolean).join("\n");
  }
}
