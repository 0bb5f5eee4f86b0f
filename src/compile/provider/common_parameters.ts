/** The parameters that are the same for every call, and so are settings of the provider: `X-Api-Version`. */
import { canonicalJson, type JsonObject } from "../../base/json.ts";
import { namesAnObject } from "../../model/identifier.ts";
import { operationsOf } from "../annotations/entities.ts";
import { type Context, holderOf } from "../context.ts";
import {
  isAnnotatedParameter,
  isSentByScheme,
  parameterKey,
  parameterKind,
  soundsLikeCredential,
} from "../schema/parameter_kinds.ts";
import { parameterSchema, wellFormedParameters } from "../schema/parameters.ts";
import { snakeCase } from "../wasm.ts";

/** The share of a document's operations that counts as nearly all. */
const NEARLY_ALL = 0.8;

/** With fewer operations a share says nothing. */
const FEWEST_OPERATIONS = 3;

/** All the operations of one or two resources may take a query parameter that is about their objects. */
const FEWEST_OF_SEVERAL_RESOURCES = 12;

/** A parameter that the provider's configuration supplies. */
export interface CommonParameter {
  /** One of its declarations. */
  source: JsonObject;
  /** No operation that takes it can do without it. */
  isRequired: boolean;
  /** A sentence that says why it belongs to the provider. */
  reason: string;
}

/** Whether one value can serve all `declarations`. Each operation may have a version of its own, as its default. */
function agree(context: Context, declarations: JsonObject[]): boolean {
  const forms = declarations.map((source) => {
    const { type = null, keywords } = parameterSchema(context, source);
    return canonicalJson([type, keywords?.default ?? null, keywords?.enum ?? null]);
  });
  return new Set(forms).size === 1;
}

function inferredReason(context: Context, declarations: JsonObject[], operationCount: number): string | undefined {
  const [source] = declarations;
  if (source.in !== "header" && source.in !== "query") return undefined;
  if (isSentByScheme(context, source) || !agree(context, declarations)) return undefined;

  const kind = parameterKind(source);
  if (kind === "version") return "It chooses the version of the API.";
  if (kind !== undefined) return undefined;
  const name = snakeCase(String(source.name));
  const mayBeOfObject = source.in === "query" && !soundsLikeCredential(source);
  // `?team_id=` says where one object lives, however many operations take it.
  if (mayBeOfObject && namesAnObject(name)) return undefined;
  const fewest = mayBeOfObject ? FEWEST_OF_SEVERAL_RESOURCES : FEWEST_OPERATIONS;
  if (declarations.length < Math.max(fewest, NEARLY_ALL * operationCount)) return undefined;
  return `${declarations.length} of the ${operationCount} operations take it.`;
}

/** The parameters that an annotation gives to the provider, and in edition 2 those that seem to belong there. */
export function commonParameters(context: Context): CommonParameter[] {
  const operations = operationsOf(context);
  const all = operations.flatMap(wellFormedParameters);
  const common: CommonParameter[] = [];
  for (const declarations of Map.groupBy(all, (source) => parameterKey(source.in, source.name)).values()) {
    const isRequired = declarations.every((source) => source.required === true);
    const marked = declarations.find((source) => context.get(holderOf(source), "parameter") === "provider");
    if (marked) {
      common.push({ source: marked, isRequired, reason: "x-specform-parameter says so." });
      continue;
    }
    if (!context.compatibility.keepsCallOptionsOutOfEntities) continue;
    const source = declarations.find((one) => !isAnnotatedParameter(context, one));
    const reason = source && inferredReason(context, declarations, operations.length);
    if (source && reason) common.push({ source, isRequired, reason });
  }
  return common;
}
