import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, map, number, object, string } from "../../harness/mod.ts";

const A = "test_thing.a";
const FOREIGN = { id: "other", ratio: 0.5 };

acceptance("a fraction that the server rounds comes clean, while drift and lost digits are seen", (api) => {
  const things = collection(api, "/things", {
    store(_item, request) {
      const item = { id: "1", ...JSON.parse(request.text) };
      item.single = Number(Math.fround(item.single).toPrecision(8));
      item.steps.sort((a, b) => a.share - b.share);
      item.text = JSON.stringify(JSON.parse(item.text));
      item.free = JSON.parse(JSON.stringify(item.free).normalize("NFD"));
      return item;
    },
  });
  things.set("other", { ...FOREIGN });
  const schema = object({
    ratio: number,
    single: { ...number, format: "float" },
    serial: integer,
    bag: array(number, { format: "set" }),
    named: map(number),
    steps: array(object({ share: number })),
    free: {},
    text: string,
  });
  const config = (serial = "1") =>
    `resource "test_thing" "a" {
      ratio = 2/3
      single = 2/3
      serial = ${serial}
      bag = [1/3, 1/7]
      named = { k = 1/3 }
      steps = [{ share = 2/3 }, { share = 1/3 }]
      free = jsonencode({ "caf\u00e9" = [1/3], caff = 1 })
      text = jsonencode({ n = 1/3 })
    }`;
  const check = () => {
    assert.equal(things.get("1")!.ratio, 2 / 3);
    assert.deepEqual(things.get("other"), FOREIGN);
  };
  return {
    document: crud({ schema }),
    steps: [
      { config: config(), warning: false, check },
      { before: () => things.get("1")!.ratio = 0.6666666666666667, actions: { [A]: "update" }, warning: false, check },
      { config: config("9007199254740993"), warning: /serial[^]*9007199254740992/, diff: { [A]: "update" } },
      { config: config("9007199254740992"), warning: false },
    ],
  };
});
