/** What a run is given, and what follows from that for one resource before anything is sent. */
import type { Model } from "../../model/model.ts";
import type { Custom } from "../../provider/provider.ts";
import type { Project } from "../../spec/project.ts";
import type { WriteTurn } from "./line.ts";
import type { Premises } from "./scenario/cast.ts";
import { generatedScenario } from "./scenario/generated.ts";
import { type Given, givenFor, NOTHING_GIVEN } from "./scenario/given.ts";
import { ownScenario } from "./scenario/own.ts";
import { type Ownership, ownershipsOf } from "./scenario/ownership.ts";
import type { Scenario } from "./scenario/scenario.ts";

/** What holds for every resource of one run. */
export interface Setup {
  model: Model;
  /** The document that a mock answers by. */
  project?: Project;
  extension?: Custom;
  /** The path of the Terraform CLI. */
  cli: string;
  /** The API to use. Without it, each resource gets a mock. */
  serverUrl?: string;
  /** Whether to test on a real server what may be there before the test, or stay after it. */
  includesShared: boolean;
  /** The types that were asked for by name. They are made even if the file of values says to skip them. */
  named?: string[];
  given: Given;
  /** The most resources that are tested at once. */
  jobs?: number;
  /** How long a real server may take to show a write. */
  waitSeconds?: number;
  /** Stops after the command under way, and cleans up. */
  signal: AbortSignal;
  /** Is told of each stage as it starts. */
  onStage?(typeName: string, stage: string): void;
  inTurn?: WriteTurn;
}

/** The test of one resource, ready to run. */
export interface Prepared {
  premises: Premises;
  scenario: Scenario;
  /** By type name. Empty for a mock. */
  ownerships: Map<string, Ownership>;
  /** Why it is not to run. */
  skipped?: string;
}

/** The default of `waitSeconds`. */
export const WAIT_SECONDS = 5;

/** The waits before each further look at a real server, in milliseconds. Each is longer than the last. */
export function waitsOf({ waitSeconds = WAIT_SECONDS }: Pick<Setup, "waitSeconds">): number[] {
  const waits: number[] = [];
  for (let left = waitSeconds, next = 1; left > 0; left -= next, next *= 4) waits.push(Math.min(next, left) * 1000);
  return waits;
}

/** A mock starts empty, so its names can be the same in each run. */
const MOCK_TOKEN = "sample";

/** Six letters and digits, of which the first is a letter, as the strictest names demand. */
function uniqueToken(): string {
  const [first, ...rest] = crypto.getRandomValues(new Uint8Array(6));
  return [10 + first % 26, ...rest.map((byte) => byte % 36)].map((digit) => digit.toString(36)).join("");
}

function reasonToSkip(setup: Setup, typeName: string, ownerships: Map<string, Ownership>): string | undefined {
  for (const name of ownerships.keys()) {
    if (setup.named?.includes(name)) continue;
    const { skip } = givenFor(setup.given, name);
    if (skip !== undefined) return name === typeName ? skip : `It needs ${name}, which is skipped. ${skip}`;
  }
  if (setup.includesShared) return undefined;
  for (const [name, ownership] of ownerships) {
    if (ownership.kind !== "shared") continue;
    const subject = name === typeName ? "It" : `It needs ${name}, which`;
    return `${subject} ${ownership.reason}. Ask for it with --only or --include-shared.`;
  }
  return undefined;
}

export function prepare(setup: Setup, typeName: string): Prepared {
  const { model, given, serverUrl } = setup;
  const isOnServer = serverUrl !== undefined;
  const premises = { model, typeName, given, isOnServer, token: isOnServer ? uniqueToken() : MOCK_TOKEN };
  const { config } = givenFor(given, typeName);
  const scenario = config === undefined ? generatedScenario(premises) : ownScenario(premises, config);
  const types = isOnServer ? scenario.allTypes : [];
  // Only a generated reference is known to lead to a parent of the test's own.
  const ownerships = scenario.isOwn ? ownershipsAlone(model, types) : ownershipsOf(model, types, given);
  const needed = new Map([...ownerships].filter(([name]) => scenario.types.includes(name)));
  return { premises, scenario, ownerships, skipped: reasonToSkip(setup, typeName, needed) };
}

/** The ownership of each of `types` taken by itself, as if its parents were somebody else's. */
function ownershipsAlone(model: Model, types: string[]): Map<string, Ownership> {
  return new Map(types.flatMap((name) => [...ownershipsOf(model, [name], NOTHING_GIVEN)]));
}
