/** What the schema of a job says: whether it has ended, why it failed, and what it made. */
import type { Json } from "../../base/json.ts";
import type { JobShape, JobState, Pointer } from "../../model/habits.ts";
import type { Context } from "../context.ts";
import { lineageOf, type SchemaNode } from "../graph.ts";
import { snakeCase } from "../wasm.ts";
import { type SchemaField, schemaFields } from "./fields.ts";

/** What APIs call work that goes on after the response, in snake case. */
export const JOB_NOUN = /(^|_)(job|operation|task|action|work_request|async_request)s?(_(status|result)(e?s)?)?$/;

const SUCCEEDED = ["succeeded", "success", "successful", "completed", "complete", "done", "finished", "ok"];
const FAILED = [
  ...["failed", "failure", "error", "errored", "canceled", "cancelled", "aborted"],
  ...["rejected", "expired", "timeout", "timed_out", "timedout", "unsuccessful", "faulted"],
];
const PENDING = [
  ...["pending", "queued", "accepted", "scheduled", "waiting", "new", "notstarted", "not_started"],
  ...["started", "running", "processing", "inprogress", "in_progress", "in-progress"],
  ...["creating", "provisioning", "updating", "deleting"],
];

/** These end a job that has no plainer word for success. Beside such a word, `ready` may mean "ready to run". */
const SETTLED = ["ready", "applied", "provisioned"];

/** With one of these, a word for success says the opposite. */
const NOT_YET = /(^|_)(not|almost|nearly|half)_/;

const STATE_NAME = /^((job|operation|task)_)?(status|state|phase)$/;
const ERROR_NAME = /^(errors?|error_(message|details?|description)|failure(_reason|_message)?)$/;
const REASON_NAME = /^(reason|message|details?|status_(message|details?))$/;

/** What a job calls the object that it works on, where it does not use that object's own noun. */
const OBJECT_NOUNS = ["resource", "target", "entity", "object", "result", "response", "output", "created"];

/** A job that the document does not describe is read as the status monitor of Azure's guidelines. */
export const UNDECLARED_SHAPE: JobShape = {
  // What the URL gives in the end may be the object, with a status of its own. So only known words mean "wait".
  state: { pointer: ["status"], succeeded: SUCCEEDED, failed: FAILED, pending: PENDING },
  errors: [["error"]],
  links: [["resourceLocation"]],
  results: [["result"]],
};

/** Whether `node` is the long-running operation of Google's AIP-151. */
export function isLongRunningOperation(context: Context, node: SchemaNode): boolean {
  const fields = schemaFields(context, node);
  const has = (name: string): boolean => fields.some((field) => field.name === name);
  const hasDone = fields.some(({ name, node }) => name === "done" && node.type === "boolean");
  return hasDone && has("name") && (has("response") || has("error"));
}

function stateIn({ pointer, name, node }: SchemaField): JobState | undefined {
  if (node.type === "boolean" && ["done", "finished", "completed"].includes(name)) {
    return { pointer, succeeded: [true], failed: [] };
  }
  if (!STATE_NAME.test(name) || node.type !== "string") return undefined;
  const listed = node.keywords?.enum;
  if (!Array.isArray(listed)) return { pointer, succeeded: SUCCEEDED, failed: FAILED };
  // `STATUS_SUCCEEDED` has succeeded, and `completed_with_errors` has not.
  const hasWord = (words: string[]) => (value: Json): boolean =>
    words.some((word) => `_${snakeCase(String(value))}`.includes(`_${word}`));
  const failed = listed.filter(hasWord(FAILED));
  const others = listed.filter((value) => !failed.includes(value) && !NOT_YET.test(snakeCase(String(value))));
  const succeeded = others.filter(hasWord(SUCCEEDED));
  if (succeeded.length > 0) return { pointer, succeeded, failed };
  const settled = others.filter(hasWord(SETTLED));
  return settled.length > 0 && failed.length > 0 ? { pointer, succeeded: settled, failed } : undefined;
}

/** How `node` tells that it has ended, if it does. A word can tell a failure too, so it wins over a flag. */
export function stateOf(context: Context, node: SchemaNode): JobState | undefined {
  const states = schemaFields(context, node).flatMap((field) => stateIn(field) ?? []);
  return states.find(({ succeeded }) => succeeded[0] !== true) ?? states[0];
}

/** Whether `node`, or a schema that it is made from, is called a job. */
export function isNamedJob(context: Context, node: SchemaNode): boolean {
  return lineageOf(context.graph, node).some(({ name }) => JOB_NOUN.test(snakeCase(name ?? "")));
}

function pointersOf(fields: SchemaField[]): Pointer[] | undefined {
  return fields.length > 0 ? fields.map(({ pointer }) => pointer) : undefined;
}

/** The shape of the job `node`, which works on an object that is called by one of `nouns`. */
export function shapeOf(context: Context, node: SchemaNode, nouns: string[]): JobShape {
  const state = stateOf(context, node);
  const fields = schemaFields(context, node, 2);
  const own = fields.filter(({ pointer }) => pointer.length === 1);
  const names = [...nouns, ...OBJECT_NOUNS];
  const scalars = fields.filter(({ node }) => node.type !== "object" && node.type !== "array");
  const named = (endings: string): SchemaField[] =>
    names.flatMap((noun) => {
      const pattern = new RegExp(`(^|\\.|^created_)${RegExp.escape(noun)}[._](${endings})$`);
      return scalars.filter(({ name }) => pattern.test(name));
    });
  const errors = own.filter(({ name }) => ERROR_NAME.test(name));
  const failsByError = state?.failed.length === 0;
  const shape: JobShape = {
    state,
    // Where an error is what tells a failure, a mere message must not.
    errors: pointersOf(failsByError ? errors : [...errors, ...own.filter(({ name }) => REASON_NAME.test(name))]),
    failsByError,
    keys: pointersOf(named("id|uuid|key")),
    links: pointersOf([...named("url|uri|link|location|href"), ...own.filter(({ name }) => name === "location")]),
    results: pointersOf(own.filter(({ name, node }) => names.includes(name) && (node.type ?? "object") === "object")),
  };
  if (!isLongRunningOperation(context, node)) return shape;
  // Both are of any type in the document. By convention the metadata names its target before the work is done.
  return { ...shape, keys: [["response", "name"], ["metadata", "target"]] };
}
