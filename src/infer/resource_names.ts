/**
 * The rule for APIs whose paths are resource names (AIP-121): `POST /v1/{parent}/things` or `PUT /v1/{name}` makes an
 * object, and its `name` is then the rest of its path.
 */
import { type Context, textOr } from "../compile/context.ts";
import { isLongRunningOperation } from "../compile/habits/job_shape.ts";
import { PHASES, type UnnamedCandidate, type Why } from "./candidate.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { requestObject, responseObject } from "./envelope.ts";
import { lentTo } from "./lent_operations.ts";
import { isAbout, type Kind, kindOf, nounsOf, takesAmongOthers } from "./name_kinds.ts";
import { findByRole, isOnName, type OperationWithRole } from "./operation.ts";
import { hasProperty, propertiesOf } from "./properties.ts";
import { isItemRoute, nounOf, PARAMETER, type Role } from "./route.ts";

/** The field in which an object has its resource name. */
export const NAME = "name";

/** A custom method that makes a child, as `{parent}:addVersion` does. The group is what it makes. */
const ADDING_METHOD = /:(?:add|create)([A-Z]\w*)$/;

/** The operations on names that the objects of `create` may have: those with the same prefix. */
function operationsOnNames({ operations }: Discovery, { segments }: OperationWithRole): OperationWithRole[] {
  const length = segments.includes(PARAMETER) ? segments.indexOf(PARAMETER) : segments.length - 1;
  const route = [...segments.slice(0, length), PARAMETER].join("/");
  return operations.filter((operation) => isOnName(operation) && operation.segments.join("/") === route);
}

/** What `operation` calls the object that it makes; `undefined` when it makes none that goes by a resource name. */
function wordsForMade(discovery: Discovery, operation: OperationWithRole): string[] | undefined {
  const { declared: { method, path }, role, segments } = operation;
  if (isOnName(operation)) {
    if (method === "PUT" && role === "put") return nounsOf(discovery.context, operation);
    return method === "POST" ? ADDING_METHOD.exec(path)?.slice(1) : undefined;
  }
  if (role !== "create" || isItemRoute(operation) || !operation.request) return undefined;
  // A collection lies right after the name of its parent, or has none.
  if (segments.slice(0, -2).includes(PARAMETER)) return undefined;
  const hasOwnItemPath = findByRole(discovery.at([...segments, PARAMETER], operation), "read", "delete");
  return hasOwnItemPath ? undefined : [nounOf(operation)];
}

/** A PUT that is called a create refuses an object that exists. */
function onlyCreates({ declared }: OperationWithRole): boolean {
  return /create/i.test(textOr(declared.keywords.operationId) ?? "");
}

function whyStep(operation: OperationWithRole, kind: Kind): Why {
  if (!operation.lender) {
    return { reason: `One path serves every resource name, and this is for the ${kind.nouns[0]} by its schema or id.` };
  }
  return {
    reason: "One path serves every resource name, and a document has room there for the operations of only one kind.",
    doubt: `${operation.lender.label} is described for another. Check that the API has it for this one too.`,
  };
}

/**
 * The resource that `create` makes. A document has room for one GET and one DELETE on `/v1/{name}`, and those of the
 * other kinds are lost. Every kind has them, so they are copied. Many have no update, so that is not.
 */
function resourceOf(context: Context, create: OperationWithRole, kind: Kind, onNames: OperationWithRole[]): Verdict {
  const withRole = (role: Role): OperationWithRole[] => onNames.filter((operation) => operation.role === role);
  const own = (role: Role) => withRole(role).find((operation) => isAbout(context, operation, kind));
  const standard = (role: Role) => withRole(role).find(({ hasVerbInPath }) => !hasVerbInPath);

  const sharedPatch = withRole("patch").find((patch) => takesAmongOthers(context, patch, kind));
  const put = create.role === "put" ? create : own("put");
  const upsert = put && !onlyCreates(put.lender ?? put) ? put : undefined;
  const anyDelete = withRole("delete").find((remove) => !remove.hasVerbInPath && nounsOf(context, remove).length === 0);
  const steps = {
    create,
    read: own("read") ?? lentTo(kind, standard("read")),
    update: own("patch") ?? lentTo(kind, sharedPatch) ?? upsert,
    delete: own("delete") ?? anyDelete ?? lentTo(kind, standard("delete")),
  };
  if (!steps.read && !steps.delete) return undefined;

  const why: UnnamedCandidate["why"] = {};
  for (const phase of PHASES) why[phase] = steps[phase] && whyStep(steps[phase], kind);
  if (!create.lender) why.create = { reason: `It returns an object whose ${NAME} is the path that it is found at.` };
  return { candidate: { ...steps, why } };
}

/** By the DELETE of their kind. A create that fails to compile is known by its identity in the next round. */
const lentCreates = new WeakMap<OperationWithRole, OperationWithRole>();

/** A kind that can be read and deleted, and whose create is hidden by the PUT that creates another kind at that path. */
function withLentCreate(discovery: Discovery, remove: OperationWithRole): Verdict {
  const { context } = discovery;
  if (!isOnName(remove) || discovery.isUsed(remove)) return undefined;
  const onNames = operationsOnNames(discovery, remove);
  const put = onNames.find((operation) => operation.role === "put" && onlyCreates(operation));
  const nouns = nounsOf(context, remove);
  const read = onNames.find((one) => one.role === "read" && nounsOf(context, one).some((noun) => nouns.includes(noun)));
  const object = read && responseObject(context, read);
  if (!put || !object || discovery.isUsed(read) || isLongRunningOperation(context, object)) return undefined;
  // A PUT is sent to a name that the user chooses.
  if (!propertiesOf(context, object).some(({ name, node }) => name === NAME && !node.keywords?.readOnly)) return;

  const kind = kindOf(object, nouns);
  const isMadeByAnother = (operation: OperationWithRole): boolean =>
    wordsForMade(discovery, operation) !== undefined && responseObject(context, operation) === object;
  if (discovery.operations.some(isMadeByAnother)) return undefined;
  const create = lentCreates.get(remove) ?? lentTo(kind, put);
  if (!create || discovery.failures.has(create, "resource name")) return undefined;
  lentCreates.set(remove, create);
  return resourceOf(context, create, kind, onNames);
}

/** A write makes an object whose `name` is the path that it is then read, updated and deleted at. */
export function namedResource(discovery: Discovery, operation: OperationWithRole): Verdict {
  const { context } = discovery;
  if (!context.compatibility.revisesInferredEntities) return undefined;
  if (operation.role === "delete") return withLentCreate(discovery, operation);

  const words = wordsForMade(discovery, operation);
  const object = responseObject(context, operation);
  if (!words || !object || !hasProperty(propertiesOf(context, object), NAME)) return undefined;
  const onNames = operationsOnNames(discovery, operation);
  if (onNames.length === 0) return undefined;

  if (hasProperty(propertiesOf(context, object), "done") && object !== requestObject(context, operation)) {
    return { reason: "it seems to start a long-running operation, which declares neither a result nor an error" };
  }

  const kind = kindOf(object, words);
  // Such a PUT is the update of an object that a POST makes.
  const isPosted = (other: OperationWithRole): boolean =>
    other.role === "create" && responseObject(context, other) === object &&
    wordsForMade(discovery, other) !== undefined;
  if (operation.role === "put" && discovery.operations.some(isPosted)) return undefined;
  return resourceOf(context, operation, kind, onNames);
}
