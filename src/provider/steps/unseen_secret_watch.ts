/** Sees what an update did to the unseen secrets of its object. See `secrets/unseen.ts`. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { type Path, pathText } from "../../model/value.ts";
import { leavesOf, shapeOf } from "../mapping/leaves.ts";
import { type Change, secretsAtRisk, secretsToKeep } from "../plan/plan_unseen_secrets.ts";
import { unseenSecrets, withUnseenSecrets } from "../secrets/unseen.ts";
import type { UnseenSecret } from "../state/private_state.ts";
import type { ObservingRunner } from "./observing_runner.ts";

function isAmong(secrets: UnseenSecret[], { path }: UnseenSecret): boolean {
  return secrets.some((secret) => shapeOf(secret.path) === shapeOf(path));
}

/** The watch over one update. */
export class UnseenSecretWatch {
  constructor(readonly resource: Resource, readonly change: Change, readonly runner: ObservingRunner) {}

  /** Whether a secret seems to be gone. The answer to a write may lack a mask that a read has. */
  get needsRead(): boolean {
    return this.#missing().length > 0;
  }

  /** Notes the secrets that the update left out and the server kept, so that plans stop warning of them. */
  noteSurvivors(): void {
    const { privateState } = this.runner.working;
    const [missing, risked] = [this.#missing(), secretsAtRisk(this.resource, this.change)];
    const toKeep = secretsToKeep(this.resource, this.change);
    const unseen = unseenSecrets(privateState.notes).filter((secret) => !isAmong(missing, secret)).map(
      (secret): UnseenSecret => {
        if (!isAmong(toKeep, secret)) return { ...secret, origin: "cleared" };
        return isAmong(risked, secret) ? { ...secret, origin: "spared" } : secret;
      },
    );
    privateState.notes = withUnseenSecrets(privateState.notes, unseen);
  }

  /** A warning for each secret that the server showed before the update, and no longer does. */
  warnings(): Diagnostic[] {
    return this.#missing().map(({ path }) => ({
      severity: "warning",
      summary: "The update erased a secret",
      detail: `The API hid the value of ${pathText(path)}, so the update could not send it back, and the object no ` +
        "longer has it. Set it in the configuration, and apply again.",
      path: path.slice(0, 1),
    }));
  }

  #missing(): UnseenSecret[] {
    const toKeep = secretsToKeep(this.resource, this.change);
    if (toKeep.length === 0) return [];
    const countIn = (root: unknown, path: Path): number =>
      leavesOf(this.resource.type, root).filter((leaf) => leaf.value !== "" && shapeOf(leaf.path) === shapeOf(path))
        .length;
    // Other elements of a list may have a configured secret in the same place.
    return toKeep.filter(({ path }) => countIn(this.runner.observed, path) <= countIn(this.change.config, path));
  }
}
