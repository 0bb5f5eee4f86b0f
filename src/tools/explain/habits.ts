/** The habits of a resource and of its steps, each with the annotation that turns it off. */
import type { Json } from "../../base/json.ts";
import { pointerOf } from "../../base/pointer.ts";
import { CURES } from "../../model/cures.ts";
import type { Conflicts, GoneMark, Job, JobInput, JsonPatch, Pointer, RequestPlace } from "../../model/habits.ts";
import { GONE_STATUSES, type Resource, type Step } from "../../model/model.ts";
import { referencesIn } from "../../provider/plan/plan_references.ts";

const NO_JOB = `${CURES.job}: false on the operation`;
const NO_VERSION = `${CURES.version}: false on the property`;
const AS_ATTRIBUTE = "x-specform-parameter: attribute on the parameter";

/** `headline`, and beneath it those of `details` that apply. */
function habit(headline: string, ...details: (string | false | undefined)[]): string[] {
  return [headline, ...details.filter(Boolean).map((detail) => `  ${detail}`)];
}

function turnedOffBy(annotation: string): string {
  return `to turn off: ${annotation}`;
}

function valuesText(values: Json[]): string {
  const texts = values.map((value) => JSON.stringify(value));
  return texts.length > 2 ? `one of ${texts.join(", ")}` : texts.join(" or ");
}

function pointersText(pointers: Pointer[]): string {
  return pointers.map(pointerOf).join(" or ");
}

function namesText(paths: string[][]): string {
  return paths.map((path) => path.join(".")).join(" or ");
}

function placeText(place: RequestPlace): string {
  return place.in === "body" ? ["body", ...place.pointer].join(".") : `${place.in} parameter ${place.name}`;
}

function inputText({ name, pointer, sameAs, value }: JobInput): string {
  if (pointer) return `${name} from ${pointerOf(pointer)} of the response`;
  return sameAs === undefined ? `${name} = ${JSON.stringify(value)}` : `${name} from the write's ${sameAs}`;
}

/** In the order in which the provider tries them. */
function jobSources({ url, inputs, operation }: Job): string[] {
  const sources = ["the URL in Operation-Location, Azure-AsyncOperation or a 202's Location"];
  if (url) sources.push(`the URL at ${pointerOf(url)} of the response`);
  if (inputs) sources.push(`GET ${operation.path}, with ${inputs.map(inputText).join(", ")}`);
  return sources.map((source, index) => `${index === 0 ? "read at" : "else at"} ${source}`);
}

function jobEnds({ state, errors, failsByError }: Job): (string | undefined)[] {
  if (!state) return ["ends when its read no longer answers 202"];
  const { succeeded, failed, pending } = state;
  const subject = pointerOf(state.pointer);
  const reason = errors && pointersText(errors);
  return [
    pending ? `goes on while ${subject} is ${valuesText(pending)}` : undefined,
    `succeeds when ${subject} is ${pending ? "anything else" : valuesText(succeeded)}`,
    failed.length > 0 ? `fails when ${subject} is ${valuesText(failed)}` : undefined,
    reason && (failsByError ? `fails when it ends with ${reason}` : `says why it failed in ${reason}`),
  ];
}

function jobKeyText({ keys, links, results }: Job): string {
  const sources = [
    keys && pointersText(keys),
    links && `the URL at ${pointersText(links)}`,
    results && `the object at ${pointersText(results)}`,
  ].filter(Boolean);
  if (sources.length === 0) return "has no known place for the key, so a read must prove one that it offers";
  return `gives the key in ${sources.join(", else in ")}`;
}

function jobLines(job: Job, phase: string): string[] {
  return habit(
    "waits for a job, if the response has one",
    ...jobSources(job),
    job.besideObject && `may stand beside the object, in a response with ${job.besideObject.join(" or ")}`,
    ...jobEnds(job),
    job.otherwise &&
      `at any URL other than ${job.operation.path}, is read as a job that the document does not describe`,
    phase === "create" && jobKeyText(job),
    job.attributes && `sets ${job.attributes.join(", ")}`,
    turnedOffBy(NO_JOB),
  );
}

function preconditionLines({ precondition }: Step): string[] {
  if (!precondition) return [];
  const { header, attribute } = precondition;
  const fallback = attribute ? `, else with the attribute ${attribute.join(".")}` : "";
  return habit(`sends ${header} with the ETag that the API last returned${fallback}`, turnedOffBy(AS_ATTRIBUTE));
}

/** Where `step` has its version. */
function versionPlace({ version, jsonPatch }: Step): string | undefined {
  if (!version) return undefined;
  if (!jsonPatch || version.place.in !== "body") return placeText(version.place);
  if (jsonPatch.operations?.includes("test") === false) return undefined;
  return `a test of ${pointerOf(version.place.pointer.slice(jsonPatch.object.length))}`;
}

function versionLines(step: Step): string[] {
  const place = versionPlace(step);
  if (!step.version || place === undefined) return [];
  const name = step.version.attribute.join(".");
  return habit(
    `sends ${name} as the API last returned it, in ${place}`,
    step.version.onlyIfRefused && "only after a write without it has been refused for a conflict",
    turnedOffBy(NO_VERSION),
  );
}

function maskLines({ mask }: Step): string[] {
  if (!mask) return [];
  // No annotation hands back a mask in the body.
  return habit(
    `names the fields that changed, in ${placeText(mask.place)}`,
    mask.place.in !== "body" && turnedOffBy(AS_ATTRIBUTE),
  );
}

function patchLines({ operations, paths }: JsonPatch): string[] {
  return habit(
    "sends the change as a JSON Patch",
    operations && `with only the operations ${operations.join(", ")}`,
    paths && `at only the paths ${paths.join(", ")}`,
  );
}

