/** The contract between the plugin, which speaks the protocol, and the provider, which decides. */
import type { Json } from "../base/json.ts";
import type { ObjectType, Type } from "./attribute.ts";
import type { Diagnostic } from "./diagnostic.ts";
import type { Block } from "./model.ts";
import type { Path, Value } from "./value.ts";

/** Writes one line of Terraform's log. */
export interface Log {
  (level: "trace" | "debug" | "info" | "warn" | "error", message: string): void;
  /** Whether debug lines are kept, and so worth making. */
  verbose?: boolean;
}

/** Every result has diagnostics. */
export interface Outcome {
  diagnostics: Diagnostic[];
}

/** A request that the client may let the provider put off until a later plan. */
export interface Deferrable {
  deferralAllowed?: boolean;
}

/** The result of a {@link Deferrable} request. */
export interface Deferral {
  /** It is put off, because a setting of the provider is unknown. */
  deferred?: boolean;
}

/** A resource instance. `state` is null for one that does not exist. */
export interface Instance {
  state: Value;
  /** Opaque to the plugin. Empty when there is none. */
  private: Uint8Array;
}

/** A parameter of a provider function. */
export interface FunctionParameter {
  name: string;
  type: Type;
  description?: string;
  allowNull?: boolean;
}

/** The signature of a provider function. */
export interface FunctionSchema {
  summary?: string;
  description?: string;
  parameters: FunctionParameter[];
  /** Takes every argument after those of `parameters`. */
  variadic?: FunctionParameter;
  return: Type;
}

/** What a function gives. `argument` is the index of the one at fault. */
export type FunctionResult = { result: Value } | { error: string; argument?: number };

/** The schemas served. The records may decode an entry only when it is read. */
export interface Schemas {
  provider: Block;
  resources: Readonly<Record<string, Block>>;
  dataSources: Readonly<Record<string, Block>>;
  ephemeralResources?: Readonly<Record<string, Block>>;
  actions?: Readonly<Record<string, Block>>;
  lists?: Readonly<Record<string, Block>>;
  functions?: Readonly<Record<string, FunctionSchema>>;
  /** All of the above but the functions, ready for the wire, so that no entry has to be decoded. */
  encoded?: EncodedSchemas;
}

/** Schemas in the protocol's encoding. Only the plugin looks inside. */
export type EncodedSchemas = Readonly<Record<"blocks" | "identities", Uint8Array>>;

/** The identities of resources. Type names are keys of `Schemas.resources`. */
export interface Identities {
  /** The schema, if the resource has an identity. An attribute is required or optional for import. */
  schema(typeName: string): { type: ObjectType; version: number } | undefined;
  /** The identity of `state`; null while it is not wholly known. */
  of(typeName: string, state: Value): Value;
  /** A saved identity of an earlier version, in today's form. What does not fit is null until the next read. */
  upgrade(typeName: string, saved: Json): Value;
  /** The import id that means `identity`. */
  importId(typeName: string, identity: Value): string;
}

/** One object that a list found, or why the list ends. */
export interface Listed extends Outcome {
  found?: { identity: Value; displayName: string; state?: Value };
}

/** A request that carries the configuration of one block. */
export interface Configured {
  typeName: string;
  config: Value;
  signal: AbortSignal;
}

/** What only later versions of Terraform ask for. */
export interface Features {
  readonly identities: Identities;
  validateBlock(
    request: { kind: "ephemeralResources" | "actions" | "lists"; typeName: string; config: Value },
  ): Outcome;
  /** Terraform hands `private` to `close`, and stores neither it nor `state`. */
  open(request: Configured & Deferrable): Promise<Outcome & Instance & Deferral>;
  close(request: { typeName: string; private: Uint8Array; signal: AbortSignal }): Promise<Outcome>;
  /** At most `limit` objects, each with its state if `withState`. */
  list(request: Configured & { limit: number; withState: boolean }): AsyncIterable<Listed>;
  /** Messages of progress, then the outcome. */
  invoke(request: Configured): AsyncIterable<string | Outcome>;
}

/** A provider. Type names passed to it are keys of `schemas`. A signal aborts on interrupt. */
export interface Provider extends Partial<Features> {
  readonly schemas: Schemas;
  /** Shown with the schema. An error here means that nothing can be served. */
  readonly diagnostics: Diagnostic[];
  validateProvider(config: Value): Outcome;
  configure(request: { config: Value; terraformVersion: string }): Promise<Outcome>;
  /** `writeOnlyAllowed` is false for a Terraform that would store a write-only argument. */
  validateResource(request: { typeName: string; config: Value; writeOnlyAllowed?: boolean }): Promise<Outcome>;
  upgradeState(request: { typeName: string; version: number; state: Json }): Promise<Outcome & { state: Value }>;
  /** `source` is an instance of another type, of this provider or any other, as it was saved. */
  moveState(
    request: { typeName: string; source: { typeName: string; state: Json; private: Uint8Array } },
  ): Promise<Outcome & Instance>;
  read(
    request: { typeName: string; prior: Instance; signal: AbortSignal } & Deferrable,
  ): Promise<Outcome & Instance & Deferral>;
  /** `config` is null when the instance is to be destroyed. */
  plan(
    request: { typeName: string; prior: Instance; config: Value } & Deferrable,
  ): Promise<Outcome & Instance & Deferral & { replace: Path[] }>;
  apply(
    request: { typeName: string; prior: Value; planned: Instance; config: Value; signal: AbortSignal },
  ): Promise<Outcome & Instance>;
  import(request: { typeName: string; id: string } & Deferrable): Promise<Outcome & Instance & Deferral>;
  validateDataSource(request: { typeName: string; config: Value }): Promise<Outcome>;
  readDataSource(
    request: Configured & Deferrable,
  ): Promise<Outcome & Deferral & { state: Value }>;
  /** `args` are wholly known, with the variadic ones at the end. The provider may not be configured. */
  callFunction?(request: { name: string; args: Value[] }): Promise<FunctionResult>;
}
