import { acceptance, collection, crud, integer, object, type Step, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const seeded = {
  schema: object({ "name!": string, seed: string, region: string }),
  update: object({ "name!": string }),
  response: object({ "name!": string, region: string }),
  respond: (leaf) => delete leaf.seed,
};
const db = (seed, region = "eu") => `name = "a"\nseed = ${JSON.stringify(seed)}\nregion = "${region}"`;

nested("import: an unreadable value is recorded once, and replaces from then on", {
  ...seeded,
  steps: [
    { config: db("s1"), sent: { name: "a", seed: "s1", region: "eu" } },
    { reimport: true, action: "update", sent: false, state: { name: "a", seed: "s1", region: "eu" } },
    STILL_CLEAN,
    { config: db("s2"), command: "plan", action: "replace" },
  ],
});

nested("import: a seed added to a created object replaces, as does a region other than the one read", {
  ...seeded,
  steps: [
    { config: db(null), sent: { name: "a", region: "eu" } },
    { config: db("s1"), command: "plan", action: "replace" },
    { config: db("s1", "us"), reimport: true, command: "plan", action: "replace" },
  ],
});

acceptance("import: composite ids in every form, and errors that show one", (api) => {
  const dbs = collection(api, "/orgs/{org}/dbs");
  dbs.set("7", { id: 7, name: "a" });
  const address = "test_thing.a";
  const refused = (id, cause): Step => ({
    import: { address, id },
    error: [cause, /\{"org":"\.\.\.","id":"\.\.\."\} or as <org>\/<id>/],
    requests: [],
  });
  const taken = (id, org): Step => ({
    config: `resource "test_thing" "a" {\norg = "${org}"\nname = "a"\n}`,
    import: { address, id },
    requests: [`GET /orgs/${encodeURIComponent(org)}/dbs/7`],
    state: { [address]: { org, id: 7, name: "a" } },
  });
  return {
    document: crud({ path: "/orgs/{org}/dbs", id: integer, schema: object({ "name!": string }) }),
    steps: [
      taken(`{"org":"o/p,q","id":7}`, "o/p,q"),
      taken("o/7", "o"),
      taken("o,7", "o"),
      taken("o/p,7", "o/p"),
      STILL_CLEAN,
      refused("o/7,7/7,7", /2 parts/),
      refused("7", /2 parts/),
      refused("o/seven", /id must be a number/),
      refused(`{"id":7}`, /lacks org/),
      { import: { address, id: "o/8" }, error: /non-existent/, state: { [address]: null } },
    ],
  };
});

acceptance("import: generated configuration with a union and a secret is valid and clean", (api) => {
  const auth = { mode: "key", user: "u", password: "****" };
  collection(api).set("7", { id: "7", name: "a", auth, secret: "****" });
  const password = { ...string, format: "password" };
  const variants = [
    object({ "mode!": { const: "none" } }, { title: "None" }),
    object({ "mode!": { const: "key" }, "user!": string, password }, { title: "Key" }),
  ];
  return {
    document: crud({ schema: object({ "name!": string, secret: password, "auth!": { oneOf: variants } }) }),
    steps: [{
      config: "",
      import: { address: "test_thing.a", id: "7", by: "generate" },
      writes: [],
      state: { "test_thing.a": { name: "a", secret: null, "auth.key.user": "u", "auth.key.password": null } },
    }, STILL_CLEAN],
  };
});

acceptance("import: generated configuration is valid without a required secret, which can be added later", (api) => {
  collection(api, "/things", { respond: (item) => ({ ...item, secret: "****" }) }).set("7", { id: "7", name: "a" });
  const address = "test_thing.a";
  return {
    document: crud({ schema: object({ "name!": string, "secret!": { ...string, format: "password" } }) }),
    steps: [
      { config: "", import: { address, id: "7", by: "generate" }, writes: [], state: { [address]: { secret: null } } },
      {
        config: `resource "test_thing" "a" {\nname = "a"\nsecret = "s"\n}`,
        import: { address, id: "7", by: "block" },
        writes: [["PUT /things/7", { name: "a", secret: "s" }]],
      },
      STILL_CLEAN,
    ],
  };
});
