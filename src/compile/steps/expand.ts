/** Expands the parameters, the request body and the responses of one step into trees. */
import type { StepHabits } from "../../model/habits.ts";
import type { Paging } from "../../model/waiting.ts";
import type { DeclaredStep } from "../annotations/entities.ts";
import { chooseContent, type Content } from "../content.ts";
import { type Context, holderOf, objectOr } from "../context.ts";
import { withGlobal } from "../provider/globals.ts";
import type { Body, RequestBody } from "../schema/entity_root.ts";
import { Expander } from "../schema/expander.ts";
import { type ParameterMember, parameterMember, parameterObjects } from "../schema/parameters.ts";
import { withoutBulkForm } from "../schema/simple_union.ts";
import { attributeMembers, type Member, type Tree } from "../schema/tree.ts";

/** Successful responses by status. Null stands for one without a body. */
type Responses = Record<string, Body | null>;

/** A step with the trees of its request and responses. */
export interface ExpandedStep extends DeclaredStep {
  parameters: ParameterMember[];
  request?: RequestBody;
  responses: Responses;
  /** What `responses` held, when they give no attribute and are not decoded. */
  discardedResponses?: Responses;
  paging?: Paging;
  habits?: StepHabits;
}

const [REQUEST_NAME, RESPONSE_NAME] = ["request_body", "data"];

/** What a body is called that is one attribute, until it is given a better name. */
export const WHOLE_BODY_NAMES = [REQUEST_NAME, RESPONSE_NAME];

/** A body that is not yet flattened, and so is one attribute called `name`. */
function bodyOf(content: Content, tree: Tree, name: string): Body {
  const member: Member = { role: "field", wire: "", name, tree, holder: tree.node, required: true };
  return { ...content, member, entityTree: tree };
}

function expandRequestBody(expander: Expander, { operation }: DeclaredStep): RequestBody | undefined {
  const { context } = expander;
  const requestBody = objectOr(operation.keywords.requestBody);
  const holder = holderOf(requestBody);
  const content = chooseContent(requestBody);
  if (!content || context.get(holder, "ignore")) return undefined;
  const declared = expander.expand(context.schema(content.source.schema, holder.at));
  const tree = context.compatibility.simplifiesUnions ? withoutBulkForm(declared) : declared;
  return { ...bodyOf(content, tree, REQUEST_NAME), required: requestBody.required === true };
}

/** `declared` with the trees of its parameters and request body, and no response yet. */
export function expandRequest(context: Context, declared: DeclaredStep): ExpandedStep {
  const expander = new Expander(context, "in");
  const parameters = parameterObjects(declared.operation)
    .map((source) => withGlobal(context, parameterMember(expander, source)));
  return { ...declared, parameters, request: expandRequestBody(expander, declared), responses: {} };
}

/** The statuses that mean success, as the document spells them: those of 2XX, else `default`. */
export function successStatuses({ operation }: DeclaredStep): string[] {
  const statuses = Object.keys(objectOr(operation.keywords.responses));
  const successes = statuses.filter((status) => /^2(\d\d|xx)$/i.test(status));
  if (successes.length > 0) return successes;
  return statuses.filter((status) => status === "default");
}

/** Adds the response for `status` to `step`. Gives its body, if it has one with a schema. */
export function expandResponse(context: Context, step: ExpandedStep, status: string): Body | undefined {
  const response = objectOr(objectOr(step.operation.keywords.responses)[status]);
  const content = chooseContent(response);
  const key = status === "default" ? status : status.toUpperCase();
  if (content?.source.schema === undefined) {
    step.responses[key] = null;
    return undefined;
  }
  const node = context.schema(content.source.schema, holderOf(response).at);
  const declared = new Expander(context, "out").expand(node);
  // A call that sends one object, or names one in its path, gets one back.
  const isAboutOne = step.request?.entityTree.members.length || /\}\/?$/.test(step.operation.path);
  const tree = context.compatibility.simplifiesUnions && isAboutOne ? withoutBulkForm(declared) : declared;
  const body = bodyOf(content, tree, RESPONSE_NAME);
  step.responses[key] = body;
  return body;
}

/** Sets the responses of `step` aside, so that they give no attribute and are not decoded. */
export function discardResponses(step: ExpandedStep): void {
  step.discardedResponses = step.responses;
  step.responses = {};
}

/** `step` with its responses, even if they were discarded. */
export function asDocumented(step: ExpandedStep): ExpandedStep {
  return { ...step, responses: step.discardedResponses ?? step.responses };
}

/** The members that carry values to the API: the parameters, then the body. */
export function requestMembers({ parameters, request }: ExpandedStep): Member[] {
  return request ? [...parameters, request.member] : parameters;
}

/** The bodies that come back. */
export function responseBodies({ responses }: ExpandedStep): Body[] {
  return Object.values(responses).filter((body) => body !== null);
}

/** The members of the responses of `steps` that are root attributes. */
export function returnedMembers(steps: ExpandedStep[]): Member[] {
  return attributeMembers(steps.flatMap(responseBodies).map(({ member }) => member));
}
