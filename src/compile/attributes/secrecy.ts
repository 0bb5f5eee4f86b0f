/**
 * Decides the two flags about secrets. `sensitive` is Terraform's: it hides the value, and follows only from what the
 * document declares. `secret` is wider, and may be guessed from a name: a response may omit or mask such a value.
 */
import { type Attribute, isConfigurable, nestedObject, someAttribute, type Type } from "../../model/attribute.ts";
import { looksSecret } from "../../model/secret.ts";
import type { Context } from "../context.ts";
import type { Tree } from "../schema/tree.ts";
import type { Evidence } from "./evidence.ts";
import type { Flags } from "./settable_flags.ts";

/** Whether the schema, or that of its elements, is annotated as sensitive or is a password; `undefined` if none says. */
function declaredSensitivity(context: Context, { node, items, alternatives }: Tree): boolean | undefined {
  // One attribute stands for all of them, and so has to hide what any of them would.
  if (alternatives?.some((alternative) => hasSensitivePart(context, alternative))) return true;
  const annotated = context.get(node, "param-sensitive");
  if (annotated !== undefined) return annotated;
  if (node.keywords?.format === "password") return true;
  return items && declaredSensitivity(context, items);
}

function hasSensitivePart(context: Context, tree: Tree): boolean {
  const parts = [...tree.members.map((member) => member.tree), ...tree.items ? [tree.items] : []];
  return declaredSensitivity(context, tree) ?? parts.some((part) => hasSensitivePart(context, part));
}

/** Whether a sensitive attribute lies in a plain type, whose parts have no flags of their own in Terraform's schema. */
function isPlainWithSensitivePart(type: Type): boolean {
  if (nestedObject(type)) return false;
  return someAttribute(type, ({ sensitive }) => sensitive);
}

function isSensitive(evidence: Evidence, type: Type, flags: Flags): boolean {
  const annotated = evidence.annotation("param-sensitive");
  if (annotated !== undefined) evidence.becauseAnnotated({ sensitive: annotated }, "param-sensitive");
  if (annotated) return true;

  const declared = evidence.own.filter(({ member }) => declaredSensitivity(evidence.scope.context, member.tree));
  if (annotated === undefined && declared.length > 0) {
    return evidence.because({ sensitive: true }, "It is a password, or a collection of sensitive values.", declared);
  }
  // The next two hold even against `param-sensitive: false`.
  if (isPlainWithSensitivePart(type)) {
    return evidence.because({ sensitive: true }, "It holds a sensitive field that Terraform cannot hide alone.");
  }
  const isKeptInState = isConfigurable(flags) && !flags.writeOnly;
  if (isKeptInState && evidence.annotation("terraform-write-only")) {
    return evidence.becauseAnnotated({ sensitive: true }, "terraform-write-only");
  }
  return false;
}

/** Whether the document says `param-sensitive: false`, as it may of a `tls_secret` that only names a secret. */
function isDeclaredPlain(evidence: Evidence): boolean {
  if (evidence.annotation("param-sensitive") === false) return true;
  return evidence.own.some(({ member }) => declaredSensitivity(evidence.scope.context, member.tree) === false);
}

function isSecret(evidence: Evidence, type: Type, { sensitive, writeOnly }: Flags): boolean {
  if (sensitive || writeOnly) return true;
  if (isDeclaredPlain(evidence)) return false;
  // A variant such as `client_credentials` is named for a way to sign in. Its own attributes say what is secret.
  if (evidence.isVariant && type.kind === "object") return false;
  return looksSecret(evidence.name, type);
}

/** The secrecy of an attribute of `type` whose other flags are `flags`. */
export function secrecyFlags(evidence: Evidence, type: Type, flags: Flags): Pick<Attribute, "sensitive" | "secret"> {
  const sensitive = isSensitive(evidence, type, flags);
  return { sensitive, secret: isSecret(evidence, type, { sensitive, writeOnly: flags.writeOnly }) };
}
