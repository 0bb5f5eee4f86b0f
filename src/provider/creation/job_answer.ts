/** What the job of a create says of the new object's keys. Pure. */
import { unescape } from "node:querystring";
import type { ApiResponse } from "../../api/call.ts";
import { canonicalJson, type Json } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { firstAt } from "../habits/job_state.ts";
import type { JobReport } from "../steps/job.ts";
import { answerOf, type CreateResponse, keyText, type Leaf } from "./create_response.ts";

function withBody(response: ApiResponse, json: Json | undefined): ApiResponse {
  return { ...response, body: () => json, text: () => json === undefined ? undefined : canonicalJson(json) };
}

/** Whether `leaf`, in the response to the write, belongs to its job. Objects and jobs may have the same ids. */
function isPartOfJob({ job }: JobReport, { path }: Leaf): boolean {
  const ownInput = job.inputs?.findLast((input) => input.in === "path");
  // An answer at the top is the object itself, or else the response is about the job and has no leaves to offer.
  const places = [ownInput?.pointer, job.answer].filter((pointer) => pointer?.length);
  return places.some((pointer) => pointer!.every((name, index) => path[index] === name));
}

/** The answer that the write would have given, had it waited for its job. */
function finalAnswer(step: Step, response: ApiResponse, report: JobReport): CreateResponse {
  const { keys, links, results, answer: jobInResponse } = report.job;
  const result = firstAt(report.json, results);
  const key = keyText(firstAt(report.json, keys));
  const link = report.objectUrl ?? keyText(firstAt(report.json, links));
  const location = link === undefined ? null : URL.parse(link, response.url);
  const headers = new Headers(location ? { location: location.href } : {});
  // Where the document does not say which field of a job is the key, each that looks like one is tried.
  const json = result ?? (keys ? undefined : report.json);
  const answer = answerOf(step, { ...withBody(response, json), headers, seeOther: undefined });

  // A body that the document does not call a job may have the object's key, and nothing else does.
  const namesNothing = [result, key, link].every((part) => part === undefined);
  const inResponse = namesNothing && report.isAboutJob && !jobInResponse ? answerOf(step, response).leaves : [];
  const isIdOfJob = ({ text }: Leaf): boolean =>
    result === undefined && unescape(report.path ?? "").endsWith(`/${text}`);
  return {
    ...answer,
    leaves: [...inResponse, ...answer.leaves].filter((leaf) => !isIdOfJob(leaf)),
    isPending: result === undefined,
    named: key === undefined ? undefined : { text: key, isProvable: report.outcome !== "unfinished" },
  };
}

/** What the response to the write says of the object, without what it says of the job. */
function firstAnswer(step: Step, response: ApiResponse, report: JobReport): CreateResponse {
  // A response that is about the job may still have the object's URL in a header.
  if (report.isAboutJob) return { ...answerOf(step, withBody(response, undefined)), isPending: true };
  const answer = answerOf(step, response);
  return { ...answer, leaves: answer.leaves.filter((leaf) => !isPartOfJob(report, leaf)) };
}

/** What `response`, a success of `step`, says of the object, and then what its job says. */
export function answersOf(step: Step, response: ApiResponse, report: JobReport | undefined): CreateResponse[] {
  if (!report) return [answerOf(step, response)];
  return [firstAnswer(step, response, report), finalAnswer(step, response, report)];
}
