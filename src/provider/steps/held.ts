/** What a write must know of its object first: its entity tag, its version, or all that the server holds. */
import { type ApiResponse, CallError, succeeded } from "../../api/call.ts";
import { own } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { memberAt, type Value } from "../../model/value.ts";
import type { Held } from "../habits/request.ts";
import { callsSameObject, pathTemplateOf } from "../keys.ts";
import { asJsonScalar } from "../mapping/scalar.ts";
import { ACCEPTED } from "./job.ts";
import type { Entity } from "./phase.ts";
import { observedAsRead } from "./receive.ts";
import type { WorkingState } from "./working_state.ts";

/** Stored for a read that gave no `ETag`, so that no write reads again for one. */
const NO_TAG = "";

const PRECONDITION_FAILED = 412;

/** Makes a call whose response does not reach state. */
type Read = (step: Step) => Promise<ApiResponse>;

function takesTags({ create = [], update = [], delete: remove = [] }: Entity): boolean {
  return [...create, ...update, ...remove].some(({ precondition }) => precondition);
}

/** The read whose tag `write` has to send: the one at its path, else the object's. */
function readFor({ read = [] }: Entity, write: Step): Step | undefined {
  return read.find((step) => pathTemplateOf(step) === pathTemplateOf(write)) ?? read[0];
}

/** Keeps track of what the server holds during one phase. */
export class HeldValues {
  /** A write of this phase may have changed the version. */
  #hasWritten = false;

  constructor(readonly working: WorkingState) {}

  /** Notes the entity tag of `response`, a success of `step`. */
  note(step: Step, { headers, status }: ApiResponse): void {
    const { entity, privateState } = this.working;
    const isRead = entity.read?.some(({ operation }) => operation === step.operation) ||
      step.operation.method === "GET";
    this.#hasWritten ||= !isRead;
    if (!takesTags(entity)) return;
    const tag = headers.get("etag");
    if (isRead) {
      // The tag of a list is not that of its item.
      const isOwn = tag !== null && !(step.item && !step.item.isEnvelope);
      privateState.tags = { ...privateState.tags, [pathTemplateOf(step)]: isOwn ? tag : NO_TAG };
      return;
    }
    // A write may change any part of the object, and a job changes it again.
    const read = readFor(entity, step);
    const mayGoOn = status === ACCEPTED || step.job !== undefined || step.provisioning !== undefined;
    const isFinal = tag !== null && !mayGoOn && (!read || callsSameObject(step, read));
    privateState.tags = isFinal ? { [read ? pathTemplateOf(read) : ""]: tag } : undefined;
  }

  /**
   * Whether `response` refuses an optional precondition only because its tag is weak. By RFC 9110 such a tag never
   * matches, although many servers take one. The read shows that the object has not changed.
   */
  async isRefusedAsWeak(step: Step, { tag }: Held, response: ApiResponse, read: Read): Promise<boolean> {
    const source = readFor(this.working.entity, step);
    if (response.status !== PRECONDITION_FAILED || !tag?.startsWith("W/")) return false;
    if (!source || step.precondition?.required) return false;
    const current = await read(source);
    return succeeded(current) && current.headers.get("etag") === tag;
  }

  /** What the habits of the write `step` need. */
  async before(step: Step, read: Read): Promise<Held> {
    const { precondition, version, readMergeWrite } = step;
    if (!precondition && !version && !readMergeWrite) return {};
    const { entity, state, privateState, needsRead, inputs } = this.working;
    const source = readMergeWrite ? entity.read?.[0] : readFor(entity, step);
    const known = (path: string[]): Value => memberAt(state, path) ?? memberAt(inputs.prior, path);

    const stored = own(privateState.tags, source ? pathTemplateOf(source) : "");
    const inAttribute = precondition?.attribute && known(precondition.attribute);
    const isOutdated = this.#hasWritten && (needsRead || inputs.planned === undefined);
    const lacksTag = precondition && stored === undefined && (isOutdated || typeof inAttribute !== "string");
    const lacksVersion = version && (isOutdated || known(version.attribute) === null);
    const response = source && (lacksTag || lacksVersion || readMergeWrite) ? await read(source) : undefined;
    // Without the object, a write would wipe what it is meant to keep. For a tag, the write's own error says more.
    if (response && !succeeded(response) && readMergeWrite) {
      throw new CallError(`The object could not be read before its update. ${response.describe()}`, { sent: false });
    }

    const current = response && succeeded(response) ? response.body() : undefined;
    const fresh = source ? observedAsRead(source, current) : null;
    const tags = lacksTag
      ? [
        current !== undefined && response?.headers.get("etag"),
        precondition.attribute && memberAt(fresh, precondition.attribute),
      ]
      : [stored, inAttribute];
    const latest = version && ((lacksVersion ? memberAt(fresh, version.attribute) : null) ?? known(version.attribute));
    return {
      tag: tags.find((tag): tag is string => typeof tag === "string" && tag !== NO_TAG),
      version: version && asJsonScalar(version.kind, latest),
      current,
    };
  }
}
