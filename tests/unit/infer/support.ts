import type { Project } from "../../../src/spec/project.ts";
import { content, type Node } from "../../harness/document.ts";

/** An operation that takes `request` and answers with `response`. */
export function operation(request?: Node, response?: Node, more: Node = {}): Node {
  return {
    ...request && { requestBody: { required: true, ...content(request) } },
    responses: response ? { 200: content(response) } : { 204: { description: "Done." } },
    ...more,
  };
}

/** A string parameter. */
export const parameter = (name: string, place = "path"): Node => ({
  name,
  in: place,
  required: place === "path",
  schema: { type: "string" },
});

/** A project of one document. */
export function projectOf(document: Node): Project {
  const root = "file:///api.json";
  const documents = { [root]: JSON.parse(JSON.stringify(document)) };
  return { root, documents, problems: [], locate: (_, pointer) => ({ file: "api.json", pointer }) };
}
