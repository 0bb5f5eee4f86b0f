/** The same random worlds with real Terraform as the judge, many to a run. */
import assert from "node:assert/strict";
import { isJsonObject } from "../../src/base/json.ts";
import { acceptance, openapi, type Step } from "../harness/mod.ts";
import { drift, honours, serve } from "./server.ts";
import { Dice, pathsOf, randomConfig, randomWorld } from "./world.ts";

const WORLDS = 40;
const [FIRST, LAST = FIRST] = (Deno.env.get("SPECFORM_SEEDS") ?? "1").split("-").map(Number);

/** HCL for `value`, in which some scalars are unknown until `terraform_data.late` is applied. */
function hcl(dice: Dice, value): string {
  if (Array.isArray(value)) return `[${value.map((item) => hcl(dice, item)).join(", ")}]`;
  if (isJsonObject(value)) {
    return `{ ${
      Object.entries(value).map(([key, item]) => `${JSON.stringify(key)} = ${hcl(dice, item)}`).join(", ")
    } }`;
  }
  const text = JSON.stringify(value);
  return value !== null && dice.chance(0.08) ? `[${text}][terraform_data.late.output.index]` : text;
}

for (let seed = FIRST; seed <= LAST; seed++) {
  acceptance(`${WORLDS} random worlds apply, come clean and repair drift (seed ${seed})`, (api) => {
    const dice = new Dice(-seed);
    const cases = Array.from({ length: WORLDS }, (_, index) => {
      const [name, world] = [`w${index}`, randomWorld(dice)];
      const configs = [randomConfig(dice, world.root)];
      while (configs.length < 3) configs.push(randomConfig(dice, world.root, configs.at(-1)));
      const items = serve(api, world, name);
      return { name, world, configs, stored: () => [...items.values()][0] };
    });
    const steps = [0, 1, 2].flatMap((round): Step[] => {
      const resources = cases.map(({ name, configs }) => {
        const body = Object.entries(configs[round]).map(([key, value]) => `  ${key} = ${hcl(dice, value)}\n`);
        return `resource "test_${name}" "a" {\n${body.join("")}}`;
      });
      const check = () => {
        for (const { name, world, configs, stored } of cases) {
          assert.ok(honours(world.root, configs[round], stored()), name);
        }
      };
      const late = `resource "terraform_data" "late" { input = { index = 0, round = ${round} } }`;
      const before = () =>
        cases.forEach(({ world, configs, stored }) => drift(dice, world.root, configs[round], stored()));
      return [{ config: [late, ...resources].join("\n"), check }, { name: "drift", before, check }];
    });
    return { document: openapi(Object.assign({}, ...cases.map(({ world, name }) => pathsOf(world, name)))), steps };
  });
}
