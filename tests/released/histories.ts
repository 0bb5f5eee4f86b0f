/** How each recorded state came about, and what a later release must be able to do with it. */
import { join } from "node:path";
import { type Api, collection, exact, newTerraform } from "../harness/mod.ts";
import type { JsonObject } from "../../mod.ts";
import { placeSource, SOURCES } from "./cases.ts";
import { readText, type Sandbox, write } from "./support.ts";

/** Replacements in the text of a configuration or a document. */
type Edits = [from: string, to: string][];

export interface History {
  /** Its key in `SOURCES`. */
  source: string;
  /** Terraform 1.15 writes and opens the state, which then has identities. Otherwise the installed CLI does. */
  hasIdentities?: boolean;
  /** The attributes of the provider block, besides `server_url`. */
  provider?: string;
  /** Adds the routes, and gives the objects of each collection by id. */
  serve(api: Api): Record<string, Map<string, JsonObject>>;
  /** The configuration that the release applies first. */
  config: string;
  /** The release applies these next. */
  edits?: Edits;
  /** Last, it imports an object that someone else has made, and `config` joins the configuration. */
  imported?: { address: string; id: string; config: string; collection: string; object: JsonObject };
  /** What a later release applies to the recorded state. None of it replaces a resource. */
  update: Edits;
  /** What that changes on the server, by `collection/id`. Null stands for a field that is gone. */
  updated: Record<string, JsonObject>;
}

const lower = (text: unknown) => String(text).toLowerCase();

/** A server whose habits make the provider use every lasting member of private state. */
function serveOrchard(api: Api): Record<string, Map<string, JsonObject>> {
  return {
    // Respelt values give an `echo` in an attribute, a map, a list and a set, and a sorted list is `unordered`.
    trees: collection(api, "/farms/{farm}/trees", {
      store: (tree) => {
        const stored = JSON.parse(JSON.stringify({ ...tree, serial: undefined }).replaceAll("Loud", "loud"));
        return { ...stored, serial: tree.serial ?? null, pickers: stored.pickers?.toSorted() ?? null };
      },
    }),
    // Secrets are issued once, masked or withheld, and the respelt `pin` gives the echo that stands for any answer.
    sensors: collection(api, "/trees/{tree}/sensors", {
      store: (sensor) => ({ token: "issued-once", ...sensor }),
      respond: ({ token, batch: _, ...sensor }, { method }) => ({
        ...sensor,
        ...sensor.passcode && { passcode: "********" },
        ...sensor.uplink && { uplink: JSON.parse(lower(JSON.stringify(sensor.uplink))) },
        ...method === "POST" && { token },
      }),
    }),
    // A row answers only to its name in lower case (`addresses`), and keeps a length that is removed (`cleared`).
    rows: collection(api, "/rows", {
      key: "name",
      store: (row, _request, prior) => ({ ...row, name: lower(row.name), length: row.length ?? prior?.length ?? null }),
    }),
    treatments: collection(api, "/treatments"),
  };
}

const ORCHARD = `resource "orchard_tree" "old" {
  name       = "Loud Pippin"
  note       = "by the gate"
  serial     = 9007199254740993
  planted_at = "2020-03-01T09:00:00+01:00"
  pickers    = ["zoe", "abe"]
  route      = ["east", "west"]
  tags       = ["red", "early"]
  labels     = { "Sign.Text" = "Loud sign" }
  grafts     = [{ variety = "Loud Cox", buds = 2 }, { variety = "gala" }]
  branches   = [{ variety = "fuji", buds = 1 }, { variety = "Loud Idared", buds = 4 }]
  seasons    = { spring = { variety = "jazz", buds = 3 } }
  grid       = [[{ variety = "envy", buds = 5 }]]
  extra      = jsonencode({ camelCase = [1, true] })
  soil       = { acidity = 6.5, additional_properties = { kind = "loam" } }
  water      = { drip = { kind = "drip", litres = 2.5 } }
  limit      = { array_of_str = ["wind"] }
  support    = { two = { wires = 3 } }
}

resource "orchard_sensor" "own" {
  tree_id  = orchard_tree.old.id
  model    = "wet"
  label    = "trunk"
  interval = 60
  passcode = "kept-in-state"
  uplink   = { user = "gardener", pin = "AbCd" }
}

resource "orchard_row" "north" {
  name    = "North"
  length  = 40
  surface = "grass"
}

resource "orchard_treatment" "lime" {
  lime = { kilos = 12.5 }
}
`;

