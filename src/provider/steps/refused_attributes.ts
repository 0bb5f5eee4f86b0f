/** The attributes that an error response objects to. */
import type { ApiResponse } from "../../api/call.ts";
import { fieldErrors } from "../../api/log/field_errors.ts";
import { tryParseJson } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { type Path, pathText } from "../../model/value.ts";
import { attributePathOf } from "../mapping/attribute_path.ts";

/** A server may object to each of a thousand elements. */
const MOST_NAMED = 10;

/** An error that knows the step which the API refused, as a `StatusError` does. */
interface RefusedStep extends Error {
  response: ApiResponse;
  step: Step;
}

function isRefusedStep(thrown: unknown): thrown is RefusedStep {
  return thrown instanceof Error && "response" in thrown && "step" in thrown && thrown.step !== undefined;
}

/** The attributes whose fields the response in `thrown` names, each once and in the response's order. */
export function refusedAttributes(thrown: unknown): Path[] {
  if (!isRefusedStep(thrown)) return [];
  const { response, step } = thrown;
  const errors = fieldErrors(response.status, tryParseJson(response.text?.() ?? ""));
  const paths = errors.map((error) => attributePathOf(step, error)).filter((path) => path !== undefined);
  return [...new Map(paths.map((path) => [pathText(path), path])).values()];
}

/** A sentence that names `paths`; `undefined` when there are none. */
export function refusalText(paths: Path[]): string | undefined {
  if (paths.length === 0) return undefined;
  const names = paths.slice(0, MOST_NAMED).map(pathText).join(", ");
  const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
  return `The API objects to the ${paths.length > 1 ? "attributes" : "attribute"} ${names}${more}.`;
}
