/** Occurrences: the places where one attribute shows up in the requests and responses of an entity. */
import { exposed } from "../schema/entity_root.ts";
import { type Direction, leaf, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, inputsOf, outputsOf } from "../steps/expand.ts";

/** Which request or response something stands in. */
export interface Site {
  exchange: ExpandedStep;
  direction: Direction;
  /** It is there only because a field elsewhere is matched to it. */
  matched?: boolean;
  /** The document gives it no type here, so it is read with the type that it has in requests. */
  borrowed?: boolean;
  /** It is, or is part of, a parameter in this location. */
  parameter?: string;
}

/** A schema at a site. */
export interface TreeOccurrence extends Site {
  tree: Tree;
}

/** A member at a site. */
export interface Occurrence extends Site {
  member: Member;
}

function matchedIn(members: Member[]): Member[] {
  return members.flatMap((member) => {
    if (member.dropped) return [];
    return member.match ? [member] : matchedIn((member.tree.items ?? member.tree).members);
  });
}

/** `member` as if it stood at the path that it is matched to. */
function relocate(member: Member, [name, ...rest]: string[]): Member {
  if (!rest.length) return { ...member, name, match: undefined };
  const holder = { at: member.holder.at };
  const tree = { ...leaf("object", holder), members: [relocate(member, rest)] };
  return { role: "field", wire: name, name, holder, required: member.required, tree };
}

/** The fields of `exchange`, at any depth, that are filled from another attribute. */
export function matchedFields(exchange: ExpandedStep): Member[] {
  return matchedIn(inputsOf(exchange));
}

/** The members of `members` that have attributes of their own, at `site`. */
export function occurrencesOf(
  members: Member[],
  { exchange, direction, matched, borrowed, parameter }: Site,
): Occurrence[] {
  return exposed(members).filter(({ match }) => !match)
    .map((member) => ({ exchange, direction, matched, borrowed, parameter, member }));
}

/** Everything that shows up at the root of an entity: inputs, then outputs, then the targets of matches. */
export function rootOccurrences(exchanges: ExpandedStep[]): Occurrence[] {
  const location = (exchange: ExpandedStep, member: Member): string | undefined =>
    exchange.parameters.find((parameter) => parameter === member)?.in;
  return [
    ...exchanges.flatMap((exchange) =>
      inputsOf(exchange).flatMap((member) =>
        occurrencesOf([member], { exchange, direction: "in", parameter: location(exchange, member) })
      )
    ),
    ...exchanges.flatMap((exchange) =>
      occurrencesOf(outputsOf(exchange).map(({ body }) => body), { exchange, direction: "out" })
    ),
    ...exchanges.flatMap((exchange) =>
      matchedFields(exchange).flatMap((member) =>
        occurrencesOf([relocate(member, member.match ?? [])], {
          exchange,
          direction: "in",
          matched: true,
          parameter: location(exchange, member),
        })
      )
    ),
  ];
}
