import { array, boolean, integer, map, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const fields = { tags: array(string), note: string, labels: map(string), opts: object({ level: integer }) };
const schema = object({ "name!": string, ...fields });
const empties = { tags: [], note: "", labels: {}, opts: {} };
const omitted = `name = "a"`;
const empty = `name = "a"\ntags = []\nnote = ""\nlabels = {}\nopts = {}`;
const fill = (leaf) => Object.assign(leaf, { ...empties, ...leaf });
const drop = (leaf) => Object.keys(empties).map((key) => Object.keys(leaf[key] ?? {}).length || delete leaf[key]);

for (const [habit, respond] of [["fills in", fill], ["leaves out", drop]] as const) {
  for (const method of ["put", "patch"] as const) {
    nested(`omitted and empty are each clean when the server ${habit} empties (${method})`, {
      schema,
      respond,
      method,
      steps: [
        { config: omitted, sent: { name: "a" }, warning: false },
        { config: empty, state: { ...empties, opts: { level: null } }, warning: false },
        STILL_CLEAN,
        { config: empty.replace("[]", `["x"]`), action: "update", state: { tags: ["x"] } },
        { config: empty, action: "update", state: { tags: [] }, warning: false },
        { name: "an import", reimport: true, state: { name: "a" } },
        { config: omitted, sent: false, warning: false },
        STILL_CLEAN,
        { config: empty, sent: false },
        { drift: (leaf) => leaf.tags = ["x"], action: "update" },
      ],
    });
  }
}

nested("empties never replace an object that cannot update them", {
  schema,
  update: object({ "name!": string }),
  respond: drop,
  steps: [{ config: omitted }, { config: empty, sent: false }, { config: omitted, sent: false }],
});

nested("false, zero and the empty string are sent", {
  schema: object({ on: boolean, size: integer, note: string }),
  method: "patch",
  respond: (leaf) => Object.keys(leaf).map((key) => leaf[key] || delete leaf[key]),
  steps: [
    { config: `on = false\nsize = 0\nnote = ""`, sent: { on: false, size: 0, note: "" }, warning: false },
    STILL_CLEAN,
    { drift: (leaf) => Object.assign(leaf, { on: true, size: 1, note: "n" }), sent: { on: false, size: 0, note: "" } },
  ],
});

nested("an update does not echo empties that the server made up", {
  schema,
  respond: fill,
  steps: [{ config: omitted }, { config: `name = "b"`, sent: { name: "b" } }],
});
