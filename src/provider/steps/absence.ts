/** Whether to believe a response that says that an object is not there. Believing it takes the object out of state. */
import { type ApiResponse, CallError, type Doubt, succeeded } from "../../api/call.ts";
import { CURES } from "../../model/cures.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type Operation, statusIsAmong } from "../../model/http.ts";
import { GONE_STATUSES, type Step } from "../../model/model.ts";
import type { Entity } from "./phase.ts";

const FORGET = "If the object is in state and you know that it is gone, remove it with `terraform state rm`.";

/** Whether the API speaks JSON here. An operation without a body, such as a delete, goes by the read. */
function speaksJson(operation: Operation, { read = [] }: Entity): boolean {
  const { accept, returns } = operation.accept ? operation : read.at(0)?.operation ?? operation;
  return returns === undefined && !accept?.includes("html");
}

/** Whether the document says that the API itself gives `status` in this doubtful way. */
function isDocumented(doubt: Doubt, status: number, { operation }: Step, entity: Entity): boolean {
  const isListed = Boolean(entity.listedMissingCodes?.includes(status));
  switch (doubt.kind) {
    case "HTML page":
      return isListed || statusIsAmong(status, operation.htmlErrors) || !speaksJson(operation, entity);
    case "anonymous":
      if (statusIsAmong(doubt.redirect, operation.redirects)) return true;
      // A listed 403 is meant for a caller who is known. An anonymous one gets it for every object.
      return isListed && GONE_STATUSES.includes(status);
    case "unfinished list":
    case "first page":
      return false;
  }
}

/** The way to list `status` as a missing code, as the end of a sentence; only a resource has such codes. */
function orListIt(status: number, { keys }: Entity): string {
  return keys ? `, or give the operation \`${CURES.missingCodes}: [${status}]\`.` : ".";
}

function causeAndCure(doubt: Doubt, status: number, { operation }: Step, entity: Entity): [string, string] {
  const label = `${operation.method} ${operation.path}`;
  switch (doubt.kind) {
    case "HTML page":
      return [
        `the ${status} is an HTML page, which may come from a proxy or a wrong server_url rather than from the API`,
        `If the API itself answers so, declare \`"${status}": { description: Gone, content: { text/html: {} } }\` ` +
        `among the responses of ${label}${orListIt(status, entity)}`,
      ];
    case "anonymous":
      return [
        `a redirect led to ${doubt.origin}, which was not given the credentials`,
        "If the API has moved, set server_url to its new address. If it is meant to answer from there, declare " +
        `\`"${doubt.redirect}": { description: Redirect }\` among the responses of ${label}` +
        (GONE_STATUSES.includes(status) ? orListIt(status, entity) : "."),
      ];
    case "unfinished list":
      return [
        "the list says that it has more items, but gave no way to reach them",
        `Check the ${CURES.pagination} of ${label}.`,
      ];
    case "first page":
      return [
        "the list tells of more items than it has, and the document does not say how to page it",
        `Give ${label} an ${CURES.pagination}.`,
      ];
  }
}

/** Whether the doubt is so common with a correct response that to refuse it would stop users at every missing object. */
function isSlight(doubt: Doubt, status: number, { operation }: Step): boolean {
  // A total may count items that the caller is not shown.
  if (doubt.kind === "first page") return !doubt.isStated;
  // Many web frameworks give an HTML page for a missing object.
  if (doubt.kind !== "HTML page" || doubt.looksLikeProxy) return false;
  return !statusIsAmong(status, operation.jsonErrors);
}

/** Why a response may not be the API's whole word. */
export interface Misgiving {
  /** A clause, followed by a description of the response. */
  cause: string;
  cure: string;
  /** The response is probably right all the same. */
  isSlight: boolean;
}

/** What speaks against `response` to `step`; nothing when it has no doubt, or one that the document explains. */
export function misgivingOf(entity: Entity, step: Step, response: ApiResponse): Misgiving | undefined {
  const { doubt, status } = response;
  if (!doubt || isDocumented(doubt, status, step, entity)) return undefined;
  const [cause, cure] = causeAndCure(doubt, status, step, entity);
  return { cause: `${cause}. ${response.describe()}`, cure, isSlight: isSlight(doubt, status, step) };
}

/**
 * Judges `response` to `step`, which lacks the object. Gives nothing when it is the API's own word, and a warning when
 * it probably is. Otherwise it throws a `CallError` with the cures.
 */
export function judgeAbsence(entity: Entity, step: Step, response: ApiResponse): Diagnostic | undefined {
  const misgiving = misgivingOf(entity, step, response);
  if (!misgiving) return undefined;
  const { cause, cure } = misgiving;
  const problem = `The object may still exist: ${cause}`;
  if (misgiving.isSlight) {
    const advice = "It is taken to be gone. If it is not, import it before you apply again.";
    return { severity: "warning", summary: "The object seems to be gone", detail: `${problem}\n\n${advice} ${cure}` };
  }
  const cures = entity.keys ? `${FORGET} ${cure}` : cure;
  throw new CallError(`${problem}\n\n${cures}`, { sent: true });
}

/** The warning for a data source or a query when `response` to `step` is a list that may lack items. */
export function incompleteListWarning(entity: Entity, step: Step, response: ApiResponse): Diagnostic | undefined {
  if (!succeeded(response) || !step.paging && !step.returnsList) return undefined;
  // Where nothing pages a list, its cursor and its limit are the user's to set and to see.
  if (response.doubt?.kind === "first page") return undefined;
  const misgiving = misgivingOf(entity, step, response);
  if (!misgiving) return undefined;
  const detail = `Items may be missing: ${misgiving.cause}\n\n${misgiving.cure}`;
  return { severity: "warning", summary: "The list may be incomplete", detail };
}
