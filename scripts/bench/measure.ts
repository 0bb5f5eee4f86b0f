/** Timing whole commands, and the peak memory of the providers that they start. */
import { setTimeout as sleep } from "node:timers/promises";

/** A command. */
export interface Job {
  command: string;
  args: string[];
  cwd?: string;
  env?: Record<string, string>;
}

function start({ command, ...options }: Job): Deno.ChildProcess {
  return new Deno.Command(command, { ...options, stdin: "null", stdout: "null", stderr: "piped" }).spawn();
}

async function finish(job: Job, child: Deno.ChildProcess): Promise<void> {
  const [{ code }, errors] = await Promise.all([child.status, new Response(child.stderr).text()]);
  if (code) throw new Error(`${job.command} ${job.args.join(" ")} ended with status ${code} in ${job.cwd}.\n${errors}`);
}

/** The seconds that `job` takes. Throws when it fails. */
export async function seconds(job: Job): Promise<number> {
  const started = performance.now();
  await finish(job, start(job));
  return (performance.now() - started) / 1000;
}

/** The middle one of `values`. */
export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** The median of `measure` for each of `jobs`. They take turns, so that a busy moment hits all alike. */
export async function sideBySide(jobs: Job[], runs: number, measure = seconds): Promise<number[]> {
  const results: number[][] = jobs.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, job] of jobs.entries()) results[index].push(await measure(job));
  }
  return results.map(median);
}

function procFile(path: string): string {
  try {
    return Deno.readTextFileSync(`/proc/${path}`);
  } catch {
    return "";
  }
}

/** The most resident megabytes that any child of `job` has had. It reads `/proc`, so elsewhere than Linux it is 0. */
export async function peakOfChildren(job: Job): Promise<number> {
  const child = start(job);
  let running = Deno.build.os === "linux";
  const done = finish(job, child).finally(() => running = false);
  const watch = async (): Promise<number> => {
    let peak = 0;
    for (; running; await sleep(10)) {
      const threads = await Array.fromAsync(Deno.readDir(`/proc/${child.pid}/task`)).catch(() => []);
      for (
        const pid of threads.flatMap(({ name }) => procFile(`${child.pid}/task/${name}/children`).match(/\d+/g) ?? [])
      ) {
        // Between fork and exec, a child shows its parent's memory.
        if (procFile(`${pid}/cmdline`) === procFile(`${child.pid}/cmdline`)) continue;
        peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(procFile(`${pid}/status`))?.[1] ?? 0) / 1024);
      }
    }
    return peak;
  };
  return (await Promise.all([watch(), done]))[0];
}
