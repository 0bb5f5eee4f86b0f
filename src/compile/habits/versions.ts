/** Writes that carry the version which the API last returned, as the `etag` of Google's AIP-154 is. */
import type { RequestPlace, VersionCheck } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import type { Member } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";
import { type BodyField, bodyFields, entityPointer } from "./fields.ts";
import { freeParameters } from "./own_inputs.ts";

/** Names that no other value has. */
const SURE_NAME = /^(e_?tag|(lock|resource|row)_version|concurrency_(token|stamp))$/;

/** Names that a user's own value may have too, as the `version` of a database engine does. */
const LIKELY_NAME = /^(version|revision|rev)$/;

/** What descriptions say of a version that guards writes. The last is the wording of AIP-154. */
const SAYS_SO = [
  /optimistic|concurren|\bstale\b|lost update/i,
  /must (match|equal|be) the (current|latest)|last (returned|read)/i,
  /sent (back )?(on|with|in) (an |every |each )?update/i,
];

/** Deeper than `metadata.resourceVersion`, a version is that of some other object. */
const OWN_PLACE = /^((metadata|meta|sys)\.)?[^.]+$/;

/** Where a write takes the version. */
interface Input {
  member: Member;
  place: RequestPlace;
}

function inputOf(context: Context, step: ExpandedStep, returned: BodyField): Input | undefined {
  const field = bodyFields(step.request).find(({ attribute }) => attribute.join() === returned.attribute.join());
  if (field) {
    return field.member.match ? undefined : { member: field.member, place: { in: "body", pointer: field.pointer } };
  }
  const parameter = freeParameters(context, step).find(({ name }) => name === returned.member.name);
  return parameter && { member: parameter, place: { in: parameter.in, name: parameter.wire } };
}

/** How sure it is that a property guards writes. One that only `may` is sent, and stays the user's to set. One that is read-only is sent `if refused`. */
type Certainty = "sure" | "may" | "if refused";

/** The property of the read that holds the version. */
interface Version {
  returned: BodyField;
  certainty: Certainty;
  /** What `x-specform-version` says of it. */
  stated?: boolean;
}

/** Whether the document shows that `returned` guards the writes among `steps`. */
function recognised(context: Context, returned: BodyField, steps: ExpandedStep[]): Certainty | undefined {
  const words = snakeCase(returned.member.wire);
  if (!SURE_NAME.test(words) && !LIKELY_NAME.test(words)) return undefined;
  const update = inPhase(steps, "update").find((step) => inputOf(context, step, returned));
  if (!update || !OWN_PLACE.test(returned.attribute.join("."))) return undefined;
  const sent = inputOf(context, update, returned)!.member;
  const created = inputOf(context, steps[0], returned)?.member;
  const isTakenByCreate = created !== undefined && !created.dropped;
  // A version that the create cannot do without is the user's choice.
  if (isTakenByCreate && created.required && update.operation !== steps[0].operation) return undefined;

  const descriptions = [sent, returned.member].map(({ holder }) => textOr(holder.keywords?.description) ?? "");
  if (descriptions.some((text) => SAYS_SO.some((pattern) => pattern.test(text)))) return "sure";
  if (sent.dropped) {
    // By OpenAPI a read-only property is not sent, and some servers refuse one. `required` then holds for responses
    // alone. A JSON Patch declares no property.
    const declaresConflict = ["409", "412"].some((status) => status in objectOr(update.operation.keywords.responses));
    if (update.patch) return undefined;
    return declaresConflict ? "sure" : "if refused";
  }
  if (SURE_NAME.test(words) || !isTakenByCreate || sent.required && !created.required) return "sure";
  return sent.tree.kind === "integer" && !update.patch ? "may" : undefined;
}

/** The property of the read that holds the version, if the resource has one. */
function versionIn(context: Context, steps: ExpandedStep[]): Version | undefined {
  const fields = inPhase(steps, "read").flatMap(responseBodies).flatMap(bodyFields)
    // Only these can be one, and to look for each property in each request would take long.
    .filter(({ member, attribute }) => OWN_PLACE.test(attribute.join(".")) || context.get(member.holder, "version"))
    .filter(({ member }) => !member.dropped && ["string", "integer", "number"].includes(member.tree.kind));
  const found = fields.flatMap((returned): Version[] => {
    const members = [returned.member, ...steps.flatMap((step) => inputOf(context, step, returned)?.member ?? [])];
    const stated = members.map(({ holder }) => context.get(holder, "version")).find((one) => one !== undefined);
    // The owner has said that some request or response is not to have it.
    const isIgnored = members.some(({ holder }) =>
      context.get(holder, "ignore") || context.get(holder, "terraform-ignore") === true
    );
    if (stated) return [{ returned, certainty: "sure", stated }];
    const certainty = stated === false || isIgnored ? undefined : recognised(context, returned, steps);
    return certainty ? [{ returned, certainty, stated }] : [];
  });
  return found.find(({ stated }) => stated) ?? found.find(({ certainty }) => certainty === "sure") ?? found[0];
}

/** Where a version that the owner has marked goes in an update that does not declare it: where the read has it. */
function undeclaredPlace(step: ExpandedStep, returned: BodyField): RequestPlace | undefined {
  if (step.phase !== "update" || !step.request?.member.flattened) return undefined;
  const inObject = returned.pointer.slice(-returned.attribute.length);
  return { in: "body", pointer: [...entityPointer(step.request), ...inObject] };
}

/** The version check of each write among `steps` that has one. This drops the members that users need not set. */
export function findVersionChecks(context: Context, steps: ExpandedStep[]): Map<ExpandedStep, VersionCheck> {
  const checks = new Map<ExpandedStep, VersionCheck>();
  const version = versionIn(context, steps);
  if (!version) return checks;
  const { returned, certainty } = version;
  const created = inputOf(context, steps[0], returned)?.member;
  // A released attribute that users can set stays one, and must go on reaching the update.
  const staysSettable = created !== undefined && !created.dropped &&
    (certainty === "may" || context.compatibility.keepsVersionsSettable);
  for (const step of steps.filter(({ phase }) => phase !== "read")) {
    const input = inputOf(context, step, returned);
    if (input && !staysSettable) input.member.dropped = true;
    const place = input?.place ?? undeclaredPlace(step, returned);
    if (!place || step === steps[0]) continue;
    const kind = (input?.member ?? returned.member).tree.node.type;
    checks.set(step, {
      attribute: returned.attribute,
      onlyIfRefused: certainty === "if refused",
      place,
      kind: kind === "integer" || kind === "number" ? kind : "string",
    });
  }
  return checks;
}
