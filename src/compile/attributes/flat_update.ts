/** An update that takes one flat object, where the create takes a union. Each variant then sends its own fields. */
import { copyOfMember, type Member, type Tree } from "../schema/tree.ts";
import { fixedValue } from "../schema/variants.ts";
import { familyOf } from "./family.ts";

/** The other trees of the value that the update writes. */
interface Others {
  /** The union that the create takes. */
  written: Tree;
  returned: Tree[];
  /** The fields of the update that are filled from outside the union, and so go with every variant. */
  shared?: Member[];
}

/** Whether the update sends `member` for a variant that has `fields`. One of another type is that of another variant. */
function goesWith({ match, name, tree }: Member, fields: Member[]): boolean {
  if (match || tree.kind === "const") return true;
  return fields.some((field) => field.name === name && familyOf(field.tree) === familyOf(tree));
}

/** `member` of the update as the constant that one of `fields` fixes it to. */
function asFixedBy(member: Member, fields: Member[]): Member {
  const constant = fields.find(({ wire, tree }) => wire === member.wire && tree.kind === "const");
  return constant ? { ...member, tree: constant.tree } : member;
}

/** Whether `member` of the update says which variant of `union` is meant, when that variant has `fields`. */
function namesVariant({ wire, dropped }: Member, fields: Member[], union: Tree): boolean {
  if (dropped) return false;
  const isFixed = ({ tree }: Member): boolean => tree.kind === "const" || fixedValue(tree.node) !== undefined;
  return fields.some((field) => field.wire === wire && (wire === union.node.discriminator || isFixed(field)));
}

/** `flat` as a union with the variants of the create's. Unless it can name a variant, it cannot make an object another. */
export function spreadOverVariants(flat: Tree, { written, returned, shared = [] }: Others): Tree {
  const unions = [written, ...returned.filter(({ kind }) => kind === "union")];
  const members = written.members.map(({ name, holder }): Member => {
    const declarations = unions.flatMap((union) => union.members).filter((variant) => variant.name === name);
    const fields = declarations.flatMap(({ tree }) => tree.members);
    const keepsVariant = !flat.members.some((member) =>
      member.tree.kind !== "const" && namesVariant(member, fields, written)
    );
    const own = flat.members.filter((member) => goesWith(member, fields)).map((member) => asFixedBy(member, fields));
    const tree: Tree = { ...flat, members: [...own, ...shared].map(copyOfMember) };
    return { role: "variant", wire: "", name, holder, tree, keepsVariant };
  });
  return { kind: "union", node: flat.node, members };
}
