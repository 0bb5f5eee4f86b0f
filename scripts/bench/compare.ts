/** `deno task bench`: Specform beside a Go provider for the same API, by whole Terraform commands. */
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { messageOf } from "../../src/base/error.ts";
import { loadModel } from "../../src/load/model.ts";
import { type Job, peakOfChildren, seconds, sideBySide } from "./measure.ts";
import { appliedFolder, startApi } from "./workspace.ts";

const USAGE = "Usage: deno task bench [--source SOURCE --peer EXECUTABLE] [--resource TYPE] [--runs N] [--count N]";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const specform = (script: string, ...args: string[]): Job => ({
  command: Deno.execPath(),
  args: ["run", "-A", here(`../../${script}`), ...args],
});

function row(work: string, unit: string, [ours, dropped, peer]: (number | undefined)[]): void {
  const figure = (value?: number): string =>
    (value ? `${value.toFixed(unit === "s" ? 3 : 0)} ${unit}` : "-").padStart(11);
  const ratio = (a?: number, b?: number): string => (a && b ? (a / b).toFixed(a / b < 0.1 ? 3 : 2) : "-").padStart(8);
  console.log(
    work.padEnd(32) + figure(ours) + figure(peer) + ratio(ours, peer) + figure(dropped) + ratio(dropped, ours),
  );
}

async function compare(scratch: string): Promise<void> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    args: Deno.args,
    options: { source: text, peer: text, resource: text, runs: text, count: text },
  });
  const [runs, count] = [Number(values.runs ?? 11), Number(values.count ?? 1000)];
  if (!(runs >= 1 && count >= 1) || values.source && !values.peer) throw new Error(USAGE);
  const given = (path: string): string => resolve(Deno.env.get("INIT_CWD") ?? "", path);
  const source = values.source ? given(values.source) : here("openapi.yaml");
  const { model, project } = await loadModel(source);
  const typeName = values.resource ?? Object.keys(model.resources)[0];
  if (!Object.hasOwn(model.resources, typeName)) throw new Error(`There is no resource "${typeName}".`);
  const [built, dropped, peer] = ["built", "dropped", "peer"].map((folder) => {
    Deno.mkdirSync(join(scratch, folder));
    return join(scratch, folder, `terraform-provider-${model.name}`);
  });

  console.log(
    `Planning ${typeName}. Medians of ${runs} runs.\n`,
  );
  console.log("Work".padEnd(32) + ["   Specform", "         Go", "   ratio", " dropped in", " /built"].join(""));
  const build = specform("main.ts", "build", source, "--out", join(scratch, "built"));
  await seconds(build);
  const [building] = await sideBySide([build], runs);
  // An empty cache makes Go compile everything, as it does on a new machine.
  const compile: Job = {
    command: "go",
    args: ["build", "-o", peer, "."],
    cwd: here("baseline"),
    env: { GOCACHE: join(scratch, "go") },
  };
  if (values.peer) Deno.copyFileSync(given(values.peer), peer);
  else await seconds({ ...compile, args: ["mod", "download"] });
  row("Source to executable", "s", [building, undefined, values.peer ? undefined : await seconds(compile)]);
  await seconds(specform("scripts/compile.ts", "--out", scratch));
  Deno.renameSync(join(scratch, "specform"), dropped);

  const api = startApi(model, project, typeName);
  try {
    const env = { [`SPECFORM_SPEC_${model.name.toUpperCase().replaceAll("-", "_")}`]: source };
    for (const size of [1, count]) {
      const folders = [];
      for (const executable of [built, dropped, peer]) {
        folders.push(await appliedFolder(scratch, { model, typeName, url: api.url, executable, count: size, env }));
      }
      if (size === 1) {
        row(
          "providers schema -json",
          "s",
          await sideBySide(folders.map((job) => job("providers", "schema", "-json")), runs),
        );
      }
      // A plan that is not empty ends with status 2, and stops the benchmark.
      const plans = folders.map((job) => job("plan", "-detailed-exitcode"));
      row(
        `plan, ${size} resource${size === 1 ? "" : "s"}`,
        "s",
        await sideBySide(plans, size === 1 ? runs : Math.ceil(runs / 3)),
      );
      if (size > 1) row("Provider's peak memory in it", "MB", await sideBySide(plans, 1, peakOfChildren));
    }
  } finally {
    await api.close();
  }
}

const scratch = Deno.makeTempDirSync({ prefix: "specform-bench-" });
try {
  await compare(scratch);
} catch (error) {
  console.error(messageOf(error));
  Deno.exitCode = 1;
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
