/** Decides whether an attribute exists and what its flags are, from where it occurs and how it is annotated. */
import { isConfigurable } from "../../model/attribute.ts";
import { textOr } from "../context.ts";
import { customNames } from "./custom_code.ts";
import type { Evidence } from "./evidence.ts";
import { lifecycleFlags, REPLACEMENT_NOTE } from "./lifecycle_flags.ts";
import { isManaged, type Scope } from "./scope.ts";
import { type Flags, settableFlags } from "./settable_flags.ts";
import { reportUnsupplied } from "./unsupplied.ts";
import { isWriteOnly } from "./write_only.ts";

function isIgnored({ scope, own }: Evidence): boolean {
  return own.some(({ member }) => scope.context.get(member.holder, "terraform-ignore") === true);
}

/** Whether the attribute only carries a value between steps, outside the schema and state. */
function isHidden(evidence: Evidence): boolean {
  if (evidence.annotation("terraform-ignore") === "schema") return true;
  return isManaged(evidence.scope) && evidence.annotation("soft-delete-property") === true;
}

/** Whether some request would send a value that users gave the attribute. */
function takesInput(evidence: Evidence): boolean {
  if (evidence.inputs.length > 0 || evidence.global !== undefined) return true;
  // An option of the delete, such as `force`, can come from nowhere but configuration.
  return evidence.outputs.length === 0 && evidence.sentIn("delete").some(({ member }) => !member.required);
}

function isReadOnly(evidence: Evidence): boolean {
  return isManaged(evidence.scope) && evidence.annotation("param-readonly") === true;
}

function isSettable(evidence: Evidence): boolean {
  if (isReadOnly(evidence)) return false;
  if (!evidence.scope.configurable || isHidden(evidence)) return false;
  return takesInput(evidence) || evidence.annotation("param-optional") === true;
}

/** The flags of an attribute that configuration cannot set. */
function outputFlags(evidence: Evidence): Flags {
  if (isReadOnly(evidence)) return { computed: evidence.becauseAnnotated({ computed: true }, "param-readonly") };
  const text = evidence.scope.configurable
    ? "Responses return it, and no request that users configure takes it."
    : "The attribute around it cannot be configured.";
  return { computed: evidence.because({ computed: true }, text, evidence.outputs) };
}

/** Custom code plans a value for the attribute when it is unset, which Terraform allows only if it is computed. */
function customDefaultFlags(evidence: Evidence): Flags {
  return {
    required: evidence.becauseAnnotated({ required: false }, "terraform-custom-default"),
    optional: true,
    computed: evidence.becauseAnnotated({ computed: true }, "terraform-custom-default"),
    notNull: false,
  };
}

/** A write-only argument is null in every plan, so nothing can be planned for it. */
function writeOnlyFlags(evidence: Evidence): Flags {
  const computed = evidence.becauseAnnotated({ computed: false }, "terraform-write-only");
  return { writeOnly: true, computed, default: undefined };
}

/** The flags that do not depend on the attribute's type, or `undefined` when there is to be no attribute. */
export function decideFlags(evidence: Evidence): Flags | undefined {
  const { scope } = evidence;
  // Fields are matched to this name, but nothing declares it. Emitting their steps reports that.
  if (evidence.own.length === 0) return undefined;
  if (isIgnored(evidence)) return undefined;

  const hidden = isHidden(evidence);
  if (!hidden && !takesInput(evidence) && evidence.outputs.length === 0) {
    reportUnsupplied(evidence);
    return undefined;
  }
  const settable = isSettable(evidence);
  // Configuration must spell out every attribute of a plain type, and it could not set this one.
  if (scope.inPlainType && scope.configurable && !settable) return undefined;

  // Each group of flags overrides those before it.
  const flags: Flags = { hidden, variant: evidence.isVariant };
  Object.assign(flags, settable ? settableFlags(evidence) : outputFlags(evidence));
  flags.custom = customNames(evidence, { settable });
  if (flags.custom?.fallback && !scope.inPlainType) Object.assign(flags, customDefaultFlags(evidence));
  if (settable && isWriteOnly(evidence)) Object.assign(flags, writeOnlyFlags(evidence));
  if (isManaged(scope)) Object.assign(flags, lifecycleFlags(evidence, flags));
  return flags;
}

function serverMayFill(evidence: Evidence, flags: Flags): boolean {
  if (evidence.scope.serverMayFill || flags.variant) return true;
  return Boolean(flags.computed) && evidence.annotation("param-computed") !== false;
}

function passesStabilityDown(evidence: Evidence, flags: Flags): boolean {
  const annotated = evidence.annotation("param-suppress-computed-diff");
  if (annotated !== undefined) return annotated;
  // An update may choose another variant, so nothing in one is stable for lying in a stable attribute.
  return Boolean(evidence.scope.stable) && !flags.variant;
}

/** The scope of the attributes inside one that has `flags`. */
export function innerScope(evidence: Evidence, flags: Flags): Scope {
  return {
    ...evidence.scope,
    path: evidence.path,
    configurable: isConfigurable(flags),
    serverMayFill: serverMayFill(evidence, flags),
    stable: passesStabilityDown(evidence, flags),
  };
}

/** The first description in the document, preferring what users configure, with a note if a change replaces. */
export function descriptionOf({ inputs, outputs, own }: Evidence, flags: Flags): string | undefined {
  const preferred = [...inputs.filter(({ matched }) => !matched), ...outputs, ...own];
  const texts = preferred.map(({ member }) => textOr(member.holder.keywords?.description)?.trim());
  const text = texts.find(Boolean);
  if (!flags.forceNew) return text;
  return text ? `${text}\n\n${REPLACEMENT_NOTE}` : REPLACEMENT_NOTE;
}
