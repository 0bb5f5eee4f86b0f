/** Parts of the plain documents in these tests. */
import { content, object, openapi, string } from "../../harness/mod.ts";
export { operation as op, parameter } from "../../unit/infer/support.ts";

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const plain = (paths, schemas, edition = 2) =>
  openapi(paths, { "x-specform-edition": edition, components: { schemas } });

/** An operation that takes `request` and answers 202, perhaps with a body and with headers of these names. */
export const accepts = (request, response?, headers: string[] = []) => ({
  ...request && { requestBody: { required: true, ...content(request) } },
  responses: {
    202: {
      description: "Accepted.",
      ...response && content(response),
      headers: Object.fromEntries(headers.map((name) => [name, { schema: string }])),
    },
  },
});

export const notFound = { status: 404, json: { message: "not found" } };
export const named = (fields = {}) => object({ "name!": string, ...fields });
