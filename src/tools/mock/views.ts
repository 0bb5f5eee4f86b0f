/** What each response shows of the mock's objects. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { goneMarksOf } from "../sample/habits.ts";
import { envelopeOf } from "./envelope.ts";
import type { MockResponse } from "./http.ts";
import type { Call, Layout } from "./layout.ts";
import { listsEntities } from "./mappings.ts";
import type { Stored } from "./object.ts";
import { markReady } from "./polling.ts";
import { type Content, responseTo, shownView, type View } from "./response.ts";
import type { Route } from "./routes.ts";
import type { Schema } from "./schema.ts";
import { Identifiers } from "./server_values.ts";
import type { Place } from "./show.ts";

/** What is special about a response. */
export interface ResponseOptions {
  /** In place of the usual one. */
  status?: number;
  /** Its object has been deleted. */
  isDeleted?: boolean;
}

/** The values that would say that an object of `layout` is deleted, by property. */
function deletionMarks(layout: Layout): Place["avoided"] {
  const marks = goneMarksOf(layout.resource).flatMap(({ attribute, values }) => {
    const name = layout.pointerOf([attribute])?.at(0);
    return name === undefined ? [] : [[name, values] as const];
  });
  return new Map(marks);
}

/** The name under which an object holds what was written at the path of `call`. It is empty for the object itself. */
export function partName(layout: Layout, call: Call): string {
  return layout.wayOf(call).part.map(({ pattern }) => pattern).join("/");
}

/** Shows objects. A value that it makes up is the same in each response. */
export class Views {
  readonly identifiers = new Identifiers();

  /** `json` as something that the mock does not hold. Made-up values are the same for the same `id`. */
  loose(id: string, json: JsonObject = {}, sparse?: Place["sparse"]): View {
    return { json, place: { id, name: "", depth: 0, identifiers: this.identifiers, written: [], hints: [], sparse } };
  }

  /** `object` itself. */
  of({ layout, serial, json, keys }: Stored): View {
    const { written, hints } = layout;
    const { place } = this.loose(String(serial));
    return { json, place: { ...place, written, hints, keys, avoided: deletionMarks(layout) } };
  }

  /** `object` as the path of `call` has it, which may lead to a part of it. */
  at(object: Stored, layout: Layout, call: Call): View {
    const name = partName(layout, call);
    if (name === "") return this.of(object);
    const part = object.parts.get(name);
    if (!layout.showsObject(call)) return this.loose(`${object.serial} ${name}`, part);
    return this.of({ ...object, json: { ...object.json, ...part } });
  }

  /** The properties that `schema` shows of `object`. */
  shown(object: Stored, schema: Schema): JsonObject {
    const json = shownView(schema, this.of(object));
    return isJsonObject(json) ? json : {};
  }

  /** `object` as the first read of its resource returns it, without an envelope or a list around it. */
  asRead(object: Stored): Json | undefined {
    const { resource, shown } = object.layout;
    return resource.read.length > 0 && shown.length > 0 ? this.shown(object, shown[0]) : undefined;
  }

  /** The response of `route`, a step of a resource, that shows `views`. */
  response(route: Route, layout: Layout, views: View[], options: ResponseOptions = {}): MockResponse {
    const content: Content = {
      views,
      blank: this.loose(route.endpoint.path),
      envelopeOf: (schema) => envelopeOf(schema, layout.names, listsEntities(route.step)),
    };
    return markReady(responseTo(route, content, options.status), route, options);
  }
}
