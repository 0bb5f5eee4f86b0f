/** What the job of a create says of the new object's keys. Pure. */
import { unescape } from "node:querystring";
import type { ApiResponse } from "../../api/call.ts";
import { canonicalJson, type Json } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { firstAt } from "../habits/job_state.ts";
import type { JobReport } from "../steps/job.ts";
import { answerOf, type CreateResponse, keyText } from "./create_response.ts";

function withBody(response: ApiResponse, json: Json | undefined): ApiResponse {
  return { ...response, body: () => json, text: () => json === undefined ? undefined : canonicalJson(json) };
}

/** The answer that the write would have given, had it waited for its job. */
function finalAnswer(step: Step, response: ApiResponse, report: JobReport): CreateResponse {
  const { keys, links, results } = step.job ?? {};
  const result = firstAt(report.json, results);
  const link = report.objectUrl ?? keyText(firstAt(report.json, links));
  const location = link === undefined ? null : URL.parse(link, response.url);
  const headers = new Headers(location ? { location: location.href } : {});
  // Where the document does not say which field of a job is the key, each that looks like one is tried.
  const json = result ?? (keys ? undefined : report.json);
  const answer = answerOf(step, { ...withBody(response, json), headers, seeOther: undefined });

  const key = keyText(firstAt(report.json, keys));
  const isOfJob = (text: string): boolean => result === undefined && unescape(report.path ?? "").endsWith(`/${text}`);
  return {
    ...answer,
    leaves: answer.leaves.filter(({ text }) => !isOfJob(text)),
    isPending: result === undefined,
    named: key === undefined ? undefined : { text: key, isProvable: report.outcome !== "unfinished" },
  };
}

/** What `response`, a success of `step`, says of the object, and then what its job says. */
export function answersOf(step: Step, response: ApiResponse, report: JobReport | undefined): CreateResponse[] {
  if (!report) return [answerOf(step, response)];
  // A response that is about the job may still have the object's URL in a header.
  const first = report.isAboutJob
    ? { ...answerOf(step, withBody(response, undefined)), isPending: true }
    : answerOf(step, response);
  return [first, finalAnswer(step, response, report)];
}
