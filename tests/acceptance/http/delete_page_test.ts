/** A DELETE that is answered with an HTML page and 200. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const page = (body: string) => ({ headers: { "content-type": "text/html" }, body: `<!DOCTYPE html>${body}` });
const document = () => crud({ schema: object({ name: string }) });
const thing = (name: string) => `resource "test_thing" "${name}" { name = "${name}" }\n`;

acceptance("an HTML 200 to a DELETE is a success, unless it asks for a sign-in or a redirect led to it", (api) => {
  const things = collection(api);
  api.on("DELETE /things/{id}", async (_, next) => (await next(), page("<h1>Deleted</h1>")));
  api.on("* /portal", page("<h1>Welcome</h1>"));
  const refused = (reply, error: RegExp) => ({
    before: () => api.on("DELETE /things/{id}", reply, { times: 1 }),
    config: thing("a"),
    error,
    state: { "test_thing.b": { name: "b" } },
  });
  return {
    document: document(),
    steps: [
      { config: thing("a") + thing("b") },
      refused(page('<form><input type="password"></form>'), /asks for a sign-in/),
      refused({ status: 303, headers: { location: "/portal" } }, /led to an HTML page/),
      refused({ status: 307, headers: { location: "/portal" } }, /but an HTML page/),
      {
        state: { "test_thing.b": null },
        warning: false,
        check: () => assert.deepEqual([...things.values()].map(({ name }) => name), ["a"]),
      },
    ],
  };
});

acceptance("after an HTML 200 to a DELETE, an object is forgotten only when a read finds it gone", (api) => {
  const things = collection(api);
  const notice = page("<h1>Back soon</h1>");
  const state = { "test_thing.a": { name: "a" } };
  const withoutRead = document();
  delete withoutRead.paths["/things/{id}"].get;
  return {
    document: document(),
    steps: [{ config: thing("a") }, {
      before: () => api.on("DELETE /things/1", notice, { times: 1 }),
      command: "destroy",
      error: /HTML page, and the object is still there.*Back soon.*text\/html/s,
      state,
    }, {
      before: () =>
        api.on("DELETE /things/1", () => (api.on("GET /things/1", notice, { times: 1 }), notice), { times: 1 }),
      command: "destroy",
      error: /the read that would confirm it failed/,
      state,
    }, {
      before: () => api.on("DELETE /things/1", async (_, next) => (await next(), page("Deleted"))),
      document: withoutRead,
      command: "destroy",
      warning: /no read can tell/,
      check: () => assert.equal(things.size, 0),
    }],
  };
});
