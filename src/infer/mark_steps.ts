/** Marks the operations of a candidate as its steps, and says why each was chosen. */
import type { Json } from "../base/json.ts";
import type { Context } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Annotator, Guess } from "./annotator.ts";
import { type BorrowedRead, borrowsList, type Candidate, operationsIn, PHASES, type Why } from "./candidate.ts";
import { responseList } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { paginationOf } from "./paging.ts";
import { isItemRoute } from "./route.ts";

type Phase = (typeof PHASES)[number];

function whyBorrowed({ queryKey, link, pagination }: BorrowedRead): Why {
  const start = "The object has no GET of its own";
  if (queryKey) return { reason: `${start}, and this returns one by its ${queryKey}.` };
  const reason = link
    ? `${start}, so it exists while this lists an item whose ${link.wires.join(".")} is its ${link.attribute}.`
    : `${start}, so it is found in this list.`;
  const doubts: string[] = [];
  if (link?.isLoose) {
    doubts.push(
      `If the API takes another field than ${link.wires.join(".")} for ${link.attribute}, no create finds its ` +
        "object. Then name that field in the copy of the list.",
    );
  }
  if (!pagination) doubts.push("No paging was recognised. An object that the list leaves out counts as gone.");
  return { reason, doubt: doubts.join(" ") || undefined };
}

/** Why `operation` serves `phase`, where its rule had no other to choose. */
function plainWhy(context: Context, candidate: Candidate, phase: Phase, operation: OperationWithRole): Why {
  if (phase === "delete" && isItemRoute(operation)) return { reason: "It removes one item, by its key." };
  if (phase === "delete") return { reason: "It removes what the create writes at the same path." };
  if (phase !== "read") return { reason: "It writes at the same path as the create." };
  if (candidate.borrowedRead) return whyBorrowed(candidate.borrowedRead);
  if (!candidate.create) return { reason: `It returns ${candidate.plural ? "a list" : "JSON"}, and changes nothing.` };
  if (responseList(context, operation)) return { reason: "It lists what the create writes." };
  return { reason: "It returns the object that the create writes." };
}

/** What a resource cannot do for want of a step. Its create says so. */
function lacks({ read, update, delete: remove, adopts }: Candidate, create: OperationWithRole): string[] {
  const sentences: string[] = [];
  if (!read) sentences.push("Nothing reads it, so drift is not seen.");
  if (!update && create.request) sentences.push("Nothing updates it as a whole.");
  if (!remove && !adopts) sentences.push("Nothing deletes it, so destroy only forgets it.");
  return sentences;
}

/** Says that `operation` is a step of `candidate`, as in `Thing#create,update`. */
function stepGuess({ context, chosenBy }: Annotator, candidate: Candidate, operation: OperationWithRole): Guess {
  const { name, create, plural } = candidate;
  const phases = PHASES.filter((phase) => candidate[phase] === operation);
  const steps = [`${name}#${phases.join(",")}`];
  const kind = create ? "terraform-resource" : "terraform-datasource";
  // The original of a borrowed list is the data source.
  const isBorrowedList = operation === candidate.read && borrowsList(candidate);
  const isOfOneKind = chosenBy === "generator-config" || candidate.isOnlyResource || isBorrowedList;
  const value = isOfOneKind ? { [kind]: steps } : steps;

  const verbs = plural ? "lists" : phases.map((phase) => `${phase}s`).join(" and ");
  const subject = `the ${create ? "resource" : "data source"} ${snakeCase(name)}`;
  const claim = `${verbs[0].toUpperCase()}${verbs.slice(1)} ${subject}.`;
  const { reason, doubt } = candidate.why?.[phases[0]] ?? plainWhy(context, candidate, phases[0], operation);
  const description = [claim, reason, ...operation === create ? lacks(candidate, create) : []].join(" ");
  return { name: "entity-operation", value, description, doubt };
}

/** Says which step of `candidate` each of its operations is, and how its read is paged. */
export function markSteps(annotator: Annotator, candidate: Candidate): void {
  for (const operation of operationsIn(candidate)) {
    annotator.annotateAt(operation.declared.at, stepGuess(annotator, candidate, operation));
  }
  const { create, read, adopts, borrowedRead } = candidate;
  if (create && adopts) {
    const description = "The object is expected to exist.";
    annotator.annotateAt(create.declared.at, { name: "if-exists", value: "adopt", description });
  }
  if (!read) return;
  // The copy of a list lacks the parts of the response that tell of its pages.
  const value = (borrowedRead ? borrowedRead.pagination : paginationOf(annotator.context, read)) as Json | undefined;
  const description = "Every page is read, since its parameters or its response show that it has pages.";
  if (value) annotator.annotateAt(read.declared.at, { name: "pagination", value, description });
}
