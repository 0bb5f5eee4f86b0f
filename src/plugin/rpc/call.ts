/** What every provider call shares. To serve another, add it to the .proto file and give it a handler made by `call`. */
import { createContextKey, type HandlerContext, type ServiceImpl } from "@connectrpc/connect";
import type { Provider as Service } from "../../../proto/gen/tfplugin6_pb.ts";
import type { Type } from "../../model/attribute.ts";
import { type Diagnostic, InputError } from "../../model/diagnostic.ts";
import { own } from "../../model/json.ts";
import type { Outcome, Provider } from "../../model/provider.ts";
import { faultOf, type Session } from "../session.ts";
import { type WireDiagnostic, wireDiagnostic } from "../wire/diagnostic.ts";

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

/** The type of the resource or data source `typeName`. Throws when the provider has none. */
export function typeOf(provider: Provider, kind: "resources" | "dataSources", typeName: string): Type {
  const block = own(provider.schemas[kind], typeName);
  if (block) return block.type;
  throw new InputError(`The provider has no ${kind === "resources" ? "resource" : "data source"} "${typeName}".`);
}