function waitLines({ waitsUntilGone, endMarks = [], responses, job }: Step): string[] {
  // Nearly every delete would wait after a 202, which is worth saying only where one is to be expected.
  if (!waitsUntilGone || !job && !("202" in responses)) return [];
  const ends = endMarks.map(({ attribute, values }) =>
    `or until ${attribute} is ${values ? valuesText(values) : "set"}`
  );
  return habit(
    "after a 202 with no job to follow, reads the object until it is gone",
    ...ends,
    !job && turnedOffBy(NO_JOB),
  );
}

function provisioningLines({ provisioning }: Step): string[] {
  if (!provisioning) return [];
  const { pointer, pending = [], failed } = provisioning;
  return habit(
    `with no job to follow, reads the object while ${pointerOf(pointer)} is ${valuesText(pending)}`,
    `fails when it is ${valuesText(failed)}`,
    turnedOffBy(NO_JOB),
  );
}

function nullLines(pointer: Pointer): string[] {
  return [`the object is gone when ${["response", ...pointer].join(".")} is null`];
}

/** What `step` does in `phase` beyond sending its request. */
export function stepHabitLines(step: Step, phase: string): string[] {
  const { job, jsonPatch, readMergeWrite, nullWhenGone } = step;
  const merging = "reads the object first, and sends back what the document lacks, for x-specform-keeps-undeclared";
  return [
    ...readMergeWrite ? [merging] : [],
    ...jsonPatch ? patchLines(jsonPatch) : [],
    ...maskLines(step),
    ...preconditionLines(step),
    ...versionLines(step),
    ...job ? jobLines(job, phase) : [],
    ...provisioningLines(step),
    ...waitLines(step),
    ...nullWhenGone ? nullLines(nullWhenGone) : [],
  ];
}

function markLines({ attribute, values }: GoneMark): string[] {
  return habit(
    `The object is gone when ${attribute} ${
      values ? `is ${valuesText(values)}` : "is set, unless to a time in the future"
    }.`,
    turnedOffBy(`${CURES.gone}: false on the property`),
  );
}

function conflictLines({ parents, serializeOn = [], retryOn = [] }: Conflicts): string[] {
  const lines = retryOn.map((pattern) => `A write whose refusal matches /${pattern}/ is tried again.`);
  if (serializeOn.length > 0) lines.push(`Writes with the same ${namesText(serializeOn)} go one at a time.`);
  if (!parents) return lines;
  const parent = parents[0].join(".");
  return [...lines, `A write that gets 409 or 423 during or just after another with its ${parent} is tried again.`];
}

function referenceLines(place: string): string[] {
  return habit(
    `${place} refers to other objects, so an update sends only what is configured in it.`,
    turnedOffBy(`${CURES.reference}: false on the property`),
  );
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** The habits of `resource` that belong to no one step. */
export function resourceHabitLines(resource: Resource): string[] {
  const { goneMarks = [], softDelete, missingCodes, conflicts = {} } = resource;
  const codes = missingCodes.filter((code) => !GONE_STATUSES.includes(code));
  return indented([
    ...goneMarks.flatMap(markLines),
    ...softDelete === undefined ? [] : [`The object is gone when its soft-delete property ${softDelete} is set.`],
    ...codes.length > 0 ? [`The object is also gone when a read answers ${codes.join(" or ")}.`] : [],
    ...conflictLines(conflicts),
    ...[...referencesIn(resource)].flatMap(referenceLines),
  ]);
}

/** The habits of `resource` in which the attribute at `path` has a part. */
export function attributeHabitLines(resource: Resource, path: string[]): string[] {
  const name = path.join(".");
  const isOurs = (other: string[] | undefined): boolean => other?.join(".") === name;
  const ofSteps = [...resource.create, ...resource.update, ...resource.delete].flatMap((step) => {
    const { operation, version, precondition } = step;
    const call = `${operation.method} ${operation.path}`;
    const place = isOurs(version?.attribute) ? versionPlace(step) : undefined;
    const lines = place === undefined ? [] : habit(
      `The provider sends it as the API last returned it, in ${place} of ${call}.`,
      turnedOffBy(NO_VERSION),
    );
    if (!precondition || !isOurs(precondition.attribute)) return lines;
    return [...lines, `The provider sends it in ${precondition.header} of ${call}, where no ETag header gave a tag.`];
  });
  return indented([
    ...ofSteps,
    ...(resource.goneMarks ?? []).filter(({ attribute }) => attribute === name).flatMap(markLines),
    ...conflictLines({ serializeOn: resource.conflicts?.serializeOn?.filter(isOurs) }),
    ...referencesIn(resource).has(name) ? referenceLines(name) : [],
  ]);
}

/** A parameter whose value the provider supplies for a habit. */
export interface FilledParameter {
  in: string;
  name: string;
  reason: string;
  /** The edition keeps an attribute for it, which a user may set in the provider's place. */
  isAttribute: boolean;
}

/** The parameters of `steps` that habits fill. */
export function filledParameters(steps: Step[]): FilledParameter[] {
  return steps.flatMap(({ precondition, mask, version, parameters }) => {
    const reasons: [RequestPlace | undefined, string][] = [
      [precondition && { in: "header", name: precondition.header }, "The provider sends the last entity tag in it."],
      [mask?.place, "The provider names the fields that changed in it."],
      [version?.place, "The provider sends the last version in it."],
    ];
    return reasons.flatMap(([place, reason]) => {
      if (!place || place.in === "body") return [];
      return [{
        ...place,
        reason,
        isAttribute: parameters.some((one) => one.in === place.in && one.wire === place.name),
      }];
    });
  });
}
