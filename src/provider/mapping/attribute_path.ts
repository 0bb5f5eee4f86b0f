/** Follows a request's mappings backwards, from a field on the wire to the attribute that fills it. Pure. */
import type { FieldError } from "../../api/log/field_errors.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import type { Path } from "../../model/value.ts";

/** How far a location could be followed. */
interface Reach {
  path: Path;
  /** How many of its steps are left over. */
  left: number;
}

/** What a request adds to the name by which the server's own model knows a field: `owner_id` fills `owner`. */
const WIRE_SUFFIXES = ["id", "ids", "attributes"];

/** Servers report the names of their own language: `DisplayName` or `display_name` for `displayName`. */
function loosely(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

function fieldCalled<F extends Field>(fields: F[], name: string): F | undefined {
  const spellings = [loosely(name), ...WIRE_SUFFIXES.map((suffix) => loosely(name) + suffix)];
  const alike = spellings.flatMap((spelling) => fields.filter(({ wire }) => loosely(wire) === spelling));
  return fields.find(({ wire }) => wire === name) ?? alike.at(0);
}

function isFlattened({ attribute, path }: Binding): boolean {
  return attribute === undefined && path === undefined;
}

/** The one of `reaches` that gets furthest; `undefined` when there is none, or two lead to different attributes. */
function furthest(reaches: Reach[]): Reach | undefined {
  const least = Math.min(...reaches.map(({ left }) => left));
  const best = reaches.filter(({ left }) => left === least);
  const paths = new Set(best.map(({ path }) => JSON.stringify(path)));
  return paths.size === 1 ? best[0] : undefined;
}

function throughBinding(binding: Binding, location: string[], holder: Path): Reach {
  const own = binding.attribute === undefined ? holder : [...holder, binding.attribute];
  return throughMapping(binding.mapping, location, binding.path ?? own);
}

function throughDeclared({ fields }: ObjectMapping, location: string[], path: Path): Reach | undefined {
  // A name with dots in it was read as several steps.
  const dotted = fields.find(({ wire }) => wire.includes(".") && `${location.join(".")}.`.startsWith(`${wire}.`));
  if (dotted && location[0] !== dotted.wire) {
    return throughBinding(dotted, location.slice(dotted.wire.split(".").length), path);
  }
  const field = fieldCalled(fields, location[0]);
  return field && throughBinding(field, location.slice(1), path);
}

function throughObject(mapping: ObjectMapping, location: string[], path: Path): Reach | undefined {
  const declared = throughDeclared(mapping, location, path);
  if (declared) return declared;
  // An error tends to leave out the envelope, and say `name` for what was sent as `{"user": {"name": …}}`.
  const envelopes = mapping.fields.filter(isFlattened).map((field) => throughBinding(field, location, path));
  // The name may be that of a field which the document lacks, so it is not taken for an additional property.
  return furthest(envelopes.filter(({ left }) => left < location.length));
}

function throughUnion({ variants }: UnionMapping, location: string[], path: Path): Reach | undefined {
  // Pydantic puts the variant's tag, or the name of its class, among the steps.
  const [first, ...rest] = location;
  const isNamed = ({ attribute, tags = [] }: UnionMapping["variants"][number]): boolean =>
    tags.includes(first) || loosely(attribute) === loosely(first);
  const byField = variants.map((variant) => throughBinding(variant, location, path));
  const byName = variants.filter(isNamed).map((variant) => throughBinding(variant, rest, path));
  return furthest([...byField, ...byName].filter(({ left }) => left < location.length));
}

/** `undefined` when not even the first step of `location` can be followed. */
function inside(mapping: Mapping, location: string[], path: Path): Reach | undefined {
  const [first, ...rest] = location;
  const isIndex = /^\d+$/.test(first);
  switch (mapping.kind) {
    case "object":
      return throughObject(mapping, location, path);
    case "union":
      return throughUnion(mapping, location, path);
    case "single":
      return throughMapping(mapping.items, isIndex ? rest : location, path);
    case "array":
      return isIndex ? throughMapping(mapping.items, rest, [...path, Number(first)]) : undefined;
    case "map":
      // Nothing lies below a string, so the further steps are parts of a key with dots in it.
      if (mapping.items.kind === "string") return { path: [...path, { key: location.join(".") }], left: 0 };
      return throughMapping(mapping.items, rest, [...path, { key: first }]);
    default:
      return undefined;
  }
}

function throughMapping(mapping: Mapping, location: string[], path: Path): Reach {
  const here: Reach = { path, left: location.length };
  // A jq program may have moved anything below it.
  if (location.length === 0 || mapping.jq !== undefined) return here;
  return inside(mapping, location, path) ?? here;
}

function inBody({ body }: Step, location: string[]): Path {
  return body ? throughBinding(body, location, []).path : [];
}

function inParameters({ parameters }: Step, error: FieldError): Path {
  const [name, ...rest] = error.location;
  const parameter = fieldCalled(parameters.filter((one) => error.in === undefined || one.in === error.in), name);
  return parameter ? throughBinding(parameter, rest, []).path : [];
}

/**
 * The attribute from which `step` fills the field of `error`, or the nearest one around it; `undefined` when there is
 * none. An index counts the elements as they were sent.
 */
export function attributePathOf(step: Step, error: FieldError): Path | undefined {
  const { location } = error;
  if (location.length === 0) return undefined;
  const candidates: Path[] = [];
  if (error.in === undefined || error.in === "body") candidates.push(inBody(step, location));
  candidates.push(inParameters(step, error));
  if (error.mayNameBody) candidates.push(inBody(step, location.slice(1)));
  return candidates.find((path) => path.length > 0);
}
