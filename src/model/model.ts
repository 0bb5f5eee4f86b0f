/** The model: everything the runtime knows of a provider, as plain JSON data. */
import type { Json } from "../base/json.ts";
import type { ObjectType } from "./attribute.ts";
import type { IfExists, KeyHint } from "./creation.ts";
import type { Conflicts, GoneMark, StepHabits } from "./habits.ts";
import type { Api, Operation } from "./http.ts";
import type { Binding, Field, Writing } from "./mapping.ts";
import type { Parameter } from "./serialisation.ts";
import type { Paging, Polling } from "./waiting.ts";

/** The schema of a resource, a data source or the provider's own configuration. */
export interface Block {
  type: ObjectType;
  description?: string;
  /** The state schema version; 0 when absent. */
  version?: number;
}

/** What tells the object of a resource from the other items of a list. Paths are attribute names from the root. */
export interface ItemMatch {
  /** The object's item has all of these values. */
  keys: string[][];
  /** The keys can be edited, so a list without their values does not show that the object is gone. */
  mayChange?: boolean;
  /** The root attribute that holds the object's own identifier, whether or not it is among `keys`. */
  identifier?: string;
  /** The request names the object, so a list of one item is only an envelope. */
  isEnvelope?: boolean;
}

/** An array whose elements a resource adds and removes, in a collection that may hold those of others too. */
export interface Membership {
  /** The root attribute that a create and a delete send. */
  written: string;
  /** The root attribute in which a read returns the whole collection. It may be `written`. */
  listed: string;
}

/** One API call within a phase. */
export interface Step extends StepHabits {
  operation: Operation;
  parameters: (Field & Pick<Parameter, "in">)[];
  body?: Binding & { required?: boolean };
  /** By status: a code, `2XX` or `default`. Null stands for a response without a body. */
  responses: Record<string, Binding | null>;
  /** An update leaves out optional fields that did not change. */
  onlyChanged?: boolean;
  /** The `writing` of each field of an update that has none of its own. */
  writing?: Writing;
  paging?: Paging;
  /** The response is a list or is there to hold one, so a `Link` header may lead to more of it. */
  returnsList?: boolean;
  polling?: Polling;
  /** Of a resource's step that returns the object as one item of a list. */
  item?: ItemMatch;
  /** Of a delete step whose body says what to remove: the attributes that can say so. Without one it may mean "all". */
  selectors?: string[][];
}

/** A value that identifies a remote object. */
export interface Key {
  /** Its name in an import id. */
  name: string;
  /** The attribute that holds it, as names from the root. */
  path: string[];
  /** Used when an import id leaves it out. Null lets it be left out, and stands for no value. */
  default?: Json;
  /** No read is sent it. It picks the object among the items of the list that a read returns. */
  listed?: boolean;
}

/** The statuses by which any API says that an object is gone. */
export const GONE_STATUSES: number[] = [404, 410];

/** A managed resource. */
export interface Resource extends Block {
  /** The edition of its schema, from 2 on. `version` then counts it too: see `schema_version.ts`. */
  edition?: number;
  /** The first edition gave its name to other objects: those that this call creates, such as `POST /v1/pots`. */
  formerNamesake?: string;
  create: Step[];
  read: Step[];
  update: Step[];
  delete: Step[];
  /** The required inputs of the read steps, in path order, and then the `listed` keys. */
  keys: Key[];
  /** Where else than in their declared bodies the responses to a create may hold keys. */
  keyHints?: KeyHint[];
  /** Present when a create could overwrite an object, and so reads first. */
  ifExists?: IfExists;
  /** An import id is JSON even for a single key. */
  importJson?: boolean;
  /** The statuses that mean the object is gone. */
  missingCodes: number[];
  /** Those of them that an annotation lists, which are believed even in an HTML page. */
  listedMissingCodes?: number[];
  /** A hidden root attribute. Any value in it but the zero of its type means that the object is gone. */
  softDelete?: string;
  goneMarks?: GoneMark[];
  conflicts?: Conflicts;
  membership?: Membership;
  /** The root attribute that holds a time limit for each phase. */
  timeouts?: string;
}

/** Keeps the items whose attribute `name` equals the configured root attribute `name`. */
export interface Filter {
  name: string;
  /** The list to shrink. When absent, the entity is itself the item. */
  list?: string[];
}

/** How a data source finds the key of its object when a name is set in its place. */
export interface Lookup {
  /** The root attributes that hold the name and the key. */
  name: string;
  key: string;
  /** Its response has one `single` array, whose items give those two attributes. It may return other objects too. */
  step: Step;
  /** The most items that the list returns, where there is no way to ask for the rest. */
  limit?: number;
}

/** A data source. */
export interface DataSource extends Block {
  read: Step[];
  filters?: Filter[];
  lookups?: Lookup[];
}

/** An ephemeral resource. */
export interface EphemeralResource extends Block {
  open: Step[];
  close: Step[];
}

/** An action. What its responses add to its inputs is hidden. */
export interface Action extends Block {
  invoke: Step[];
}

/** How to find the objects of a resource. Its attributes are the parameters of `step`. */
export interface List extends Block {
  /** Its response has one `single` array, whose items give keys and `label` as attributes of the resource. */
  step: Step;
  /** For each key that the items do not give, by name, the list's attribute that does. */
  parents: [key: string, attribute: string][];
  /** The root attribute of the resource that names an object to people. */
  label?: string;
}

/** A whole provider. */
export interface Model {
  /** As in `terraform-provider-NAME`. */
  name: string;
  version: string;
  /** The registry namespace. */
  namespace?: string;
  provider: Block;
  /** For each provider attribute, the environment variable that stands in for it. */
  environment: Record<string, string>;
  api: Api;
  /** By type name. */
  resources: Record<string, Resource>;
  dataSources: Record<string, DataSource>;
  ephemeralResources?: Record<string, EphemeralResource>;
  actions?: Record<string, Action>;
  /** By the type name of the resource. */
  lists?: Record<string, List>;
}
