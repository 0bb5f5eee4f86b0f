/** Decides the flags of one attribute from where it was seen and how it is annotated. */
import { type Attribute, nestedObject, type Relation, type Type } from "../model/attribute.ts";
import { soundsSecret } from "../model/secret_name.ts";
import { listOf } from "./annotations.ts";
import { type Context, EntityError, textOr } from "./context.ts";
import { plannedDefault } from "./defaults.ts";
import { attributeName } from "./names.ts";
import { firstAnnotation, type Sighting, type Site } from "./sighting.ts";
import type { Tree } from "./tree.ts";

const REPLACEMENT_NOTE = "Requires replacement if changed.";

const RELATIONS = [["conflicts-with", "conflicts"], ["xor-with", "xor"], ["required-with", "requires"]] as const;

/** What the attributes of one object inherit. */
export interface Scope {
  context: Context;
  entity: string;
  /** Whether the entity is a managed resource. */
  managed: boolean;
  /** Whether users configure what is sent at `site`: the create steps of a resource, or the steps of any other kind. */
  isInput(site: Site): boolean;
  /** The attribute names down to this object. */
  path: string[];
  configurable: boolean;
  /** The object is optional and computed, or lies inside one that is. */
  computed?: boolean;
  stable?: boolean;
}

/** The flags of an attribute, before its type is known. */
export interface Decision {
  flags: Omit<Attribute, "type">;
  /** For its children. */
  scope: Scope;
  finish(type: Type): Attribute;
}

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

function relationsOf(context: Context, sightings: Sighting[]): Relation[] | undefined {
  const relations = RELATIONS.flatMap(([annotation, kind]): Relation[] => {
    const paths = listOf(firstAnnotation(context, sightings, annotation)).map((path) =>
      path.split("/").filter((part) => part && part !== ".").map((part) => part === ".." ? part : attributeName(part))
    );
    return paths.length ? [{ kind, paths }] : [];
  });
  return relations.length ? relations : undefined;
}

/**
 * Whether the attribute is part of the object's URL and no update can change that: it is in no update's body, or the
 * object was created at that URL. A new value then means another object.
 */
function isAddress(all: Sighting[]): boolean {
  const inputs = (phase: string): Sighting[] =>
    all.filter(({ exchange, direction }) => direction === "in" && exchange.use.phase === phase);
  const inPath = ({ parameter }: Sighting): boolean => parameter === "path";
  const updates = inputs("update");
  if (!inputs("read").some(inPath) || !updates.some(inPath) || updates.some(({ member }) => member.prior)) return false;
  return updates.every(inPath) || inputs("create").some((site) => inPath(site) && site.exchange.use.order <= 1);
}

/** Refuses a required input that nothing supplies. An optional one is simply not sent. */
function checkUnsourced(scope: Scope, name: string, sightings: Sighting[]): void {
  const needy = sightings.find((site) => site.direction === "in" && site.member.required && site.parameter);
  if (!needy || needy.member.holder.keywords?.default !== undefined) return;
  const { endpoint, phase } = needy.exchange.use;
  throw new UnsourcedError(
    `the ${phase} step ${endpoint.method} ${endpoint.path} needs "${[...scope.path, name].join(".")}", ` +
      "which no create request or response supplies",
    needy.member.holder.at,
  );
}

/** A required input with no source. */
export class UnsourcedError extends EntityError {}

