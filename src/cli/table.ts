/** The commands. Each file's default export is loaded only when its command is used. */
import type { Command } from "./command.ts";

/** A command's line in the overview, and its module. */
export type Entry = [summary: string, load: () => Promise<{ default: Command }>];

/** By name, in the order of the overview. A name of two words belongs to the group that its first word names. */
export const COMMANDS: Record<string, Entry> = {
  init: ["Start a project from a document", () => import("./commands/init.ts")],
  build: ["Write a provider as one executable", () => import("./commands/build.ts")],
  install: ["Build a provider into Terraform's local plugin directory", () => import("./commands/install.ts")],
  release: ["Write signed zips for the Terraform Registry, and a mirror", () => import("./commands/release.ts")],
  serve: ["Serve a provider for Terraform to reattach to", () => import("./commands/serve.ts")],
  diff: ["List the breaking changes between two revisions", () => import("./commands/diff.ts")],
  check: ["Report every problem in a document, with its place and a fix", () => import("./commands/check.ts")],
  explain: ["Show the calls behind a type, or why an attribute has its flags", () => import("./commands/explain.ts")],
  infer: ["Find the resources of a plain document, and write them as an overlay", () => import("./commands/infer.ts")],
  mock: ["Serve a stateful stand-in for the API on loopback", () => import("./commands/mock.ts")],
  test: ["Run each resource's lifecycle through Terraform", () => import("./commands/test.ts")],
  docs: ["Write the Terraform Registry's pages and examples", () => import("./commands/docs.ts")],
  scaffold: ["Write starting files for the custom code that SOURCE names", () => import("./commands/scaffold.ts")],
  "overlay apply": ["Print a document with overlays applied", () => import("./overlay/apply.ts")],
  "overlay compare": ["Print the overlay that turns one document into another", () => import("./overlay/compare.ts")],
  "overlay validate": ["Check an overlay", () => import("./overlay/validate.ts")],
};
