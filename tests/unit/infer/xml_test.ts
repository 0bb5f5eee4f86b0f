import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { withoutXml } from "../../../src/infer/xml.ts";
import { object, openapi, string } from "../../harness/document.ts";
import { parameter, projectOf } from "./support.ts";

const body = (format: string, schema) => ({ description: "", content: { [`application/${format}`]: { schema } } });

function paths(path: string, formats: { create: string; read: string; update: string }) {
  const fields = { name: string };
  const xml = { xml: { name: "item" } };
  const responses = { 200: body(formats.read, object({ id: string, ...fields }, xml)) };
  return {
    [path]: { post: { requestBody: body(formats.create, object(fields, xml)), responses } },
    [`${path}/{id}`]: {
      parameters: [parameter("id")],
      get: { responses },
      put: { requestBody: body(formats.update, object({ ...fields, "reason!": string }, xml)), responses },
      delete: { responses: { 204: { description: "" } } },
    },
  };
}

Deno.test("in edition 1, XML adds resources and changes no type that the rules gave without it", () => {
  const project = projectOf(openapi({
    ...paths("/old/things", { create: "xml", read: "xml", update: "xml" }),
    ...paths("/things", { create: "json", read: "json", update: "json" }),
    ...paths("/notes", { create: "xml", read: "json", update: "xml" }),
    ...paths("/maps", { create: "json", read: "json", update: "xml" }),
    ...paths("/books", { create: "xml", read: "xml", update: "xml" }),
  }));
  const [before, after] = [withoutXml(project), project].map((one) =>
    compile(inferOverlay(one).project, { name: "t" }).model
  );
  for (const kind of ["resources", "dataSources"] as const) {
    assert.ok(Object.keys(before[kind]).length > 0);
    for (const [name, entity] of Object.entries(before[kind])) assert.deepEqual(after[kind][name], entity, name);
  }
  assert.equal(Object.keys(before.resources).length, 1);
  assert.equal(Object.keys(after.resources).length, 5);
});
