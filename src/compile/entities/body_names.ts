/** Names the bodies that are one attribute as a whole, such as a bare array, for what they hold. */
import pluralize from "pluralize";
import type { Context } from "../context.ts";
import type { Body } from "../schema/entity_root.ts";
import { attributeName, rootName } from "../schema/names.ts";
import { attributeMembers, type Tree } from "../schema/tree.ts";
import { schemaName } from "../schema/variants.ts";
import { familyOf } from "../attributes/family.ts";
import { type ExpandedStep, requestMembers, responseBodies, WHOLE_BODY_NAMES } from "../steps/expand.ts";

/** Words that end the names of schemas, and say nothing of the thing. */
const EMPTY_ENDING = /(_(representation|request|response|create|update|input|output|dto|model|schema|item|list))+$/;

/** Segments that say what is done at a path, and not to what. */
const VERB = /^(add|create|delete|filter|get|list|query|remove|search|set|update)$/;

/** What the path of `step` calls its body: its last fixed segment. */
function nameInPath({ operation }: ExpandedStep): string | undefined {
  const segments = operation.path.split(/[#?]/)[0].split("/").filter((one) => one !== "" && !one.includes("{"));
  return segments.map(attributeName).findLast((name) => !VERB.test(name));
}

function nameOfContent(context: Context, step: ExpandedStep, { kind, items }: Tree): string | undefined {
  const element = kind === "array" && items ? schemaName(context, items.node) : undefined;
  if (element === undefined) {
    const inPath = nameInPath(step);
    // A POST of one value to `/links` adds a link.
    const addsOne = !items && step.phase === "create" && step.operation.method === "POST";
    return inPath !== undefined && addsOne ? pluralize.singular(inPath) : inPath;
  }
  // `com.example.v1.Role` is a role.
  const noun = attributeName(element.split(".").at(-1) ?? element).replace(EMPTY_ENDING, "");
  return pluralize.plural(noun);
}

/** Whether one attribute could hold both. Lists of objects must share a property, or they hold different things. */
function holdSameThing(a: Tree, b: Tree): boolean {
  if (a.items && b.items) return a.kind === b.kind && holdSameThing(a.items, b.items);
  if (a.kind === "object" && b.kind === "object") {
    return a.members.some(({ wire }) => b.members.some((other) => other.wire === wire));
  }
  // A list of ids may come back as a list of objects.
  if (familyOf(a) === "scalar" && b.kind === "object") return true;
  return familyOf(a) === familyOf(b);
}

/** Gives one name to the whole bodies of `steps` that hold the same thing, so that a read fills what a create wrote. */
export function nameWholeBodies(context: Context, steps: ExpandedStep[]): void {
  const requests = steps.flatMap((step) => step.request ? [{ step, body: step.request as Body }] : []);
  const responses = steps.flatMap((step) => responseBodies(step).map((body) => ({ step, body })));
  const unnamed = [...requests, ...responses].filter(({ body: { member } }) =>
    !member.flattened && WHOLE_BODY_NAMES.includes(member.name)
  );
  const atRoot = [...steps.flatMap(requestMembers), ...responses.map(({ body }) => body.member)];
  const taken = new Set(attributeMembers(atRoot).map(({ name }) => name));
  const named: Body[] = [];
  for (const { step, body } of unnamed) {
    // A write may answer with any scalar, such as the new id or "ok".
    const mayBeEcho = body === step.request || step.phase === "read" || body.member.tree.items !== undefined;
    const same = mayBeEcho ? named.find(({ member }) => holdSameThing(member.tree, body.member.tree)) : undefined;
    const own = mayBeEcho ? nameOfContent(context, step, body.member.tree) : undefined;
    if (same) body.member.name = same.member.name;
    else if (own !== undefined && !taken.has(rootName(own))) body.member.name = rootName(own);
    taken.add(body.member.name);
    if (mayBeEcho) named.push(body);
  }
}
