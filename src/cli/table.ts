/** The commands. Each file's default export is loaded only when its command is used. */
import type { Command } from "./command.ts";

/** A command's line in the overview, and its module. */
export type Entry = [summary: string, load: () => Promise<{ default: Command }>];

/** By name, in the order of the overview. */
export const COMMANDS: Record<string, Entry> = {
  build: ["Write a provider as one executable", () => import("./commands/build.ts")],
  install: ["Build a provider into Terraform's local plugin directory", () => import("./commands/install.ts")],
  serve: ["Serve a provider for Terraform to reattach to", () => import("./commands/serve.ts")],
};
