/** An overlay file, checked and compiled. */
import type { FromSchema } from "json-schema-to-ts";
import { messageOf } from "../../base/error.ts";
import { InputError } from "../../model/diagnostic.ts";
import { checked } from "../check_schema.ts";
import { part } from "../draft.ts";
import type { Document } from "../parse.ts";
import { compilePath, type Query } from "./path.ts";

/** The key that chooses the JSONPath dialect. */
export const DIALECT_KEY = "x-speakeasy-jsonpath";

const TEXT = { type: "string" } as const;

const OVERLAY = {
  type: "object",
  required: ["overlay", "actions"],
  properties: {
    overlay: TEXT,
    extends: TEXT,
    [DIALECT_KEY]: { enum: ["rfc9535", "legacy"] },
    actions: {
      type: "array",
      items: {
        type: "object",
        required: ["target"],
        properties: {
          target: TEXT,
          copy: TEXT,
          remove: { type: "boolean" },
          "x-specform-after-inference": { type: "boolean" },
        },
      },
    },
  },
} as const;

/** What the standard asks for besides, and applying can do without. */
const COMPLETE = {
  type: "object",
  required: ["info"],
  properties: { info: { type: "object", required: ["title", "version"], properties: { title: TEXT, version: TEXT } } },
} as const;

/** One action of an overlay. Of `remove`, `update` and `copy`, the first that is set counts. */
export interface Action {
  target: Query;
  remove: boolean;
  update?: Document;
  copy?: Query;
  /** The action as it was written. */
  written: Document;
}

/** An overlay that is ready to apply. */
export interface Overlay {
  version: "1.0" | "1.1";
  /** The address of the document that it was written for. */
  extends?: string;
  actions: Action[];
}

/** Reads an overlay; when `pedantic`, also what does not matter to applying it. Throws an `InputError`. */
export async function readOverlay(document: Document, { pedantic = false } = {}): Promise<Overlay> {
  const value = checked<FromSchema<typeof OVERLAY>>(document, OVERLAY, "overlay");
  if (pedantic) checked(document, COMPLETE, "overlay");
  const version = /^1\.[01](?=\.\d+$|$)/.exec(value.overlay)?.[0] as Overlay["version"] | undefined;
  if (!version) {
    throw new InputError(`Overlay version ${JSON.stringify(value.overlay)} is not supported.`, {
      place: document.locate("/overlay"),
      fix: "Use 1.0.0 or 1.1.0.",
    });
  }
  const dialect = value[DIALECT_KEY] ?? (version === "1.0" ? "legacy" : "rfc9535");
  const actions: Action[] = [];
  for (const [index, { target, remove = false, update, copy }] of value.actions.entries()) {
    const written = part(document, "actions", String(index));
    const compiled = (key: string, text: string): Promise<Query> =>
      compilePath(text, dialect).catch((error) => {
        throw new InputError(`The ${key} is not valid JSONPath (${dialect}): ${messageOf(error)}.`, {
          place: written.locate(`/${key}`),
          fix: "Write a name with special characters in brackets and quotes, as in $.paths['/books'].",
        });
      });
    if (pedantic && !remove && update === undefined && copy === undefined) {
      throw new InputError("The action has none of update, remove and copy.", { place: written.locate("") });
    }
    actions.push({
      target: await compiled("target", target),
      remove,
      update: update === undefined ? undefined : part(written, "update"),
      copy: copy === undefined ? undefined : await compiled("copy", copy),
      written,
    });
  }
  return { version, extends: value.extends, actions };
}
