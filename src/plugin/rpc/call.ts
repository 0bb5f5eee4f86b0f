/** What every provider call shares. To serve another, add it to the .proto file and give it a handler made by `call`. */
import { createContextKey, type HandlerContext, type ServiceImpl } from "@connectrpc/connect";
import type { DynamicValue, Provider as Service } from "../../../proto/gen/tfplugin6_pb.ts";
import { own } from "../../base/json.ts";
import type { Type } from "../../model/attribute.ts";
import type { Features, Outcome, Provider } from "../../model/contract.ts";
import { type Diagnostic, InputError } from "../../model/diagnostic.ts";
import { faultOf, type Session } from "../session.ts";
import { type WireDiagnostic, wireDiagnostic } from "../wire/diagnostic.ts";
import { fromWire } from "../wire/dynamic.ts";

/** Some of the provider service's handlers. */
export type Calls = Partial<ServiceImpl<typeof Service>>;

/** Where a handler's context holds its session. */
export const SESSION = createContextKey<Session | undefined>(undefined);

/** The session of the connection that a call came on. */
export function sessionOf(context: HandlerContext): Session {
  const session = context.values.get(SESSION);
  if (!session) throw new Error("The connection is closed.");
  return session;
}

/**
 * A handler that never fails. When the provider did not load or `handle` throws, the response holds the cause as a
 * diagnostic, and whatever `keep` takes from the request so that Terraform loses no state.
 */
export function call<Request extends object, Response extends Outcome>(
  handle: (request: Request, provider: Provider, signal: AbortSignal) => Response | Promise<Response>,
  keep?: (request: Request) => Partial<NoInfer<Response>>,
): (
  request: Request,
  context: HandlerContext,
) => Promise<Omit<Partial<Response>, "diagnostics"> & { diagnostics: WireDiagnostic[] }> {
  return async (request, context) => {
    const session = sessionOf(context);
    const { signal } = session;
    const name = "typeName" in request ? `${context.method.name} of ${request.typeName}` : context.method.name;
    const failed = (diagnostics: Diagnostic[]): Partial<Response> & Outcome => {
      const kept: Partial<Response> = keep?.(request) ?? {};
      return { ...kept, diagnostics };
    };
    const started = performance.now();
    let response: Partial<Response> & Outcome;
    try {
      const loaded = await session.loaded();
      response = "provider" in loaded ? await handle(request, loaded.provider, signal) : failed(loaded.diagnostics);
    } catch (thrown) {
      response = failed([faultOf(signal.aborted ? `${name} was interrupted` : `${name} failed`, thrown)]);
    }
    session.log("trace", `${name} took ${Math.round(performance.now() - started)} ms`);
    return { ...response, diagnostics: response.diagnostics.map(wireDiagnostic) };
  };
}

/** A streaming handler that never fails: a fault ends the stream with the event that `failed` makes. */
export function stream<Request, Event>(
  handle: (request: Request, provider: Provider, signal: AbortSignal) => AsyncIterable<Event>,
  failed: (diagnostics: WireDiagnostic[]) => NoInfer<Event>,
): (request: Request, context: HandlerContext) => AsyncIterable<Event> {
  return async function* (request, context) {
    const session = sessionOf(context);
    const signal = AbortSignal.any([session.signal, context.signal]);
    try {
      const loaded = await session.loaded();
      if ("provider" in loaded) yield* handle(request, loaded.provider, signal);
      else yield failed(loaded.diagnostics.map(wireDiagnostic));
    } catch (thrown) {
      yield failed([wireDiagnostic(faultOf(`${context.method.name} failed`, thrown))]);
    }
  };
}

const NOUNS = {
  resources: "resource",
  dataSources: "data source",
  ephemeralResources: "ephemeral resource",
  actions: "action",
  lists: "list resource",
};

/** The type of the block `typeName`. Throws when the provider has none. */
export function typeOf(provider: Provider, kind: keyof typeof NOUNS, typeName: string): Type {
  const block = own(provider.schemas[kind] ?? {}, typeName);
  if (block) return block.type;
  throw new InputError(`The provider has no ${NOUNS[kind]} "${typeName}".`);
}

/** An optional member of `provider` that its schemas promise. Throws when it is missing. */
export function feature<Name extends keyof Features>(provider: Provider, name: Name): Features[Name] {
  const found = (provider as Partial<Features>)[name];
  if (!found) throw new InputError(`The provider does not support "${name}".`);
  return found as Features[Name];
}

/** Validates the configuration of an ephemeral resource, an action or a list. */
export function validateBlock(
  provider: Provider,
  kind: Parameters<Features["validateBlock"]>[0]["kind"],
  { typeName, config }: { typeName: string; config?: DynamicValue },
): Outcome {
  return feature(provider, "validateBlock")({
    kind,
    typeName,
    config: fromWire(typeOf(provider, kind, typeName), config),
  });
}
