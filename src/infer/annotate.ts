/** Writes out the annotations that make candidates entities. */
import type { Json, JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import { type AnnotationName, PREFIX } from "../compile/annotation_schemas.ts";
import { type Context, objectOr, objectsIn } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { soundsSecret } from "../model/secret.ts";
import type { Project } from "../spec/project.ts";
import { listIn, propertiesOf, unwrap } from "./bodies.ts";
import { type Edit, reachable } from "./edits.ts";
import { bind, type Binding, bodyKeys } from "./keys.ts";
import { paginationOf } from "./paging.ts";
import { type Call, callsOf, type Candidate, PHASES } from "./survey.ts";

const PAGING_TOKEN = /(page|next|continuation|sync|idempotency)_?token$/i;

class Annotator {
  readonly #edits = new Map<string, Edit>();
  readonly #searched = new Set<SchemaNode>();

  constructor(readonly project: Project, readonly context: Context, readonly mapped: boolean) {}

  get edits(): Edit[] {
    return [...this.#edits.values()];
  }

  #raw(keys: string[]): Json | undefined {
    return valueAt(this.project.documents[this.project.root], keys);
  }

  /** Adds a member to the edit at `keys`. Lists grow, and otherwise the first value stays. */
  #write(keys: string[] | undefined, key: string, value: Json, description: string): void {
    if (!keys) return;
    const edit = this.#edits.get(pointerOf(keys)) ?? { keys, description, update: {} };
    this.#edits.set(pointerOf(keys), edit);
    const before = edit.update[key];
    if (before !== undefined && !Array.isArray(before)) return;
    edit.update[key] = before && Array.isArray(value) ? [...new Set([...before, ...value])] : value;
    if (!edit.description.includes(description)) edit.description += ` ${description}`;
  }

  #annotate(keys: string[] | undefined, name: AnnotationName, value: Json, description: string): void {
    const stated = keys && objectOr(this.#raw(keys))[PREFIX + name];
    if (stated === undefined || Array.isArray(stated)) this.#write(keys, PREFIX + name, value, description);
  }

  /** Where `owner` declares a property. That is not where its schema is, when other properties share that. */
  #property(owner: SchemaNode, wire: string): string[] | undefined {
    const inherited = [owner.base ?? [], owner.members ?? []].flat().map((id) => this.context.graph.nodes[id]);
    return reachable(this.project, [owner.at[0], owner.at[1] + pointerOf(["properties", wire])]) ??
      inherited.map((node) => this.#property(node, wire)).findLast(Boolean);
  }

  /** Annotates a parameter for one operation alone: one that the path item declares is declared again. */
  #parameter({ call, parameter, rename, match }: Binding): void {
    const { operation } = call;
    const keys = pointerKeys(operation.at[1]);
    const [name, value] = rename ? ["name-override", rename] as const : ["match", match as Json] as const;
    const description = rename
      ? `The parameter ${parameter.name} is the attribute ${rename}.`
      : `The parameter ${parameter.name} is filled from ${typeof match === "object" ? match.path : match}.`;
    const indexIn = ({ parameters }: JsonObject): string =>
      String(Array.isArray(parameters) ? parameters.indexOf(parameter) : -1);
    const own = indexIn(operation.keywords);
    if (own !== "-1") return this.#annotate([...keys, "parameters", own], name, value, description);
    const shared = this.#raw([...keys.slice(0, -1), "parameters", indexIn(operation.pathItem)]) ??
      { name: parameter.name, in: "path", required: true, schema: { type: "string" } };
    const added = objectsIn(this.#edits.get(pointerOf(keys))?.update.parameters);
    if (added.some((other) => other.name === parameter.name)) return;
    this.#write(keys, "parameters", [{ ...objectOr(shared), [PREFIX + name]: value }], description);
  }

  #secrets(node: SchemaNode | undefined): void {
    if (!node || this.#searched.has(node)) return;
    this.#searched.add(node);
    for (const { wire, name, node: inner } of propertiesOf(this.context, node)) {
      const { writeOnly, format, enum: choices } = inner.keywords ?? {};
      const isSecret = writeOnly === true || soundsSecret(name) && !PAGING_TOKEN.test(name);
      if (isSecret && inner.type === "string" && !choices && format !== "password") {
        this.#annotate(this.#property(node, wire), "param-sensitive", true, `${wire} is a secret.`);
      }
      this.#secrets(inner);
    }
    for (const id of [node.items, ...(node.variants ?? []).map(({ schema }) => schema)]) {
      this.#secrets(this.context.graph.nodes[id ?? -1]);
    }
  }

  /** Marks the object in every body when any has an envelope, so that no nested use of its schema is taken for it. */
  #envelopes(candidate: Candidate): void {
    const { context } = this;
    const { name, create, read } = candidate;
    const isThroughList = (call: Call): boolean =>
      call === read && call.segments.length === create?.segments.length &&
      listIn(context, call)?.items === unwrap(context, create, create.response);
    const bodies = callsOf(candidate).flatMap((call) =>
      [call.request, call.response].flatMap((body) => {
        const items = body === call.response && isThroughList(call) ? listIn(context, call)?.items : undefined;
        return body ? [{ body, inner: items ?? unwrap(context, call, body)! }] : [];
      })
    );
    if (bodies.every(({ body, inner }) => body === inner)) return;
    for (const { inner } of bodies) {
      const description = `This is the ${name} itself, without an envelope.`;
      this.#annotate(reachable(this.project, inner.at), "entity", [name], description);
    }
  }

  add(candidate: Candidate): void {
    const { context } = this;
    const { name, create, read, plural } = candidate;
    for (const call of callsOf(candidate)) {
      const phases = PHASES.filter((phase) => candidate[phase] === call);
      const steps = [`${name}#${phases.join(",")}`];
      const value = this.mapped ? { [create ? "terraform-resource" : "terraform-datasource"]: steps } : steps;
      const verbs = plural ? "Lists" : phases.map((phase) => `${phase}s`).join(" and ");
      const subject = `the ${create ? "resource" : "data source"} ${snakeCase(name)}`;
      const description = `${verbs[0].toUpperCase()}${verbs.slice(1)} ${subject}.`;
      this.#annotate(reachable(this.project, call.operation.at), "entity-operation", value, description);
    }
    const pagination = read && paginationOf(context, read);
    if (pagination) {
      this.#annotate(
        reachable(this.project, read.operation.at),
        "pagination",
        pagination as Json,
        "Every page is read.",
      );
    }
    for (const binding of bind(context, candidate, this.mapped)) this.#parameter(binding);
    for (const { call, wire, match } of bodyKeys(context, candidate)) {
      this.#annotate(this.#property(call.request!, wire), "match", match, `${wire} is filled from ${match}.`);
    }
    if (!plural) this.#envelopes(candidate);
    for (const { request, response } of callsOf(candidate)) [request, response].forEach((body) => this.#secrets(body));
  }
}

/** The edits that annotate `candidates`. Unless they are `mapped` by hand, each resource that can be read is a data source too. */
export function annotate(project: Project, context: Context, candidates: Candidate[], mapped: boolean): Edit[] {
  const annotator = new Annotator(project, context, mapped);
  for (const candidate of candidates) annotator.add(candidate);
  return annotator.edits;
}
