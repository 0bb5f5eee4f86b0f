/** Calls to a mock, without a provider. */
import { compile } from "../../../../src/compile/compile.ts";
import { startMock } from "../../../../src/tools/mock/server.ts";
import { projectOf } from "../../infer/support.ts";

/** The project and the model of a document that is in memory. */
export function served(document) {
  const project = projectOf(document);
  return { project, model: compile(project, { name: "test" }).model };
}

/** Declares a test that calls a mock of its own. */
export function onMockOf({ model, project }, name: string, use) {
  Deno.test(`mock: ${name}`, async () => {
    const mock = startMock(model, project);
    const call = async (line: string, json?, headers = {}) => {
      const [method, path] = line.split(" ");
      const response = await fetch(new URL(path, mock.url), { method, headers, body: JSON.stringify(json) });
      const text = await response.text();
      return { status: response.status, headers: response.headers, json: text ? JSON.parse(text) : undefined };
    };
    const status = async (line, json?, headers?) => (await call(line, json, headers)).status;
    const read = async (path) => (await call(`GET ${path}`)).json;
    const make = async (path, json = { name: "a" }) => {
      const { json: made } = await call(`POST ${path}`, json);
      return `${path}/${(made.data ?? made).id}`;
    };
    await use({ call, status, read, make }).finally(mock.close);
  });
}
