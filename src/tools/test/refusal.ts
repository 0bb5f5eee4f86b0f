/** Tells an apply that failed on its values from one that failed otherwise, and finds the attributes at fault. Pure. */
import { isServerError } from "../../api/call.ts";
import { fieldErrors, fieldErrorText } from "../../api/log/field_errors.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { callName, inputFields } from "../../model/step.ts";
import { member, type Value } from "../../model/value.ts";
import { attributePathOf } from "../../provider/mapping/attribute_path.ts";
import { bodyOf, type Call, type Entry, refusedWrites } from "./journal.ts";
import { addressOf, neededBy } from "./scenario/blocks.ts";
import type { Edit } from "./scenario/scenario.ts";
import type { TerraformError } from "./terraform.ts";

/** An apply that might succeed with other values. */
export interface Refusal {
  error: TerraformError;
  /** The create or update that failed. There is none if Terraform found the configuration invalid. */
  entry?: Entry;
  /** The root attributes that the API or the provider objects to. */
  named: string[];
  /** The addresses of the parents that could not be created. */
  failedParents: string[];
}

/** What is under test. */
interface Subject {
  typeName: string;
  resource: Resource;
  /** Those of its instances. */
  addresses: string[];
}

/** Unauthorized and Too Many Requests say nothing of any value. */
const UNRELATED_STATUSES = [401, 429];

/** A message that has more attributes in it than this only quotes the request. */
const MOST_MENTIONED = 3;

/** A shorter text could be in a message by chance. */
const SHORTEST_QUOTED = 8;

/** How many characters of a server's message a reason has. */
const LONGEST_REASON = 200;

function mentions(text: string, word: string): boolean {
  return word !== "" && new RegExp(`(?<![\\w-])${RegExp.escape(word)}(?![\\w-])`).test(text);
}

function textsIn(value: Value): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The root attributes that the response to `call` objects to: as fields, else by their values, else by name. */
function attributesNamedBy({ operation, response }: Call, resource: Resource, config: Value): string[] {
  const step = [...resource.create, ...resource.update].find((one) => callName(one.operation) === callName(operation));
  if (!step) return [];
  const paths = fieldErrors(response.status, bodyOf(response)).map((error) => attributePathOf(step, error));
  const stated = paths.flatMap((path) => typeof path?.[0] === "string" ? [path[0]] : []);
  if (stated.length > 0) return stated;

  const text = messageOf(response);
  const fields = inputFields(step).filter(({ field }) => !field.in);
  const isQuoted = (value: string): boolean => value.length >= SHORTEST_QUOTED && text.includes(value);
  const byValue = fields.filter(({ path }) => textsIn(member(config, path[0])).some(isQuoted));
  const found = byValue.length > 0 ? byValue : fields.filter(({ field }) => mentions(text, field.wire));
  return found.length <= MOST_MENTIONED ? found.map(({ path }) => path[0]) : [];
}

/** The texts in the body of `response`, without the keys that every error has. */
function messageOf(response: Call["response"]): string {
  return textsIn(bodyOf(response) ?? null).join(" ");
}

/** The refusal that `error` stands for, where `entries` are those of its apply. `undefined` if it is none. */
export function refusalOf(error: TerraformError, entries: Entry[], subject: Subject): Refusal | undefined {
  const { typeName, resource, addresses } = subject;
  const entry = entries.find(({ diagnostics }) => hasErrors(diagnostics));
  if (!entry) {
    const named = resource.type.attributes.map(({ name }) => name).filter((name) => mentions(error.message, name));
    // An error that is about no resource is about the provider or its credentials.
    return error.addresses.length > 0 ? { error, named, failedParents: [] } : undefined;
  }
  if (entry.kind === "read" || entry.kind === "delete") return undefined;
  const failedParents = error.addresses.filter((address) => !addresses.includes(address));
  if (failedParents.length > 0 || entry.typeName !== typeName) return { error, entry, named: [], failedParents };

  const refused = refusedWrites(entry);
  if (refused.length === 0 || refused.some(({ response }) => UNRELATED_STATUSES.includes(response.status))) {
    return undefined;
  }
  const named = refused.flatMap((call) => attributesNamedBy(call, resource, entry.config));
  return { error, entry, named: [...new Set(named)], failedParents };
}

/** Whether `refusal` puts the fault with `edit`. */
export function blames({ named, failedParents }: Refusal, { name, terms }: Edit): boolean {
  return named.includes(name) || neededBy(terms).some((block) => failedParents.includes(addressOf(block)));
}

/** The status of the last write that was refused, if the API refused any. */
export function statusOf({ entry }: Refusal): number | undefined {
  return entry && refusedWrites(entry).at(-1)?.response.status;
}

/** Whether the server failed, and so may have done some of the work. */
export function isServerFailure(refusal: Refusal): boolean {
  return isServerError(statusOf(refusal) ?? 0);
}

/** Why the attribute `name` is not proved, as a sentence. `mask` takes the secrets out before any text is cut. */
export function reasonFor(refusal: Refusal, name: string, mask: (text: string) => string): string {
  const { entry, error, failedParents } = refusal;
  const [call] = entry ? refusedWrites(entry) : [];
  const shown = (text: string): string => mask(text).replace(/\s+/g, " ").slice(0, LONGEST_REASON);
  const isOfParent = failedParents.length > 0;
  const headline = isOfParent
    ? `The test could not create ${failedParents.join(", ")} for it`
    : "Its value was refused";
  if (!call) return `${headline} (${shown(error.message)}).`;
  const { response } = call;
  const errors = fieldErrors(response.status, bodyOf(response)).map(fieldErrorText);
  const text = errors.find((one) => one.includes(name)) ?? messageOf(response);
  return `${headline} (${shown(`${response.status} ${text}`.trim())}).`;
}
