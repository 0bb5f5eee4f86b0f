/** Where the requests and responses of a resource have each attribute. */
import { chooseContent } from "../../compile/content.ts";
import { type Context, holderOf, objectOr } from "../../compile/context.ts";
import type { Origin, SchemaNode } from "../../compile/graph.ts";
import type { Body } from "../../compile/schema/entity_root.ts";
import type { ParameterMember } from "../../compile/schema/parameters.ts";
import type { Direction, Member, Tree } from "../../compile/schema/tree.ts";
import type { ExpandedStep } from "../../compile/steps/expand.ts";
import { pointerOf } from "../../base/pointer.ts";
import type { JsonObject } from "../../base/json.ts";

/** One request or response that has an attribute. */
export interface Site {
  /** Attribute names from the root. */
  path: string[];
  step: ExpandedStep;
  direction: Direction;
  wire: string;
  parameter?: ParameterMember;
  /** The object that has it as a property. A parameter has none, nor has a body that is one attribute. */
  owner?: SchemaNode;
  /** Where the operation gives the schema of the body. */
  body?: Origin;
  /** The keys from that schema down to the attribute's. There are none through a union, whose variants would all gain it. */
  route?: string[];
}

type Position = Omit<Site, "wire" | "owner">;

function below(at: Position, { node }: Tree, ...keys: string[]): Position {
  const route = at.route && !node.variants ? [...at.route, ...keys] : undefined;
  return { ...at, route };
}

function sitesInTree(tree: Tree, at: Position): Site[] {
  if (tree.items) {
    return sitesInTree(tree.items, below(at, tree, tree.kind === "map" ? "additionalProperties" : "items"));
  }
  return tree.members.flatMap((member) => {
    const isPlain = member.role === "field" && !member.isAddition;
    const position = isPlain ? below(at, tree, "properties", member.wire) : { ...at, route: undefined };
    return sitesOfMember(member, position, tree.node);
  });
}

function sitesOfMember(member: Member, around: Position, owner?: SchemaNode): Site[] {
  if (member.dropped || member.match) return [];
  if (member.flattened) return sitesInTree(member.tree, around);
  const at = { ...around, path: [...around.path, member.name] };
  const inner = sitesInTree(member.tree, at);
  return member.role === "field" ? [{ ...at, wire: member.wire, owner }, ...inner] : inner;
}

/** The sites in `body`, which is the content of `holder`: a request body or a response. */
function sitesInBody(context: Context, holder: JsonObject, body: Body, at: Position): Site[] {
  const [file, pointer] = holderOf(holder).at;
  const origin: Origin = [file, pointer + pointerOf(["content", body.mediaType, "schema"])];
  const declared = context.schema(chooseContent(holder)?.source.schema, origin);
  // The tree may be one variant of what is declared, or the object that a JSON Patch is about.
  const isAsDeclared = !declared.variants && !(at.step.patch && at.direction === "in");
  return sitesOfMember(body.member, { ...at, body: origin, route: isAsDeclared ? [] : undefined });
}

/** The sites in the parameters, the request and the responses of `step`. */
export function sitesOf(context: Context, step: ExpandedStep): Site[] {
  const { keywords } = step.operation;
  const sent: Position = { path: [], step, direction: "in" };
  const parameters = step.parameters.filter(({ dropped }) => !dropped)
    .map((parameter) => ({ ...sent, path: parameter.match ?? [parameter.name], wire: parameter.wire, parameter }));
  const request = step.request ? sitesInBody(context, objectOr(keywords.requestBody), step.request, sent) : [];
  const responses = Object.entries(objectOr(keywords.responses)).flatMap(([status, response]) => {
    const body = step.responses[status] ?? step.responses[status.toUpperCase()];
    return body ? sitesInBody(context, objectOr(response), body, { ...sent, direction: "out" }) : [];
  });
  return [...parameters, ...request, ...responses];
}
