/** Ties the parameters of an entity's steps to its attributes. */
import type { JsonObject } from "../base/json.ts";
import type { Annotation } from "../compile/annotation_schemas.ts";
import { type Context, holderOf } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { fieldsIn, isScalar, nounOf, propertiesOf, type Property } from "./bodies.ts";
import { HOLE } from "./route.ts";
import { type Call, callsOf, type Candidate } from "./survey.ts";

const GENERIC = ["id", "uuid", "uid", "slug", "name", "key"];

/** What one parameter needs: another name, or an attribute to be filled from. */
export interface Binding {
  call: Call;
  parameter: JsonObject;
  rename?: string;
  match?: Annotation<"match">;
}

const inPath = (call: Call): JsonObject[] => call.parameters.filter((parameter) => parameter.in === "path");

/** The route up to each path parameter, which is the same in every call that means the same thing by it. */
function positions({ segments }: Call): string[][] {
  return segments.flatMap((segment, index) => segment === HOLE ? [segments.slice(0, index)] : []);
}

/** The attribute among `fields` that the parameter `name` stands for. Only the object's `own` key is guessed at. */
function sourceOf(context: Context, name: string, noun: string, fields: Property[], own: boolean): string | undefined {
  const scalars = fields.flatMap(({ name, node }) =>
    isScalar(node)
      ? [name]
      : propertiesOf(context, node).filter(({ node }) => isScalar(node)).map((inner) => `${name}.${inner.name}`)
  );
  const words = name.split("_");
  const tails = words.map((_, index) => words.slice(index).join("_"));
  const isBare = !GENERIC.includes(words.at(-1)!);
  const within = isBare ? ["slug", "name", "login", "id"].map((key) => `${name}.${key}`) : [];
  const wanted = [name, name.replace(/_(?=[^_]+$)/, "."), ...within];
  if (own) {
    wanted.push(...tails, ...tails.map((tail) => `${noun}_${tail}`), ...name === noun ? ["slug", "name"] : []);
    const isId = name === noun || /(^|_)(id|uu?id|identifier)$/.test(name);
    const guesses = isId ? [`${noun}_id`, ...GENERIC] : isBare ? [] : ["slug", "name", "key"];
    wanted.push(...guesses, ...guesses.map((key) => `metadata.${key}`));
  }
  return wanted.find((path) => scalars.includes(path));
}

/**
 * The bindings that `candidate` needs. A parameter with no source gets none, and is left for the compiler to report.
 * With `keepNames`, a parent's parameter is renamed only where it clashes with a field.
 */
export function bind(context: Context, candidate: Candidate, keepNames: boolean): Binding[] {
  const { create, read, update } = candidate;
  const first = (create ?? read)!;
  const stated = (parameter: JsonObject): string | undefined => {
    const name = context.get(holderOf(parameter), "name-override");
    return typeof name === "string" ? name : undefined;
  };
  const nameOf = (parameter: JsonObject): string => snakeCase(stated(parameter) ?? String(parameter.name));
  const fields = [...fieldsIn(context, first, first.response), ...fieldsIn(context, first, first.request)];
  const seen = [...fields, ...read ? fieldsIn(context, read, read.response) : []];
  const bindings: Binding[] = [];

  const given = new Map<string, string>();
  for (const [index, parameter] of inPath(first).entries()) {
    const segments = positions(first)[index] ?? [];
    const name = nameOf(parameter);
    const isParent = segments.length < first.segments.length - 1;
    const clash = seen.find((field) => field.name === name);
    const parent = nounOf({ segments }) || "parent";
    const rename = stated(parameter)
      ? undefined
      : isParent && GENERIC.includes(name) && (clash || !keepNames)
      ? `${parent}_${name}`
      : clash && !isScalar(clash.node)
      ? `${name}_key`
      : undefined;
    if (rename) bindings.push({ call: first, parameter, rename });
    given.set(segments.join("/"), rename ?? name);
  }

  const supplied = [...given.values(), ...first.parameters.filter((one) => one.in !== "path").map(nameOf)];
  for (const call of callsOf(candidate).filter((call) => call !== first)) {
    const path = inPath(call);
    for (const parameter of call.parameters) {
      if (parameter.in !== "path" && !(parameter.in === "query" && parameter.required)) continue;
      if (stated(parameter) || context.get(holderOf(parameter), "match")) continue;
      const name = nameOf(parameter);
      const known = given.get(positions(call)[path.indexOf(parameter)]?.join("/") ?? HOLE);
      if (known && known !== name) bindings.push({ call, parameter, rename: known });
      if (known || supplied.includes(name)) continue;
      const own = parameter.in === "path" ? parameter === path.at(-1) : /(^|_)id$/.test(name);
      const source = sourceOf(context, name, nounOf(first), fields, own);
      const isRenamable = call === update && call.request &&
        [first, call].every((one) => fieldsIn(context, one, one.request).some(({ name }) => name === source));
      if (source && isRenamable && source !== "id") {
        bindings.push({ call, parameter, match: { path: source, usePriorState: true } });
      } else if (source && source !== name) {
        // The data source has no attribute to match unless the read returns one.
        const isUnread = call === read && !source.includes(".") &&
          !fieldsIn(context, call, call.response).some(({ name }) => name === source);
        bindings.push({ call, parameter, ...isUnread ? { rename: source } : { match: source } });
      }
    }
  }
  return bindings;
}

/** The required properties of later requests that name the object, as in `{"thing_id": …}`, with their sources. */
export function bodyKeys(context: Context, candidate: Candidate): { call: Call; wire: string; match: string }[] {
  const { create } = candidate;
  if (!create) return [];
  const fields = [...fieldsIn(context, create, create.response), ...fieldsIn(context, create, create.request)];
  const noun = nounOf(create);
  return callsOf(candidate).filter((call) => call !== create).flatMap((call) =>
    propertiesOf(context, call.request).flatMap(({ name, wire, node }) => {
      const isKey = isScalar(node) && ["id", noun, `${noun}_id`].includes(name);
      const match = isKey ? sourceOf(context, name, noun, fields, true) : undefined;
      return match && match !== name ? [{ call, wire, match }] : [];
    })
  );
}
