/** Whether an attribute that configuration may set is required, optional or computed too. */
import type { Attribute } from "../../model/attribute.ts";
import { plannedDefault } from "../schema/defaults.ts";
import type { Evidence } from "./evidence.ts";
import { isRequired, type Occurrence } from "./occurrences.ts";
import { relationsOf } from "./relations.ts";
import { isManaged } from "./scope.ts";

/** All that is decided of an attribute besides its name and type. */
export type Flags = Omit<Attribute, "type" | "name">;

/** The inputs of the first step that takes the attribute. A later step can use what the server made of it. */
function firstInputs({ inputs }: Evidence): Occurrence[] {
  return inputs.filter(({ step }) => step === inputs[0].step);
}

function defaultOf({ inputs, own }: Evidence): Attribute["default"] {
  const first = inputs[0] ?? own[0];
  return plannedDefault(first.member);
}

/** The outputs that show that the server may fill in a value: declared with a type, and not only after an update. */
function serverValues({ outputs }: Evidence): Occurrence[] {
  return outputs.filter(({ step, untyped }) => step.phase !== "update" && !untyped);
}

/** Whether the first request to take the attribute cannot do without it. */
function isNeeded(evidence: Evidence): boolean {
  const optional = evidence.annotation("param-optional");
  if (optional !== undefined) return evidence.becauseAnnotated({ required: !optional }, "param-optional");
  const inputs = firstInputs(evidence);
  if (evidence.global !== undefined) {
    return evidence.because({ required: false }, "The provider's value stands in for it.", inputs);
  }
  if (defaultOf(evidence) !== undefined) return evidence.because({ required: false }, "It has a default.", inputs);
  if (inputs.some(isRequired)) {
    return evidence.because({ required: true }, "The first request that takes it requires it.", inputs);
  }
  return evidence.because({ required: false }, "The first request that takes it lets it be absent or null.", inputs);
}

/** Whether Terraform itself can require a needed attribute. If not, our validation asks for it. */
function canBeRequired(evidence: Evidence): boolean {
  const { scope } = evidence;
  if (!isManaged(scope) || !scope.serverMayFill) return true;
  if (serverValues(evidence).length === 0) return true;
  const text = "The server may fill the object around it, so validation asks for it only once that is set.";
  return evidence.because({ required: false }, text, firstInputs(evidence));
}

/** Whether the server may choose the value of the attribute when it is unset. */
function isServerChosen(evidence: Evidence): boolean {
  if (evidence.annotation("terraform-plan-only")) {
    return evidence.becauseAnnotated({ computed: false }, "terraform-plan-only");
  }
  const annotated = evidence.annotation("param-computed");
  if (annotated !== undefined) return evidence.becauseAnnotated({ computed: annotated }, "param-computed");
  if (evidence.isVariant) return evidence.because({ computed: false }, "It is a variant, which configuration chooses.");
  const returned = serverValues(evidence);
  if (returned.length > 0) {
    return evidence.because({ computed: true }, "A response returns it, so the API may choose its value.", returned);
  }
  return evidence.because({ computed: false }, "No response but an update's declares it.");
}

/** Whether an optional attribute may have a value in state while it is unset. `planned` is its default in a plan. */
function isComputed(evidence: Evidence, planned: Attribute["default"]): boolean {
  if (evidence.scope.inPlainType) return false;
  if (isServerChosen(evidence)) return true;
  const inputs = firstInputs(evidence);
  if (planned !== undefined) return evidence.because({ computed: true }, "Its default is planned.", inputs);
  if (evidence.global !== undefined) {
    return evidence.because({ computed: true }, "State records the provider's value.", inputs);
  }
  return false;
}

function deprecationOf(evidence: Evidence): string | undefined {
  const isDeprecated = evidence.own.some(({ member }) => member.holder.keywords?.deprecated === true);
  if (!isDeprecated) return undefined;
  return evidence.annotation("deprecation-message") ?? "The API has deprecated this attribute.";
}

/** The flags of an attribute that configuration may set. */
export function settableFlags(evidence: Evidence): Flags {
  const { scope } = evidence;
  const needed = isNeeded(evidence);
  const required = needed && canBeRequired(evidence);
  const plansDefault = isManaged(scope) && !needed && !scope.inPlainType;
  const planned = plansDefault ? defaultOf(evidence) : undefined;
  return {
    required,
    optional: !required,
    computed: !required && isComputed(evidence, planned),
    notNull: needed && !required,
    default: planned,
    global: evidence.global,
    relations: relationsOf(evidence),
    deprecated: deprecationOf(evidence),
  };
}
