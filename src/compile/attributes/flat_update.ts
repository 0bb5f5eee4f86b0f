/** An update that takes one flat object, where the create takes a union. Each variant then sends its own fields. */
import { copyOfMember, type Member, type Tree } from "../schema/tree.ts";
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

/**
 * `flat` as a union with the variants of the create's. The update has no way to say which variant it means, so it
 * cannot make an object another one.
 */
export function spreadOverVariants(flat: Tree, { written, returned, shared = [] }: Others): Tree {
  const unions = [written, ...returned.filter(({ kind }) => kind === "union")];
  const members = written.members.map(({ name, holder }): Member => {
    const declarations = unions.flatMap((union) => union.members).filter((variant) => variant.name === name);
    const fields = declarations.flatMap(({ tree }) => tree.members);
    const own = flat.members.filter((member) => goesWith(member, fields));
    const tree: Tree = { ...flat, members: [...own, ...shared].map(copyOfMember) };
    return { role: "variant", wire: "", name, holder, tree, keepsVariant: true };
  });
  return { kind: "union", node: flat.node, members };
}
