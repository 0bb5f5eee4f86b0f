/** Resources that compile, and still cannot do what users expect of one. A build does not look for these. */
import { annotationKey } from "../../compile/annotation_schemas.ts";
import { entities, inPhase } from "../../compile/annotations/entities.ts";
import { typeNameOf } from "../../compile/compile.ts";
import { type Context, holderOf, objectOr } from "../../compile/context.ts";
import { wellFormedParameters } from "../../compile/schema/parameters.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { attributeAt, isConfigurable } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { Problem } from "../../model/diagnostic.ts";
import { isAnyIdentifier, isOwnIdentifier } from "../../model/identifier.ts";
import type { Model } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { someNames } from "../../provider/state/name_list.ts";
import { ownKeyOf } from "../../provider/steps/own_key.ts";
import { HAZARDS } from "./hazards.ts";
import { hasUnmatchedList, hasUnreachedUpdate, unreadValues } from "./summary.ts";
import { labelOf, type Subject, type Weakness } from "./weakness.ts";

function lackOfRead({ name, entity, resource }: Subject): Weakness | undefined {
  if (resource.read.length > 0) return undefined;
  return {
    kind: "no-read",
    phase: "create",
    message: `${name} has no read, so it sees no drift, misses a deletion and cannot be imported.`,
    fix: `Mark the GET of the object, or of a list that has it, as ${entity.name}#read.`,
  };
}

function unreachedUpdate(subject: Subject): Weakness | undefined {
  if (!hasUnreachedUpdate(subject.resource)) return undefined;
  return {
    kind: "unreached-update",
    phase: "update",
    message: `No attribute of ${subject.name} reaches ${
      labelOf(subject, "update")
    }, so every edit replaces the object.`,
    fix: "Choose an update that takes the fields of the create, under the same names and in the same envelope.",
  };
}

function unreadValue(subject: Subject): Weakness | undefined {
  const { name, resource } = subject;
  const names = resource.read.length > 0 ? unreadValues(resource).map(({ name }) => name) : [];
  if (names.length === 0) return undefined;
  return {
    kind: "unread-value",
    phase: "read",
    message: `No read of ${name} refreshes ${someNames(names)}, so a change on the server goes unseen.`,
    fix: `Declare each in the response of ${labelOf(subject, "read")}. Where that has an object in its place, name ` +
      `the property that holds the value with ${CURES.readFrom}.`,
  };
}

/** Whether the create declares a way to learn the key other than a field: a link, or a header such as `Location`. */
function declaresKeyElsewhere({ entity, resource }: Subject): boolean {
  if (resource.keyHints?.length) return true;
  const responses = inPhase(entity.steps, "create").flatMap(({ operation }) =>
    Object.values(objectOr(operation.keywords.responses))
  );
  const hasLocation = responses.some((one) =>
    Object.keys(objectOr(objectOr(one).headers)).some((name) => /^location$/i.test(name))
  );
  return hasLocation || resource.create.some(({ job }) => job?.keys ?? job?.links ?? job?.results);
}

/** Why the key of the object is only a guess, as a clause. */
function doubtAboutKey(subject: Subject): string | undefined {
  const { context, entity, resource } = subject;
  const parameters = entity.steps.flatMap(({ operation }) => wellFormedParameters(operation));
  const isIssued = parameters.some((parameter) => context.get(holderOf(parameter), "issued"));
  if (isIssued && !declaresKeyElsewhere(subject)) return `${labelOf(subject, "create")} declares no way to learn it`;

  const own = ownKeyOf(resource);
  const attribute = own?.isGuess ? attributeAt(resource.type, own.key.path) : undefined;
  if (!own || !attribute || !isConfigurable(attribute)) return undefined;
  // A create that is sent to the key shows that the API goes by it.
  if (inputFields(resource.create[0]).some(({ field, path }) => field.in && path.join(".") === own.key.name)) {
    return undefined;
  }
  // `{keyspace}` is most likely the keyspace's name, but `{keyspace_id}` is not.
  const inputs = inputFields(resource.read[0]).filter(({ path }) => path.join(".") === own.key.name);
  if (!inputs.some(({ field }) => isAnyIdentifier(snakeCase(field.wire)))) return undefined;
  const issued = resource.type.attributes.find((other) => isOwnIdentifier(other.name) && !isConfigurable(other));
  return issued && `${labelOf(subject, "read")} is sent ${own.key.name}, although the API issues ${issued.name}`;
}

function guessedKey(subject: Subject): Weakness | undefined {
  const doubt = doubtAboutKey(subject);
  if (doubt === undefined) return undefined;
  return {
    kind: "guessed-key",
    phase: "create",
    message:
      `The key of ${subject.name} is only a guess: ${doubt}. If that is wrong, a create may leave its object outside state.`,
    fix: `Declare the key in the create's response, and point ${CURES.match} on the path's parameter at it.`,
  };
}

function unmatchedList(subject: Subject): Weakness | undefined {
  if (!hasUnmatchedList(subject.resource)) return undefined;
  return {
    kind: "unmatched-list",
    phase: "read",
    message: `${subject.name} is read from the list of ${
      labelOf(subject, "read")
    }, and nothing tells its item from the others.`,
    fix: `Declare the id of the items, or put ${CURES.forceNew} on a field that is unique.`,
  };
}

const RULES = [lackOfRead, unreachedUpdate, unreadValue, guessedKey, unmatchedList, ...HAZARDS];

function warningsOf(subject: Subject): Problem[] {
  const { context, entity } = subject;
  const holders = [context.root, ...entity.steps.map(({ operation }) => operation)];
  const accepted = holders.flatMap((holder) => context.get(holder, "accept") ?? []);
  const weaknesses = RULES.flatMap((rule) => rule(subject) ?? []).filter(({ kind }) => !accepted.includes(kind));
  return weaknesses.map(({ kind, phase, message, fix }) => ({
    severity: "warning",
    message,
    fix: `${fix} If it is as it should be, put ${annotationKey("accept")}: [${kind}] on this operation.`,
    place: context.place(inPhase(entity.steps, phase)[0].operation.at),
  }));
}

/** A warning for each weakness of the resources of `model`, which `context` compiled. */
export function weaknessesOf(context: Context, model: Model): Problem[] {
  return entities(context).filter(({ kind }) => kind === "terraform-resource").flatMap((entity) => {
    const name = typeNameOf(context, model, entity);
    return Object.hasOwn(model.resources, name)
      ? warningsOf({ context, entity, name, resource: model.resources[name] })
      : [];
  });
}
