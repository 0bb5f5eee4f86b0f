/** A runner that keeps what responses say as they said it, before the reconciler drops what the server added. */
import type { ApiResponse } from "../../api/call.ts";
import { canonicalJson } from "../../base/json.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";
import { StepRunner } from "./runner.ts";

/** The name under which the JSON text of a union is observed, beside its attribute. No attribute has a space. */
export function unionJsonName(attribute: string): string {
  return `${attribute} as JSON`;
}

/** `mapping` with a second field for each attribute among `names`, which reads the same property as JSON text. */
function withJsonTwins(mapping: Mapping, names: Set<string>): Mapping {
  const inner = <B extends Binding>(binding: B): B => ({ ...binding, mapping: withJsonTwins(binding.mapping, names) });
  switch (mapping.kind) {
    case "map":
    case "single":
      return { ...mapping, items: withJsonTwins(mapping.items, names) };
    case "union":
      return { ...mapping, variants: mapping.variants.map(inner) };
    case "object": {
      const twins = mapping.fields.flatMap((field) => twinOf(field, names) ?? []);
      return { ...mapping, fields: [...mapping.fields.map(inner), ...twins] };
    }
    default:
      return mapping;
  }
}

function twinOf({ wire, attribute, mapping }: Field, names: Set<string>): Field | undefined {
  const isRootUnion = attribute === undefined && mapping.kind === "union";
  const name = isRootUnion ? "" : attribute;
  if (name === undefined || !names.has(name)) return undefined;
  return { wire, attribute: unionJsonName(name), mapping: { kind: "json", jq: mapping.jq } };
}

function isUnionBody(binding: Binding | null): boolean {
  return binding?.mapping.kind === "union" && binding.attribute === undefined;
}

/** A {@link StepRunner} whose `observed` has the latest word on each root attribute. */
export class ObservingRunner extends StepRunner {
  readonly observed: ObservedObject = {};
  /**
   * The attributes whose unions are observed as JSON too; `""` is the entity itself. A response is read as one
   * variant, which hides what is left of another.
   */
  readonly watchedUnions = new Set<string>();

  override receive(step: Step, response: ApiResponse, options: DecodeOptions): void {
    const refine = (decoded: ObservedObject): ObservedObject => {
      const observed = options.refine?.(decoded) ?? decoded;
      Object.assign(this.observed, observed);
      if (this.watchedUnions.has("") && Object.values(step.responses).some(isUnionBody)) {
        this.observed[unionJsonName("")] = canonicalJson(response.body() ?? null);
      }
      return observed;
    };
    super.receive(this.#watching(step), response, { ...options, refine });
  }

  /** Drops what was observed of a root attribute, which is about to be written again. */
  forget(name: string): void {
    delete this.observed[name];
    delete this.observed[unionJsonName(name)];
  }

  #watching(step: Step): Step {
    if (this.watchedUnions.size === 0) return step;
    const responses = Object.entries(step.responses).map(([status, binding]) => [
      status,
      binding && { ...binding, mapping: withJsonTwins(binding.mapping, this.watchedUnions) },
    ]);
    return { ...step, responses: Object.fromEntries(responses) };
  }
}
