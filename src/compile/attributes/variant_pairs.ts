/** Finds which variant of one union is which of another, when requests and responses call them differently. */
import { canonicalJson } from "../../base/json.ts";
import { withoutDirection } from "../../model/direction.ts";
import type { Member, Tree } from "../schema/tree.ts";
import { fixedValue } from "../schema/variants.ts";
import { familyOf } from "./family.ts";

/** The JSON of each property that is fixed to one value, by the property's name. */
function constantsOf({ tree }: Member): Map<string, string> {
  return new Map(tree.members.flatMap(({ wire, tree }) => {
    const value = tree.value ?? fixedValue(tree.node);
    return value === undefined ? [] : [[wire, canonicalJson(value)]];
  }));
}

/** For each property that both variants fix, whether they fix it to the same value. */
function constantsAgree(a: Member, b: Member): boolean[] {
  const others = constantsOf(b);
  return [...constantsOf(a)].filter(([wire]) => others.has(wire)).map(([wire, json]) => others.get(wire) === json);
}

function mayBeSame(a: Member, b: Member): boolean {
  if (familyOf(a.tree) !== familyOf(b.tree)) return false;
  if (a.tags && b.tags) return a.tags[0] === b.tags[0];
  return !constantsAgree(a, b).includes(false);
}

function hasProperty({ tree }: Member, wire: string): boolean {
  return tree.members.some((member) => member.wire === wire);
}

function sharesProperty(a: Member, b: Member): boolean {
  return a.tree.members.length === 0 || a.tree.members.some(({ wire }) => hasProperty(b, wire));
}

/** The signs that two variants are one, surest first. */
function signsIn(written: Tree, other: Tree): ((a: Member, b: Member) => boolean)[] {
  const isEquallyLong = written.members.length === other.members.length;
  return [
    (a, b) => a.tags !== undefined && b.tags !== undefined,
    (a, b) => constantsAgree(a, b).length > 0,
    (a, b) => withoutDirection(a.name) === withoutDirection(b.name) && sharesProperty(a, b),
    // A response has all that was sent, and more.
    (a, b) => a.tree.members.length > 0 && a.tree.members.every(({ wire, dropped }) => dropped || hasProperty(b, wire)),
    (a, b) => isEquallyLong && written.members.indexOf(a) === other.members.indexOf(b) && sharesProperty(a, b),
  ];
}

/** The partner in `other` of each variant of `written` that has one. A sign counts only where it points at one pair. */
function partnersIn(written: Tree, other: Tree): Map<Member, Member> {
  const partners = new Map<Member, Member>();
  for (const sign of signsIn(written, other)) {
    const taken = new Set(partners.values());
    const open = written.members.filter((a) => !partners.has(a));
    const free = other.members.filter((b) => !taken.has(b));
    const fits = (a: Member, b: Member): boolean => mayBeSame(a, b) && sign(a, b);
    for (const a of open) {
      const [b, second] = free.filter((one) => fits(a, one));
      if (b && !second && open.filter((one) => fits(one, b)).length === 1) partners.set(a, b);
    }
  }
  return partners;
}

/** Gives each variant of `written` and its partners in `others` one name: `cat` for `cat_request` and `cat_response`. */
export function pairVariants(written: Tree, others: Tree[]): void {
  const pairings = others.map((other) => partnersIn(written, other));
  const all = [written, ...others].flatMap(({ members }) => members);
  for (const variant of written.members) {
    const group = [variant, ...pairings.flatMap((partners) => partners.get(variant) ?? [])];
    if (group.every(({ name }) => name === variant.name)) continue;
    const short = withoutDirection(variant.name);
    const isFree = /^[a-z]/.test(short) && !all.some((member) => member.name === short && !group.includes(member));
    const name = isFree ? short : variant.name;
    for (const member of group) member.name = name;
  }
}
