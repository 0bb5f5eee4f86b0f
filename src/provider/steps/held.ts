/** What a write must know of its object first: its entity tag, its version, or all that the server holds. */
import { type ApiResponse, CallError, succeeded } from "../../api/call.ts";
import { type Json, own } from "../../base/json.ts";
import type { Precondition } from "../../model/habits.ts";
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

/** What a read has just shown. */
interface Shown {
  tag?: string;
  body: Json | undefined;
  object: Value;
}

/** What `source` shows before `write`, or nothing when it fails. The write's own error then says more. */
async function readBefore(write: Step, source: Step, read: Read): Promise<Shown | undefined> {
  const response = await read(source);
  if (succeeded(response)) {
    const body = response.body();
    return { tag: response.headers.get("etag") ?? undefined, body, object: observedAsRead(source, body) };
  }
  if (!write.readMergeWrite) return undefined;
  // Without the object, this write would wipe what it is meant to keep.
  throw new CallError(`The object could not be read before its update. ${response.describe()}`, { sent: false });
}

function tagIn(object: Value, { attribute }: Precondition): string | undefined {
  const tag = attribute && memberAt(object, attribute);
  return typeof tag === "string" ? tag : undefined;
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

  /** What the habits of the write `step` need. It reads the object once, if state does not have all of that. */
  async before(step: Step, read: Read): Promise<Held> {
    const { precondition, version, readMergeWrite } = step;
    const { entity } = this.working;
    const source = readMergeWrite ? entity.read?.at(0) : readFor(entity, step);
    let tag = precondition && this.#knownTag(precondition, source);
    let latest = version && this.#knownValue(version.attribute);

    const lacksTag = precondition !== undefined && tag === undefined;
    const lacksVersion = version !== undefined && latest === undefined;
    const needsRead = source !== undefined && (lacksTag || lacksVersion || readMergeWrite !== undefined);
    const shown = needsRead ? await readBefore(step, source, read) : undefined;
    // What was known already is what the plan saw. To send a newer one would hide a change since then.
    if (lacksTag) tag = shown?.tag ?? tagIn(shown?.object ?? this.working.state, precondition);
    if (lacksVersion) latest = memberAt(shown?.object ?? this.working.state, version.attribute);
    return {
      tag: tag === NO_TAG ? undefined : tag,
      version: version && asJsonScalar(version.kind, latest),
      current: shown?.body,
    };
  }

  /** The value at `path`, unless there is none or a write of this phase may have outdated it. */
  #knownValue(path: string[]): Value | undefined {
    const { state, needsRead, inputs } = this.working;
    // A delete plans nothing, so nothing tells whether its responses were complete.
    if (this.#hasWritten && (needsRead || inputs.planned === undefined)) return undefined;
    return memberAt(state, path) ?? memberAt(inputs.prior, path) ?? undefined;
  }

  /** The tag that `source` last gave, in its header or else in its body. `undefined` when only a read can tell. */
  #knownTag({ attribute }: Precondition, source: Step | undefined): string | undefined {
    const stored = own(this.working.privateState.tags, source ? pathTemplateOf(source) : "");
    if (stored !== undefined && stored !== NO_TAG) return stored;
    const inBody = attribute && this.#knownValue(attribute);
    return typeof inBody === "string" ? inBody : stored;
  }
}