/** The flags of the attribute `name`, or `undefined` when it is to have no attribute. */
export function decide(scope: Scope, name: string, all: Sighting[]): Decision | undefined {
  const { context, managed } = scope;
  const own = all.filter(({ matched }) => !matched);
  const stated = <Name extends Parameters<typeof firstAnnotation>[2]>(annotation: Name) =>
    firstAnnotation(context, own, annotation);
  if (!own.length || own.some(({ member }) => context.get(member.holder, "terraform-ignore") === true)) {
    return undefined;
  }

  const at = (phase: string, direction: string): Sighting[] =>
    all.filter((site) => site.exchange.use.phase === phase && site.direction === direction);
  const outputs = own.filter(({ direction, exchange }) => direction === "out" && exchange.use.phase !== "delete");
  // A later step of the same phase may take what an earlier one returned; that is no input of the user's.
  const inputs = all.filter((site) =>
    scope.isInput(site) &&
    !(site.exchange.use.order > 1 && site.parameter &&
      outputs.some(({ exchange: { use } }) =>
        scope.isInput({ ...site, exchange: { ...site.exchange, use } }) && use.order < site.exchange.use.order
      ))
  );
  const hidden = stated("terraform-ignore") === "schema" || managed && stated("soft-delete-property") === true;
  const global = own.find(({ member }) => member.global)?.member.global;
  const deleteOnly = !inputs.length && !outputs.length && at("delete", "in").some((site) => !site.member.required);
  if (!inputs.length && !outputs.length && !hidden && !deleteOnly && !global) {
    return void checkUnsourced(scope, name, all);
  }

  const flags: Decision["flags"] = { name, hidden, variant: own.some(({ member }) => member.role === "variant") };
  const settable = scope.configurable && !hidden && !stated("param-readonly") &&
    (inputs.length > 0 || deleteOnly || global !== undefined || stated("param-optional") === true);
  if (settable) {
    const lead = inputs[0] ?? own[0];
    flags.default = managed ? plannedDefault(lead.member) : undefined;
    const optional = stated("param-optional") ??
      (global !== undefined || !inputs.some(isRequired) || plannedDefault(lead.member) !== undefined);
    if (!optional) flags.default = undefined;
    const inferred = !flags.variant && outputs.some(({ exchange }) => exchange.use.phase !== "update");
    const computed = !stated("terraform-plan-only") && (stated("param-computed") ?? inferred);
    flags.notNull = !optional && scope.computed && managed && stated("param-optional") === undefined &&
      stated("param-computed") !== false;
    flags.required = !optional && !flags.notNull;
    flags.optional = !flags.required;
    flags.computed = flags.optional &&
      (computed || flags.notNull || flags.default !== undefined || global !== undefined);
    flags.global = global;
    flags.relations = relationsOf(context, own);
    if (own.some(({ member }) => member.holder.keywords?.deprecated === true)) {
      flags.deprecated = stated("deprecation-message") ?? "The API has deprecated this attribute.";
    }
  } else flags.computed = true;

  const suppress = stated("param-suppress-computed-diff");
  if (managed) {
    const sent = at("update", "in");
    const updates = stated("param-force-new") !== false && isAddress(all) ? [] : sent;
    flags.updatable = updates.length > 0;
    flags.readable = at("read", "out").length > 0;
    flags.forceNew = settable && (stated("param-force-new") ?? (inputs.length > 0 && !updates.length));
    flags.alwaysSet = settable && outputs.length > 0 && outputs.every(isRequired);
    // What no update or read returns cannot change.
    const isFrozen = !flags.readable && !at("update", "out").length;
    flags.stable = flags.computed && (suppress ?? (isFrozen || scope.stable && !flags.variant ? true : undefined));
  }
  flags.sensitive = stated("param-sensitive") ?? own.some(({ member }) => holdsSecret(context, member.tree));

  const description = [...inputs, ...outputs, ...own].filter(({ matched }) => !matched)
    .map(({ member }) => textOr(member.holder.keywords?.description)?.trim()).find(Boolean);
  flags.description = [description, flags.forceNew && REPLACEMENT_NOTE].filter(Boolean).join("\n\n") || undefined;

  return {
    flags,
    scope: {
      ...scope,
      path: [...scope.path, name],
      computed: flags.variant ? scope.computed : flags.computed && flags.default === undefined,
      stable: suppress ?? (scope.stable && !flags.variant),
    },
    finish(type: Type): Attribute {
      const sensitive = flags.sensitive || hidesSensitive(type);
      return { ...flags, type, sensitive, secret: sensitive || type.kind === "string" && soundsSecret(name) };
    },
  };
}
