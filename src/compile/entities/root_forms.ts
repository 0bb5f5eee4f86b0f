/** Makes the bodies of a resource agree on whether the entity is a union, and on what its variants are called. */
import { inPhase } from "../annotations/entities.ts";
import { alignUnions } from "../attributes/align.ts";
import { spreadOverVariants } from "../attributes/flat_update.ts";
import { commonProperties } from "../attributes/root_union.ts";
import type { Context } from "../context.ts";
import { renameReserved, type RequestBody } from "../schema/entity_root.ts";
import { isUnionOfObjects } from "../schema/flat_union.ts";
import { attributeMembers, become, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies, returnedMembers } from "../steps/expand.ts";

function returnedEntities(steps: ExpandedStep[]): Tree[] {
  const bodies = steps.filter(({ phase }) => phase !== "delete").flatMap(responseBodies);
  return bodies.filter(({ member }) => member.flattened).map(({ entityTree }) => entityTree);
}

/** Has a flat `update` send the fields of the variant that is set, where the create takes the union `written`. */
function spreadUpdate(context: Context, steps: ExpandedStep[], written: Tree, update: RequestBody): void {
  const flat = update.entityTree;
  if (flat.kind !== "object" || !update.member.flattened) return;
  const inVariants = new Set(
    written.members.flatMap(({ tree }) => tree.members).filter((one) => !one.dropped).map(nameOf),
  );
  const fields = attributeMembers(flat.members).filter(({ match }) => !match);
  const moving = fields.filter(({ name }) => inVariants.has(name));
  if (moving.length === 0) return;

  // Configuration sets these at the root, and has to go on doing so.
  const parameters = steps.flatMap((step) => step.parameters).map(nameOf);
  const rootInputs = inPhase(steps, "create").flatMap(({ request }) =>
    request ? attributeMembers([request.member]) : []
  );
  if (moving.some(({ name }) => parameters.includes(name))) return;
  if (fields.some(({ name }) => rootInputs.some((input) => input.name === name))) return;
  if (fields.some(({ holder }) => context.get(holder, "param-optional"))) return;

  const atRoot = [...parameters, ...returnedMembers(steps).map(nameOf), ...commonProperties(context, steps).keys()];
  const shared = fields.filter(({ name }) => !inVariants.has(name) && atRoot.includes(name));
  const own = { ...flat, members: flat.members.filter((member) => !shared.includes(member)) };
  const fromRoot = shared.map((member) => ({ ...member, match: [member.name] }));
  become(flat, spreadOverVariants(own, { written, returned: returnedEntities(steps), shared: fromRoot }));
}

function nameOf({ name }: Member): string {
  return name;
}

/** Changes the entity's tree in the bodies of `steps`, which are those of a resource. */
export function agreeOnRootForm(context: Context, steps: ExpandedStep[]): void {
  const [{ request: create }] = steps;
  if (!create?.member.flattened) return;
  const updates = inPhase(steps, "update").slice(0, 1).flatMap(({ request }) => request ?? []);
  if (context.compatibility.alignsResponsesWithRequests) {
    const unions = updates.map(({ entityTree }) => entityTree).filter(({ kind }) => kind === "union");
    alignUnions({ sent: [create.entityTree, ...unions], returned: returnedEntities(steps) });
    // A union that has become one object has brought its properties to the root.
    for (const body of [create, ...updates, ...steps.flatMap(responseBodies)]) renameReserved(body);
  }
  if (!isUnionOfObjects(create.entityTree)) return;
  for (const update of updates) spreadUpdate(context, steps, create.entityTree, update);
}
