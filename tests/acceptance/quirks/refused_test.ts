/** Configurations that no plan can be made for get the provider's own error, not Terraform's "invalid plan". */
import { acceptance, array, collection, crud, integer, object, string } from "../../harness/mod.ts";

const thing = (body) => `resource "test_thing" "a" {\n${body}\n}`;

acceptance("set elements that their defaults make equal are refused by name", (api) => {
  collection(api);
  return {
    document: crud({
      schema: object({ ports: array(object({ port: { ...integer, default: 80 } }), { format: "set" }) }),
    }),
    steps: [{ config: thing(`ports = [{}, { port = 80 }]`), error: /ports has the same element twice/, requests: [] }],
  };
});

acceptance("a required value may be null only where an import could not read it", (api) => {
  collection(api, "/things", { respond: (item) => ({ ...item, login: { user: item.login.user } }) });
  const login = object({ "user!": string, "word!": { ...string, format: "password" } });
  return {
    document: crud({ schema: object({ "name!": string, "login!": login }) }),
    steps: [
      { config: thing(`name = null\nlogin = { user = "u", word = "w" }`), error: /name must be set/, requests: [] },
      {
        config: thing(`name = "a"\nlogin = { user = "u", word = null }`),
        error: /login.word must be set/,
        requests: [],
      },
      { config: thing(`name = "a"\nlogin = { user = "u", word = "w" }`) },
      { config: "", import: { address: "test_thing.a", id: "1", by: "generate" }, writes: [] },
    ],
  };
});
