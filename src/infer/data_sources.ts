/** The rule that finds data sources, other than the one that every resource with a read has. */
import type { Context } from "../compile/context.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { responseList, responseObject } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** Whether the data source of a resource already gives all that `read` returns. */
function isCoveredByResource(discovery: Discovery, read: OperationWithRole): boolean {
  if (isItemRoute(read) && discovery.isUsed(read)) return true;
  const owners = discovery.candidates.filter((candidate) => candidate.read === read);
  if (!responseList(discovery.context, read)) return owners.length > 0;
  // A resource that a POST adds to the list is only one item of it. One that a PUT or a PATCH writes is all of it.
  return owners.some(({ create }) => create?.role !== "create");
}

/** Whether `read` returns many objects. */
function isPlural(context: Context, read: OperationWithRole): boolean {
  const list = responseList(context, read);
  if (!list) return false;
  if (list.path.length === 0) return true;
  if (!isItemRoute(read) || nounOf(read) === "") return true;
  // `GET /things/{id}` may return its one object in a list, as {"data": [{…}]}. That list is only an envelope.
  const isEnvelope = responseObject(context, read) !== read.response;
  return !isEnvelope;
}

/** A read or a list that is no resource's own is a data source. */
export function dataSource(discovery: Discovery, read: OperationWithRole): Verdict {
  if (isCoveredByResource(discovery, read)) return undefined;
  if (!read.response) return { reason: "it returns no JSON" };
  return { candidate: { read, plural: isPlural(discovery.context, read) } };
}
