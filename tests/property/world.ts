/** Random worlds: a schema, and the habits of the server behind it. */
import type { Dice } from "./dice.ts";

/**
 * - `filled` is set by the server when it is not sent, and `volatile` is read-only and changes with every write.
 * - `masked`, `withheld` and `hashed` are secrets, by what a response shows of them.
 * - `fixed` is taken only by the create.
 * - `foreign` is never configured. Somebody else sets it, and it must stay.
 */
export type Role =
  | "required"
  | "optional"
  | "filled"
  | "default"
  | "volatile"
  | "masked"
  | "withheld"
  | "hashed"
  | "fixed"
  | "foreign";

export interface Field {
  name: string;
  role: Role;
  node: Node;
  /** The document allows null, which removes the value. The server refuses it for any other field. */
  nullable?: boolean;
}

export interface Node {
  kind: "string" | "number" | "boolean" | "time" | "json" | "object" | "list" | "set" | "map" | "union";
  /** The server lower-cases a string, reverses an array, or adds a key to JSON. */
  quirk: boolean;
  /** An update keeps the members that it leaves out of this object, map, union or JSON. The document does not say so. */
  merges?: boolean;
  fields: Field[];
  item?: Node;
}

export interface World {
  root: Node;
  /** A POST that issues an id, a PUT to a key of the user's, or one object that is always there. */
  creates: "post" | "put" | "singleton";
  /** By the object's own URL, or through a list: whole, or in one of three kinds of pages. */
  reads: "item" | "list" | "cursor" | "page" | "link";
  method: "put" | "patch";
  /** What a write returns. For `undeclared` and `location`, the document gives it no body. */
  answer: "whole" | "id" | "undeclared" | "location";
  empties: "kept" | "dropped" | "added";
  /** What becomes of a null entry in a map or in JSON that is replaced. */
  nulls: "stored" | "rejected" | "dropped";
  /** When the hash of a secret changes although the secret has not. */
  salts: "never" | "on write" | "on read";
  /** The attribute `part` has a URL of its own, and so a second step in each phase. */
  hasPart: boolean;
}

const SCALARS = ["string", "string", "number", "boolean", "time", "json"] as const;
const CONTAINERS = ["object", "list", "list", "set", "map", "union"] as const;

/** What the server fills in, and what the document declares as a default. */
export const FALLBACKS = { string: "auto", number: 300, boolean: true };

export const isSecret = (role: Role) => ["masked", "withheld", "hashed"].includes(role);

interface Limits {
  depth: number;
  /** Roles that are not to be used. */
  without: Role[];
}

function randomFields(dice: Dice, { depth, without }: Limits): Field[] {
  return dice.shuffle(["name", "alpha", "beta", "gamma", "delta"]).slice(dice.pick([1, 2, 3, 4])).map((name) => {
    const node = randomNode(dice, { depth: depth + 1, without });
    const roles: Role[] = ["required", "optional", "optional"];
    if (node.kind in FALLBACKS) roles.push("filled", "default", "volatile");
    if (node.kind === "string") roles.push("masked", "withheld", "hashed");
    if (depth === 0) roles.push("fixed");
    const role = dice.pick(roles.filter((role) => !without.includes(role)));
    return { name, node, role, nullable: role !== "required" && dice.chance(0.6) };
  });
}

function randomNode(dice: Dice, limits: Limits): Node {
  const { depth } = limits;
  const kind = depth > 3 || dice.chance(0.25 + depth * 0.15) ? dice.pick(SCALARS) : dice.pick(CONTAINERS);
  const node: Node = { kind, quirk: dice.chance(0.4), fields: [] };
  const object = (): Node => ({ kind: "object", quirk: false, fields: randomFields(dice, limits) });
  if (kind === "object") return object();
  if (kind === "union") node.fields = ["left", "right"].map((name) => ({ name, role: "optional", node: object() }));
  if (kind === "list" || kind === "set" || kind === "map") {
    node.item = dice.chance(0.65)
      ? object()
      : { kind: dice.pick(["string", "number"]), quirk: dice.chance(0.3), fields: [] };
  }
  return node;
}

/** Makes `node` merge with the chance `share`. Nothing merges inside an array, or inside a value that is replaced. */
function chooseMerging(dice: Dice, node: Node, share: number): void {
  node.merges = ["object", "map", "union", "json"].includes(node.kind) && dice.chance(share);
  if (!node.merges) return;
  if (node.item) chooseMerging(dice, node.item, share);
  // A variant is the union's own object.
  for (const field of node.fields) {
    if (node.kind !== "union") chooseMerging(dice, field.node, share);
    else {
      field.node.merges = true;
      for (const inner of field.node.fields) chooseMerging(dice, inner.node, share);
    }
  }
}

export function randomWorld(dice: Dice): World {
  const creates = dice.pick(["post", "post", "post", "put", "singleton"] as const);
  const reads = creates === "post"
    ? dice.pick(["item", "item", "item", "list", "cursor", "page", "link"] as const)
    : "item";
  const method = dice.pick(["put", "patch"] as const);
  // Where one operation both creates and updates, nothing is fixed.
  const fields = randomFields(dice, { depth: 0, without: creates === "post" ? [] : ["fixed"] });
  // No provider could send back a secret that it was never shown, so what others set holds none.
  // Nor could it tell their empty value from none, where the server fills one in.
  const foreign = randomNode(dice, { depth: 2, without: ["masked", "withheld", "hashed", "filled"] });
  fields.push({ name: "other", role: "foreign", node: foreign });

  // Servers merge every field, replace every field, or do each for different fields. Some keep what a PUT leaves out.
  const share = dice.pick([0, 0.5, 1]);
  for (const { node } of fields) chooseMerging(dice, node, share);
  const answer = dice.pick(["whole", "whole", "whole", "id", "undeclared", "location"] as const);
  // A second step needs a document that says where the first returns the id.
  const canHavePart = creates === "post" && reads === "item" && (answer === "whole" || answer === "id");
  return {
    root: { kind: "object", quirk: false, fields, merges: method === "patch" || dice.chance(0.3) },
    creates,
    reads,
    method,
    answer,
    empties: dice.pick(["kept", "dropped", "added"]),
    nulls: dice.pick(["stored", "rejected", "dropped"]),
    salts: dice.pick(["never", "on write", "on read"]),
    hasPart: canHavePart && dice.chance(0.4),
  };
}
