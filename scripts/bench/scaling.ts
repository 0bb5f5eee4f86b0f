/** `deno task bench:scaling`: what ten times the work costs Specform itself. Each figure has a process of its own. */
import { fileURLToPath } from "node:url";
import { ENGINE_FLAGS } from "../../src/host/layout.ts";

/** Each kind of work, and its smaller size. */
const SIZES = { entities: 200, resources: 200, list: 1000, set: 1000, map: 1000 };

function cost(kind: string, size: number): Record<"milliseconds" | "megabytes", number> {
  const script = fileURLToPath(new URL("workload.ts", import.meta.url));
  const args = ["run", "-A", ENGINE_FLAGS, script, kind, String(size)];
  const { code, stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync();
  if (code) Deno.exit(code);
  return JSON.parse(new TextDecoder().decode(stdout));
}

function growth(small: number, large: number, unit: string): string {
  return `${small.toFixed(0)} to ${large.toFixed(0)} ${unit}`.padStart(20) + (large / small).toFixed(1).padStart(7);
}

console.log("Work".padEnd(26) + "Processor time  ratio".padStart(27) + "Peak memory  ratio".padStart(27));
for (const [kind, size] of Object.entries(SIZES)) {
  const [small, large] = [cost(kind, size), cost(kind, size * 10)];
  console.log(
    `${kind}, ${size} to ${size * 10}`.padEnd(26) + growth(small.milliseconds, large.milliseconds, "ms") +
      growth(small.megabytes, large.megabytes, "MB"),
  );
}