export const HISTORIES: Record<string, History> = {
  library: {
    source: "library",
    serve: (api) => ({
      authors: collection(api, "/authors", { newId: Number }),
      books: collection(api, "/books", { newId: Number }),
    }),
    config: `resource "library_author" "shelley" {
  name = "Mary Shelley"
  born = 1797
}

resource "library_book" "frankenstein" {
  title     = "Frankenstein"
  isbn      = "978-0-00-000000-2"
  author_id = library_author.shelley.id
  copies    = 3
  subjects  = ["gothic", "science"]
  shelf     = { room = "east", row = 4 }
}

data "library_author" "of_book" {
  id = library_book.frankenstein.author_id
}
`,
    update: [["copies    = 3", ""]],
    updated: { "books/1": { copies: 1 } },
  },

  mail: {
    source: "mail",
    provider: 'signing_key = "key"',
    serve: (api) => ({
      mailboxes: collection(api, "/mailboxes", { store: (box) => ({ ...box, address: lower(box.address) }) }),
      aliases: collection(api, "/aliases"),
    }),
    config: `resource "mail_mailbox" "sales" {
  address = "Sales@Example.com"
  quota   = 20
}

resource "mail_alias" "orders" {
  mailbox_id = mail_mailbox.sales.id
  address    = "orders@example.com"
}
`,
    update: [["= 20", "= 30"]],
    updated: { "mailboxes/1": { quota: 30 } },
  },

  depot: {
    source: "depot",
    provider: 'bearer_auth = "token"',
    serve: (api) => ({
      sheds: collection(api, "/sheds", { newId: Number, respond: ({ doorPassword: _, ...shed }) => shed }),
      bins: collection(api, "/sheds/{shed}/bins", { key: "uuid", respond: (data) => ({ data }) }),
    }),
    config: `resource "depot_shed" "cold" {
  name          = "cold"
  door_password = "open-sesame"
  zones         = ["b", "a"]
  stock         = { pears = 3 }
  cooling       = { chiller = { degrees = -0.5 } }
}

resource "depot_shed_bin" "first" {
  shed_id   = depot_shed.cold.id
  fruit     = "pear"
  api_token = "for-the-scales"
  layers    = [{ kilos = 20 }]
}
`,
    update: [["{ chiller = { degrees = -0.5 } }", "{ fan = { speed = 2 } }"], ['"pear"', '"quince"']],
    updated: { "sheds/1": { cooling: { speed: 2 } }, "bins/1": { fruit: "quince" } },
  },

  orchard: {
    source: "orchard",
    hasIdentities: true,
    provider: 'api_key = "key"\nfarm_id = "home"',
    serve: serveOrchard,
    config: ORCHARD,
    // A write that only reorders a list is noted as `repaired`.
    edits: [['["east", "west"]', '["west", "east"]'], ["  length  = 40\n", ""]],
    imported: {
      address: "orchard_sensor.found",
      id: "1/9",
      config: `resource "orchard_sensor" "found" {\n  tree_id = "1"\n  model   = "dry"\n}\n`,
      collection: "sensors",
      object: { id: "9", model: "dry", batch: "b7" },
    },
    update: [
      // Only `set` tells a removed value from one that the server chose.
      ['note       = "by the gate"', ""],
      ["9007199254740993", "9007199254740995"],
      ['"trunk"', '"crown"'],
      ['"grass"', '"gravel"'],
      // Only `imported` keeps this from replacing the sensor.
      ['model   = "dry"', 'model   = "dry"\n  batch   = "b7"'],
    ],
    updated: {
      "trees/1": { note: null, serial: exact("9007199254740995")! },
      "sensors/1": { label: "crown" },
      "rows/north": { surface: "gravel" },
    },
  },

  orchard_current: {
    source: "orchard_current",
    provider: 'api_key = "key"',
    serve: serveOrchard,
    config: `resource "orchard_tree" "young" {
  farm_id = "hill"
  name    = "Loud Russet"
  water   = { spray = {} }
  limit   = { formula = "2x" }
}

resource "orchard_sensor" "unsaved" {
  tree_id             = orchard_tree.young.id
  model               = "dry"
  label               = "root"
  passcode_wo         = "never-in-state"
  passcode_wo_version = 1
  timeouts            = { read = "1m" }
}
`,
    update: [["{ spray = {} }", "{ spray = { minutes = 5 } }"], ['"root"', '"leaf"']],
    updated: { "trees/1": { water: { kind: "spray", minutes: 5 } }, "sensors/1": { label: "leaf" } },
  },

  orchard_late_2024: {
    source: "orchard_late_2024",
    provider: 'api_key = "key"\nfarm_id = "home"',
    serve: serveOrchard,
    config: `resource "orchard_tree" "wild" {
  name    = "crab"
  support = { one = { stakes = 1 } }
}

data "orchard_tree" "same" {
  tree_id = orchard_tree.wild.id
}
`,
    update: [["stakes = 1", "stakes = 2"]],
    updated: { "trees/1": { support: { stakes: 2 } } },
  },
};

/** `text` with each edit made. Throws for one that finds nothing. */
export function edited(text: string, edits: Edits): string {
  for (const [from, to] of edits) {
    if (!text.includes(from)) throw new Error(`The text to edit has no ${from}`);
    text = text.replace(from, to);
  }
  return text;
}

/** Serves the provider of a history, configured for `api`, from its document with any `revision`. */
export async function serveHistory(sandbox: Sandbox, history: History, api: Api, revision: Edits = []) {
  const source = SOURCES[history.source];
  const args = placeSource(sandbox, source);
  const document = join(args[0], "openapi.yaml");
  write(document, edited(readText(document), revision));
  const cli = history.hasIdentities ? await newTerraform() : undefined;
  const provider = await sandbox.serve(source.name, args, { cli });
  const block = `provider "${source.name}" {\nserver_url = "${api.url}"\n${history.provider ?? ""}\n}\n`;
  write(join(provider.cwd, "provider.tf"), block);
  return provider;
}
