import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const hook = (url, kind = `"push"`, since = "2030-01-01T00:00:00Z") =>
  `url = "${url}"\nkind = ${kind}\nsince = "${since}"`;

nested("wrong replace: only a real change to an immutable value replaces", {
  schema: object({ "url!": string, "kind!": string, since: { ...string, format: "date-time" }, zone: string }),
  update: object({ url: string }),
  method: "patch",
  store: (leaf, _request, prior) => Object.assign(leaf, { zone: "z1", ...prior, ...leaf }),
  steps: [
    { config: hook("a"), sent: { url: "a", kind: "push", since: "2030-01-01T00:00:00Z" } },
    { config: hook("b"), action: "update", sent: { url: "b" }, state: { kind: "push", zone: "z1" } },
    { ...STILL_CLEAN, drift: (leaf) => leaf.zone = "z2", state: { zone: "z2" } },
    { config: hook("b", `"push"`, "2030-01-01T01:00:00+01:00"), sent: false },
    { config: hook("b", `"pull"`), command: "plan", action: "replace" },
    {
      config: hook("b", "terraform_data.kind.output"),
      beside: `resource "terraform_data" "kind" { input = "push" }`,
      action: "replace",
    },
  ],
});

acceptance("wrong replace: a new parent replaces, and the old object is deleted where it was", (api) => {
  collection(api, "/teams/{team}/hooks");
  const config = (team, url, meta = "") => `resource "test_thing" "a" {\nteam = "${team}"\nurl = "${url}"\n${meta}\n}`;
  return {
    document: crud({ path: "/teams/{team}/hooks", method: "patch", schema: object({ "url!": string }) }),
    steps: [
      { config: config("x", "a"), writes: [["POST /teams/x/hooks", { url: "a" }]] },
      { config: config("x", "b"), writes: [["PATCH /teams/x/hooks/1", { url: "b" }]] },
      { config: config("y", "b"), writes: ["DELETE /teams/x/hooks/1", ["POST /teams/y/hooks", { url: "b" }]] },
      {
        config: config("z", "b", "lifecycle { create_before_destroy = true }"),
        writes: [["POST /teams/z/hooks", { url: "b" }], "DELETE /teams/y/hooks/2"],
      },
      STILL_CLEAN,
    ],
  };
});
