/** One resource on its way through the stages of a test: what is configured, and what the server must then hold. */
import type { JsonObject } from "../../../src/base/json.ts";
import type { Attributes } from "../../harness/mod.ts";

/** The attributes of every resource in state, by address. */
export type Resources = Record<string, JsonObject>;

/** Something that follows from the state of a resource, and of the others. */
export type FromState<T> = (self: JsonObject, all: Resources) => T;

/** A change of the configuration. Both members add to those of the stages before. */
export interface Edit {
  /** HCL expressions by attribute, such as `{ name: '"a"', tenant: "netbox_tenant.a.id" }`. Null removes one. */
  config: Record<string, string | null>;
  /** What `read` must return then, by name or dotted path. */
  holds: Attributes | FromState<Attributes>;
}

/** A resource under test. A stage that it cannot have is a string, which says why. */
export interface Subject {
  address: string;
  /** Asks the server for the object. `undefined` says that it is gone. */
  read: FromState<Promise<unknown>>;
  create: Edit;
  /** Must be planned as an update in place. So must `remove`, and the repair of `drift`. */
  update: Edit | string;
  remove: Edit | string;
  /** Changes, through the API, something that a `holds` names. */
  drift: FromState<Promise<unknown>> | string;
  /** The action that repairs the drift, where it is no update: a membership that was ended is created again. */
  repair?: "create";
  /** Default: the attribute `id`. */
  importId?: FromState<string>;
  /** The API cannot delete it, so the server must still hold it after its destroy. */
  isOnlyForgotten?: boolean;
  /** Attributes that the API never returns, which the configuration of the import therefore leaves out. */
  unreadable?: string[];
}

const EDITS = ["create", "update", "remove"] as const;

/** A stage that changes the configuration. */
export type EditStage = (typeof EDITS)[number];

function editsUpTo(subject: Subject, stage: EditStage): Edit[] {
  const edits = EDITS.slice(0, EDITS.indexOf(stage) + 1).map((name) => subject[name]);
  return edits.filter((edit) => typeof edit !== "string");
}

/** The resource block of `subject` at `stage`, without the attributes in `omitted`. */
export function blockAt(subject: Subject, stage: EditStage, omitted: string[] = []): string {
  const config: Edit["config"] = Object.assign({}, ...editsUpTo(subject, stage).map((edit) => edit.config));
  const lines = Object.entries(config)
    .filter(([name, value]) => value !== null && !omitted.includes(name))
    .map(([name, value]) => `  ${name} = ${value}\n`);
  const [type, name] = subject.address.split(".");
  return `resource "${type}" "${name}" {\n${lines.join("")}}\n`;
}

/** What the server must hold of `subject` at `stage`. A later path replaces the earlier ones above and beneath it. */
export function heldAt(subject: Subject, stage: EditStage, all: Resources): Attributes {
  const held: Attributes = {};
  for (const { holds } of editsUpTo(subject, stage)) {
    const added = typeof holds === "function" ? holds(all[subject.address], all) : holds;
    for (const path of Object.keys(added)) {
      const overlaps = (earlier: string) => earlier.startsWith(`${path}.`) || path.startsWith(`${earlier}.`);
      for (const earlier of Object.keys(held).filter(overlaps)) delete held[earlier];
    }
    Object.assign(held, added);
  }
  return held;
}
