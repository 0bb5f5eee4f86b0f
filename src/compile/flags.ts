/** Decides the flags of one attribute from where it was seen and how it is annotated. */
import { type Attribute, isConfigurable, nestedObject, type Type } from "../model/attribute.ts";
import { soundsSecret } from "../model/secret_name.ts";
import { type Context, EntityError, textOr } from "./context.ts";
import { customNames } from "./custom.ts";
import { plannedDefault } from "./defaults.ts";
import { relationsOf } from "./relations.ts";
import { Evidence, type Scope } from "./scope.ts";
import type { Sighting } from "./sighting.ts";
import type { Tree } from "./tree.ts";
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

/** A required input with no source. */
export class UnsourcedError extends EntityError {}

function isRequired({ member }: Sighting): boolean {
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
      : "element" in inner && any(inner.element);
  return !nestedObject(type) && any(type);
}

/**
 * Whether the attribute is part of the object's URL and no update can change that: it is in no update's body, or the
 * object was created at that URL. A new value then means another object.
 */
function isAddress(evidence: Evidence): boolean {
  const inPath = ({ parameter }: Sighting): boolean => parameter === "path";
  const updates = evidence.at("update", "in");
  if (!evidence.at("read", "in").some(inPath) || !updates.some(inPath)) return false;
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
  const { endpoint, phase } = site.exchange.use;
  const step = `the ${phase} step ${endpoint.method} ${endpoint.path}`;
  const field = `"${[...scope.path, name].join(".")}", which no create request or response supplies`;
  if (needy) throw new UnsourcedError(`${step} needs ${field}`, site.member.holder.at);
  const fix = `To make it settable, tag the call ${scope.entity.name}#create#2 as well.`;
  scope.context.notice(site.member.holder.at, `In ${scope.entity.name}, ${step} is sent without ${field}.`, fix);
}

/** The flags of an attribute that configuration may set. */
function settableFlags(evidence: Evidence, variant: boolean, global: string | undefined): Flags {
  const { scope, own, outputs } = evidence;
  const managed = scope.entity.kind === "terraform-resource";
  // The first step to take a value says whether it is needed; a later one can use what the server made of it.
  const inputs = evidence.inputs.filter(({ exchange }) => exchange === evidence.inputs[0].exchange);
  const fallback = plannedDefault((inputs[0] ?? own[0]).member);
  const needed = evidence.stated("param-optional") === undefined
    ? global === undefined && fallback === undefined && inputs.some(isRequired)
    : !evidence.stated("param-optional");
  const returned = outputs.some(({ exchange, borrowed }) => exchange.use.phase !== "update" && !borrowed);
  const notNull = needed && managed && Boolean(scope.filled) && returned;
  const required = needed && !notNull;
  const inferred = !evidence.stated("terraform-plan-only") &&
    (evidence.stated("param-computed") ?? (returned && !variant));
  const planned = managed && !needed && !scope.plain ? fallback : undefined;
  const isDeprecated = own.some(({ member }) => member.holder.keywords?.deprecated === true);
  return {
    required,
    optional: !required,
    computed: !required && !scope.plain && (inferred || planned !== undefined || global !== undefined),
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
  const { scope, inputs, outputs } = evidence;
  const settable = isConfigurable(flags);
  const forceNew = evidence.stated("param-force-new");
  const updatable = evidence.at("update", "in").length > 0 && (forceNew === false || !isAddress(evidence));
  const readable = evidence.at("read", "out").length > 0;
  // What no update or read returns cannot change.
  const isFrozen = !readable && !evidence.at("update", "out").length;
  const inherited = isFrozen || scope.stable && !flags.variant ? true : undefined;
  return {
    updatable,
    readable,
    forceNew: settable && !flags.writeOnly && (forceNew ?? (inputs.length > 0 && !updatable)),
    ownOnly: settable && !flags.variant && outputs.length > 0 && outputs.every(({ borrowed }) => borrowed),
    alwaysSet: settable && outputs.length > 0 && outputs.every(isRequired),
    stable: flags.computed && (evidence.stated("param-suppress-computed-diff") ?? inherited),
  };
}

/** The flags of the attribute `name`, or `undefined` when it is to have no attribute. */
export function decide(scope: Scope, name: string, all: Sighting[]): Decision | undefined {
  const { context } = scope;
  const managed = scope.entity.kind === "terraform-resource";
  const evidence = new Evidence(scope, all);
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
  const flags: Flags = { hidden, variant, ...settable ? settableFlags(evidence, variant, global) : { computed: true } };
  flags.custom = customNames(evidence, Boolean(settable));
  if (flags.custom?.fallback && !scope.plain) {
    Object.assign(flags, { required: false, optional: true, computed: true, notNull: false });
  }
  if (settable && isWriteOnly(evidence)) Object.assign(flags, { writeOnly: true, computed: false, default: undefined });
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
      const marked = evidence.stated("param-sensitive") ?? own.some(({ member }) => holdsSecret(context, member.tree));
      const sensitive = marked || hidesSensitive(type) ||
        settable && !flags.writeOnly && evidence.stated("terraform-write-only");
      const secret = sensitive || flags.writeOnly || type.kind === "string" && soundsSecret(name);
      return withCompanions({ name, type, description, ...flags, sensitive, secret }, evidence, taken);
    },
  };
}
