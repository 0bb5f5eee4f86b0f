/** The same random worlds with real Terraform as the judge, many to a run. */
import assert from "node:assert/strict";
import { isJsonObject } from "../../src/base/json.ts";
import { acceptance, openapi, type Step, type StepResult } from "../harness/mod.ts";
import { Dice } from "./dice.ts";
import { pathsOf } from "./document.ts";
import { drift } from "./drift.ts";
import { assertOnlyOursChanged } from "./oracle.ts";
import { Server } from "./server.ts";
import { subjectsOf } from "./subject.ts";
import { randomWorld } from "./world.ts";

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

function resourceBlock(dice: Dice, address: string, config): string {
  const [type, name] = address.split(".");
  const body = Object.entries(config).map(([key, value]) => `  ${key} = ${hcl(dice, value)}\n`);
  return `resource "${type}" "${name}" {\n${body.join("")}}`;
}

/** The diagnostics of a run, each with the address that it is about. */
function diagnosticsOf({ run }: StepResult) {
  const messages = run.stdout.split("\n").filter((line) => line.startsWith('{"@')).map((line) => JSON.parse(line));
  return messages.flatMap(({ diagnostic }) => diagnostic ?? []);
}

for (let seed = FIRST; seed <= LAST; seed++) {
  acceptance(`${WORLDS} random worlds apply, come clean and repair drift (seed ${seed})`, (api) => {
    const dice = new Dice(-seed);
    const servers = Array.from({ length: WORLDS }, (_, index) => new Server(api, randomWorld(dice), `w${index}`));
    const instances = servers.flatMap((server) =>
      subjectsOf(server, dice).map((subject, index) => ({ subject, address: `test_${server.name}.i${index}`, key: "" }))
    );

    const check = (result: StepResult) => {
      for (const instance of instances) {
        instance.key = result.state.resources[instance.address].id as string;
        if (result.run.actions[instance.address] === "replace") instance.subject.forgetObject();
      }
      for (const diagnostic of diagnosticsOf(result)) {
        const instance = instances.find(({ address }) => address === diagnostic.address);
        assert.ok(instance, `${diagnostic.summary}: ${diagnostic.detail}`);
        instance.subject.warn(diagnostic);
      }
      for (const server of servers) {
        const own = instances.filter(({ subject }) => subject.server === server);
        assertOnlyOursChanged(server, own.map(({ key }) => key));
      }
      for (const { subject, key } of instances) subject.assertHeld(key);
      assert.doesNotMatch(result.log, /hunter/, "a secret was logged");
    };
    const makeDrift = () => {
      for (const { subject: { server, fields }, key } of instances) {
        drift(dice, server.world.root, fields, server.objects.get(key));
      }
    };
    const editStep = (round: number): Step => {
      const step: Step = {
        before() {
          for (const { subject } of instances) subject.edit();
          const late = `resource "terraform_data" "late" { input = { index = 0, round = ${round} } }`;
          const resources = instances.map(({ subject, address }) => resourceBlock(dice, address, subject.config));
          step.config = [late, ...resources].join("\n");
        },
        check,
      };
      return step;
    };

    const paths = servers.map(({ world, name }) => pathsOf(world, name));
    return {
      document: openapi(Object.assign({}, ...paths), { "x-specform-edition": 2 }),
      steps: [0, 1, 2].flatMap((round) => [editStep(round), { name: "drift", before: makeDrift, check }]),
      destroy: {
        check() {
          const deletable = servers.filter(({ world }) => world.creates !== "singleton");
          for (const server of deletable) assertOnlyOursChanged(server, []);
        },
      },
    };
  });
}
