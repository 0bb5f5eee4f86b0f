/** Occurrences: the places where one attribute appears in the requests and responses of an entity. */
import type { Parameter } from "../../model/serialisation.ts";
import { attributeMembers, type Direction, leaf, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, requestMembers, responseBodies } from "../steps/expand.ts";

/** Which request or response something is in, and how. What lies inside it inherits all of this. */
export interface OccurrenceContext {
  step: ExpandedStep;
  direction: Direction;
  /** It is there only because a field elsewhere is matched to it. */
  matched?: boolean;
  /** It lies in what the document leaves untyped here, and has the type that another occurrence gives it. */
  untyped?: boolean;
  /** It is, or is part of, a parameter in this location. */
  parameter?: Parameter["in"];
}

/** One occurrence of a type: that of an attribute, or of its elements. */
export interface TreeOccurrence extends OccurrenceContext {
  tree: Tree;
}

/** One occurrence of an attribute. */
export interface Occurrence extends OccurrenceContext {
  member: Member;
}

/** An occurrence for each of `members` that has an attribute of its own. */
export function occurrencesOf(members: Member[], around: OccurrenceContext): Occurrence[] {
  const { step, direction, matched, untyped, parameter } = around;
  return attributeMembers(members)
    .filter(({ match }) => !match)
    .map((member) => ({ step, direction, matched, untyped, parameter, member }));
}

/** Whether the request or response always has a value, which is not null, for the occurrence. */
export function isRequired({ member }: Occurrence): boolean {
  return Boolean(member.required) && !member.tree.node.nullable;
}

/** The members, at any depth, that are filled from another attribute. */
function matchedMembers(members: Member[]): Member[] {
  return members.flatMap((member) => {
    if (member.dropped) return [];
    if (member.match) return [member];
    const tree = member.tree.items ?? member.tree;
    return matchedMembers(tree.members);
  });
}

/** A copy of `member` that stands at `path`, inside an object for each name but the last. */
function copyAt(member: Member, [name, ...rest]: string[]): Member {
  if (rest.length === 0) return { ...member, name, match: undefined };
  const holder = { at: member.holder.at };
  const tree = { ...leaf("object", holder), members: [copyAt(member, rest)] };
  return { role: "field", wire: name, name, holder, required: member.required, tree };
}

function inRequest(step: ExpandedStep, member: Member): OccurrenceContext {
  const parameter = step.parameters.find((candidate) => candidate === member);
  return { step, direction: "in", parameter: parameter?.in };
}

function requestOccurrences(step: ExpandedStep): Occurrence[] {
  return requestMembers(step).flatMap((member) => occurrencesOf([member], inRequest(step, member)));
}

function responseOccurrences(step: ExpandedStep): Occurrence[] {
  return occurrencesOf(responseBodies(step).map(({ member }) => member), { step, direction: "out" });
}

/** A matched field counts as an occurrence of the attribute that it is filled from. */
function matchOccurrences(step: ExpandedStep): Occurrence[] {
  return matchedMembers(requestMembers(step)).flatMap((member) =>
    occurrencesOf([copyAt(member, member.match ?? [])], { ...inRequest(step, member), matched: true })
  );
}

/** Everything that appears at the root of an entity, in the order that its attributes get. */
export function rootOccurrences(steps: ExpandedStep[]): Occurrence[] {
  return [
    ...steps.flatMap(requestOccurrences),
    ...steps.flatMap(responseOccurrences),
    ...steps.flatMap(matchOccurrences),
  ];
}
