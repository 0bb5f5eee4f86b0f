/** Decides the flags of one attribute from where it was seen and how it is annotated. */
import { likeliestFirst } from "../../base/spelling.ts";
import { type Attribute, isCollection, isConfigurable, nestedObject, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { type Context, EntityError, textOr } from "../context.ts";
import { plannedDefault } from "../schema/defaults.ts";
import type { Tree } from "../schema/tree.ts";
import { customNames } from "./custom_code.ts";
import type { Occurrence } from "./occurrences.ts";
import { relationsOf } from "./relations.ts";
import { Evidence, type Scope } from "./scope.ts";
import { isWriteOnly, withCompanions } from "./write_only.ts";

const REPLACEMENT_NOTE = "Requires replacement if changed.";

type Flags = Omit<Attribute, "type" | "name">;

/** An attribute whose type is not yet known. */
export interface Decision {
  /** For its children. */
  scope: Scope;
  /** The attribute, and any that come with it and are not among the names `taken`. */
  finish(type: Type, taken: ReadonlySet<string>): Attribute[];
}

function isRequired({ member }: Occurrence): boolean {
  return Boolean(member.required) && !member.tree.node.nullable;
}

function holdsSecret(context: Context, tree: Tree | undefined): boolean {
  if (!tree) return false;
  const stated = context.get(tree.node, "param-sensitive");
  return stated ?? (tree.node.keywords?.format === "password" || holdsSecret(context, tree.items));
}

/** Whether a part of `type` that has no flags of its own in Terraform's schema is sensitive. */
function hidesSensitive(type: Type): boolean {
  const any = (inner: Type): boolean =>
    inner.kind === "object"
      ? inner.attributes.some((attribute) => attribute.sensitive || any(attribute.type))
      : isCollection(inner) && any(inner.element);
  return !nestedObject(type) && any(type);
}

/**
 * Whether the attribute is part of the object's URL and no update can change that: it is in no update's body, or the
 * object was created at that URL. A new value then means another object.
 */
function isAddress(evidence: Evidence): boolean {
  const inPath = ({ parameter }: Occurrence): boolean => parameter === "path";
  const updates = evidence.at("update", "in");
  if (![...evidence.at("read", "in"), ...evidence.at("delete", "in")].some(inPath) || !updates.some(inPath)) {
    return false;
  }
  if (updates.some(({ member }) => member.prior)) return false;
  return updates.every(inPath) ||
    evidence.at("create", "in").some((site) => inPath(site) && site.exchange.use.order <= 1);
}

/** Reports an input that nothing supplies. A required parameter stops the entity; anything else is not sent. */
function reportUnsourced({ scope, all }: Evidence, name: string): void {
  const inputs = all.filter(({ direction }) => direction === "in");
  const needy = inputs.find(({ member, parameter }) =>
    member.required && parameter && plannedDefault(member) === undefined
  );
  const site = needy ?? inputs.find(({ parameter }) => !parameter);
  if (!site) return;
  const { operation, phase } = site.exchange.use;
  const step = `the ${phase} step ${operation.method} ${operation.path}`;
  const field = `"${[...scope.path, name].join(".")}", which no create request or response supplies`;
  if (needy) {
    for (const { member } of inputs) member.unsourced = true;
    const sources = (scope.roots ?? []).filter(({ exchange, member }) =>
      exchange.use.phase === scope.entity.uses[0].phase && !member.tree.members.length
    );
    const names = likeliestFirst(name, sources.map(({ member }) => member.name)).join(", ");
    const fix = names ? `Point x-speakeasy-match at one of: ${names}.` : "Describe the response that returns it.";
    const fault = new EntityError(`${step} needs ${field}`, site.member.holder.at, fix);
    fault.unsuppliedPhase = phase;
    return scope.context.fail(fault);
  }
  const fix = `To make it settable, tag the call ${scope.entity.name}#create#2 as well.`;
  scope.context.notice(site.member.holder.at, `In ${scope.entity.name}, ${step} is sent without ${field}.`, fix);
}

/** Whether the first request to take the attribute, in which it is `inputs`, cannot do without it. */
function isNeeded(evidence: Evidence, inputs: Occurrence[], hasDefault: boolean, isGlobal: boolean): boolean {
  const stated = evidence.stated("param-optional");
  if (stated !== undefined) return evidence.annotated("required", !stated, "param-optional");
  if (isGlobal) return evidence.because("required", false, "The provider's value stands in for it.", inputs);
  if (hasDefault) return evidence.because("required", false, "It has a default.", inputs);
  if (inputs.some(isRequired)) {
    return evidence.because("required", true, "The first request that takes it requires it.", inputs);
  }
  return evidence.because("required", false, "The first request that takes it lets it be absent or null.", inputs);
}

/** Whether the server may choose the value of an attribute that is not configured. */
function isServerChosen(evidence: Evidence, returned: Occurrence[], variant: boolean): boolean {
  if (evidence.stated("terraform-plan-only")) return evidence.annotated("computed", false, "terraform-plan-only");
  const stated = evidence.stated("param-computed");
  if (stated !== undefined) return evidence.annotated("computed", stated, "param-computed");
  if (variant) return evidence.because("computed", false, "It is a variant, which configuration chooses.");
  return returned.length
    ? evidence.because("computed", true, "A response returns it, so the API may choose its value.", returned)
    : evidence.because("computed", false, "No response but an update's declares it.");
}

/** Whether a change to a settable attribute replaces the resource. */
function replaces(evidence: Evidence, updatable: boolean): boolean {
  const stated = evidence.stated("param-force-new");
  if (stated !== undefined) return evidence.annotated("replaces", stated, "param-force-new");
  const updates = evidence.at("update", "in");
  if (updatable) return evidence.because("replaces", false, "An update request carries it.", updates);
  if (!evidence.inputs.length) return evidence.because("replaces", false, "No create request takes it.");
  return updates.length
    ? evidence.because("replaces", true, "It is part of the object's URL, which no update changes.", updates)
    : evidence.because("replaces", true, "Create takes it, and no update request does.", evidence.inputs);
}

/** Whether an update keeps the value of a computed attribute; `undefined` when nothing says so yet. */
function isStable(evidence: Evidence, variant: boolean | undefined): boolean | undefined {
  const stated = evidence.stated("param-suppress-computed-diff");
  if (stated !== undefined) return evidence.annotated("stable", stated, "param-suppress-computed-diff");
  const later = [...evidence.at("read", "out"), ...evidence.at("update", "out")];
  if (!later.length) return evidence.because("stable", true, "No read or update returns it, so it cannot change.");
  if (evidence.scope.stable && !variant) {
    return evidence.because("stable", true, "An attribute around it suppresses computed differences.");
  }
  return evidence.because("stable", undefined, "A read or update returns it, so an update may change it.", later);
}

/** Whether Terraform hides the attribute. `keptInState` is true of a settable one that is not write-only. */
function isSensitive(evidence: Evidence, type: Type, keptInState: boolean | undefined): boolean | undefined {
  const stated = evidence.annotated("sensitive", evidence.stated("param-sensitive"), "param-sensitive");
  if (stated) return true;
  const secrets = evidence.own.filter(({ member }) => holdsSecret(evidence.scope.context, member.tree));
  if (stated === undefined && secrets.length) {
    return evidence.because("sensitive", true, "It is a password, or a collection of sensitive values.", secrets);
  }
  if (hidesSensitive(type)) {
    return evidence.because("sensitive", true, "It holds a sensitive field that Terraform cannot hide alone.");
  }
  return keptInState && evidence.stated("terraform-write-only") &&
    evidence.annotated("sensitive", true, "terraform-write-only");
}

/** The flags of an attribute that configuration cannot set. */
function outputFlags(evidence: Evidence, isReadOnly: boolean | undefined): Flags {
  if (isReadOnly) return { computed: evidence.annotated("computed", true, "param-readonly") };
  const text = evidence.scope.configurable
    ? "Responses return it, and no request that users configure takes it."
    : "The attribute around it cannot be configured.";
  return { computed: evidence.because("computed", true, text, evidence.outputs) };
}

/** The flags of an attribute that configuration may set. */
function settableFlags(evidence: Evidence, variant: boolean, global: string | undefined): Flags {
  const { scope, own, outputs } = evidence;
  const managed = scope.entity.kind === "terraform-resource";
  // The first step to take a value says whether it is needed; a later one can use what the server made of it.
  const inputs = evidence.inputs.filter(({ exchange }) => exchange === evidence.inputs[0].exchange);
  const fallback = plannedDefault((inputs[0] ?? own[0]).member);
  const needed = isNeeded(evidence, inputs, fallback !== undefined, global !== undefined);
  const returned = outputs.filter(({ exchange, borrowed }) => exchange.use.phase !== "update" && !borrowed);
  const notNull = needed && managed && Boolean(scope.filled) && returned.length > 0;
  const required = needed &&
    (!notNull ||
      evidence.because(
        "required",
        false,
        "The server may fill the object around it, so validation asks for it only once that is set.",
        inputs,
      ));
  const planned = managed && !needed && !scope.plain ? fallback : undefined;
  const isDeprecated = own.some(({ member }) => member.holder.keywords?.deprecated === true);
  return {
    required,
    optional: !required,
    computed: !required && !scope.plain && (isServerChosen(evidence, returned, variant) ||
      planned !== undefined && evidence.because("computed", true, "Its default is planned.", inputs) ||
      global !== undefined && evidence.because("computed", true, "State records the provider's value.", inputs)),
    notNull,
    default: planned,
    global,
    relations: relationsOf(evidence),
    deprecated: isDeprecated
      ? evidence.stated("deprecation-message") ?? "The API has deprecated this attribute."
      : undefined,
  };
}

/** What the planner and the reconciler need to know of an attribute of a resource. */
function lifecycleFlags(evidence: Evidence, flags: Flags): Flags {
  const { outputs } = evidence;
  const settable = isConfigurable(flags);
  const forceNew = evidence.stated("param-force-new");
  const updatable = evidence.at("update", "in").length > 0 && (forceNew === false || !isAddress(evidence));
  const readable = evidence.at("read", "out").length > 0;
  return {
    updatable,
    readable,
    forceNew: settable && !flags.writeOnly && replaces(evidence, updatable),
    ownOnly: settable && !flags.variant && outputs.length > 0 && outputs.every(({ borrowed }) => borrowed),
    alwaysSet: settable && outputs.length > 0 && outputs.every(isRequired),
    stable: flags.computed && isStable(evidence, flags.variant),
  };
}

/** The flags of the attribute `name`, or `undefined` when it is to have no attribute. */
export function decide(scope: Scope, name: string, all: Occurrence[]): Decision | undefined {
  const { context } = scope;
  const managed = scope.entity.kind === "terraform-resource";
  const evidence = new Evidence(scope, all, name);
  const { own, inputs, outputs } = evidence;
  if (!own.length || own.some(({ member }) => context.get(member.holder, "terraform-ignore") === true)) {
    return undefined;
  }

  const hidden = evidence.stated("terraform-ignore") === "schema" || managed && evidence.stated("soft-delete-property");
  const global = own.find(({ member }) => member.global)?.member.global;
  const variant = own.some(({ member }) => member.role === "variant");
  const isDeleteOption = !outputs.length && evidence.at("delete", "in").some(({ member }) => !member.required);
  const hasInput = inputs.length > 0 || isDeleteOption || global !== undefined;
  if (!hasInput && !outputs.length && !hidden) return void reportUnsourced(evidence, name);

  const isReadOnly = managed && evidence.stated("param-readonly");
  const settable = scope.configurable && !hidden && !isReadOnly && (hasInput || evidence.stated("param-optional"));
  // Configuration would have to spell out an attribute that it cannot set.
  if (scope.plain && scope.configurable && !settable) return undefined;
  const flags: Flags = {
    hidden,
    variant,
    ...settable ? settableFlags(evidence, variant, global) : outputFlags(evidence, isReadOnly),
  };
  flags.custom = customNames(evidence, Boolean(settable));
  if (flags.custom?.fallback && !scope.plain) {
    Object.assign(flags, { required: false, optional: true, computed: true, notNull: false });
    evidence.annotated("required", false, "terraform-custom-default");
    evidence.annotated("computed", true, "terraform-custom-default");
  }
  if (settable && isWriteOnly(evidence)) {
    const computed = evidence.annotated("computed", false, "terraform-write-only");
    Object.assign(flags, { writeOnly: true, computed, default: undefined });
  }
  if (managed) Object.assign(flags, lifecycleFlags(evidence, flags));

  const text = [...inputs.filter(({ matched }) => !matched), ...outputs, ...own]
    .map(({ member }) => textOr(member.holder.keywords?.description)?.trim()).find(Boolean);
  const description = [text, flags.forceNew && REPLACEMENT_NOTE].filter(Boolean).join("\n\n") || undefined;
  return {
    scope: {
      ...scope,
      path: [...scope.path, name],
      configurable: isConfigurable(flags),
      filled: scope.filled || variant || flags.computed && evidence.stated("param-computed") !== false,
      stable: evidence.stated("param-suppress-computed-diff") ?? (scope.stable && !variant),
    },
    finish(type: Type, taken: ReadonlySet<string>): Attribute[] {
      const sensitive = isSensitive(evidence, type, settable && !flags.writeOnly);
      const secret = sensitive || flags.writeOnly || type.kind === "string" && soundsSecret(name);
      return withCompanions({ name, type, description, ...flags, sensitive, secret }, evidence, taken);
    },
  };
}
