/**
 * The one way out for whatever a request shows: its diagnostics, its progress and its exceptions. They are masked
 * here, so the code that words them need not know what is secret.
 */
import { messageOf } from "../base/error.ts";
import { own } from "../base/json.ts";
import { attributeAt, type ObjectType } from "../model/attribute.ts";
import type { Features, Outcome, Provider } from "../model/contract.ts";
import type { Model } from "../model/model.ts";
import { featureHandlers } from "./features.ts";
import { entityHandlers } from "./handlers.ts";
import { RequestSecrets, type Subject } from "./request_secrets.ts";
import type { Runtime } from "./runtime.ts";

/** A request that is added to the contract does not compile until it is served here. */
type Handlers = Omit<
  Provider & Features,
  "schemas" | "diagnostics" | "configure" | "validateProvider" | "callFunction"
>;

/** The type of an import id that holds a secret key. */
const SECRET_ID: ObjectType = { kind: "object", attributes: [{ name: "id", type: { kind: "string" }, secret: true }] };

/** For each kind of entity, the subjects of a request about `name` that brings `values`. */
function subjectsIn(model: Model) {
  const { resources, dataSources, ephemeralResources = {}, actions = {}, lists = {} } = model;
  const ofResource = (name: string, ...values: unknown[]): Subject[] => {
    const { type, create, read, update, delete: remove } = resources[name];
    return [{ type, steps: [...create, ...read, ...update, ...remove], values }];
  };
  return {
    resources: ofResource,
    dataSources: (name, ...values) => [{ type: dataSources[name].type, steps: dataSources[name].read, values }],
    ephemeralResources(name, ...values) {
      const { type, open, close } = ephemeralResources[name];
      return [{ type, steps: [...open, ...close], values }];
    },
    actions: (name, ...values) => [{ type: actions[name].type, steps: actions[name].invoke, values }],
    lists: (name, ...values) => [{ type: lists[name].type, steps: [lists[name].step], values }, ...ofResource(name)],
  } satisfies Record<string, typeof ofResource>;
}

function importSubjects({ resources }: Model, typeName: string, id: string): Subject[] {
  const resource = own(resources, typeName);
  const hasSecretKey = resource?.keys.some(({ path }) => attributeAt(resource.type, path)?.secret);
  return hasSecretKey ? [{ type: SECRET_ID, values: [{ id }] }] : [];
}

/** `thrown` without secrets. It keeps its class, by which the plugin tells bad input from a fault. */
function maskedError(thrown: unknown, secrets: RequestSecrets): unknown {
  const message = secrets.text(messageOf(thrown));
  if (!(thrown instanceof Error)) return message;
  // The message of a `DOMException` cannot be assigned.
  return Object.defineProperty(thrown, "message", { value: message, configurable: true });
}

function masked<Result extends Outcome>(result: Result, secrets: RequestSecrets): Result {
  return { ...result, diagnostics: secrets.diagnostics(result.diagnostics) };
}

/** The handlers of every request about an entity of `runtime`. */
export function maskedHandlers(runtime: Runtime): Handlers {
  const of = subjectsIn(runtime.model);

  function begin(subjects: Subject[]): { secrets: RequestSecrets; watched: Runtime } {
    const secrets = new RequestSecrets(subjects, runtime.credentials);
    return { secrets, watched: { ...runtime, client: secrets.watching(runtime.client) } };
  }

  async function once<Result extends Outcome>(
    subjects: Subject[],
    handle: (runtime: Runtime) => Promise<Result>,
  ): Promise<Result> {
    const { secrets, watched } = begin(subjects);
    try {
      return masked(await handle(watched), secrets);
    } catch (thrown) {
      throw maskedError(thrown, secrets);
    }
  }

  async function* streamed<Event extends Outcome | string>(
    subjects: Subject[],
    handle: (runtime: Runtime) => AsyncIterable<Event>,
  ): AsyncGenerator<Event> {
    const { secrets, watched } = begin(subjects);
    try {
      for await (const event of handle(watched)) {
        yield (typeof event === "string" ? secrets.text(event) : masked(event as Outcome, secrets)) as Event;
      }
    } catch (thrown) {
      throw maskedError(thrown, secrets);
    }
  }

  const features = featureHandlers(runtime);
  return {
    identities: features.identities,
    validateResource: (request) =>
      once(of.resources(request.typeName, request.config), (at) => entityHandlers(at).validateResource(request)),
    upgradeState: (request) =>
      once(of.resources(request.typeName, request.state), (at) => entityHandlers(at).upgradeState(request)),
    moveState: (request) =>
      once(of.resources(request.typeName, request.source.state), (at) => entityHandlers(at).moveState(request)),
    read: (request) =>
      once(of.resources(request.typeName, request.prior.state), (at) => entityHandlers(at).read(request)),
    plan(request) {
      const { typeName, prior, config } = request;
      return once(of.resources(typeName, prior.state, config), (at) => entityHandlers(at).plan(request));
    },
    apply(request) {
      const { typeName, prior, planned, config } = request;
      return once(of.resources(typeName, prior, planned.state, config), (at) => entityHandlers(at).apply(request));
    },
    import: (request) =>
      once(importSubjects(runtime.model, request.typeName, request.id), (at) => entityHandlers(at).import(request)),
    validateDataSource: (request) =>
      once(of.dataSources(request.typeName, request.config), (at) => entityHandlers(at).validateDataSource(request)),
    readDataSource: (request) =>
      once(of.dataSources(request.typeName, request.config), (at) => entityHandlers(at).readDataSource(request)),

    validateBlock(request) {
      const { secrets } = begin(of[request.kind](request.typeName, request.config));
      try {
        return masked(features.validateBlock(request), secrets);
      } catch (thrown) {
        throw maskedError(thrown, secrets);
      }
    },
    open: (request) =>
      once(of.ephemeralResources(request.typeName, request.config), (at) => featureHandlers(at).open(request)),
    // Its state is in `private`, and the first call makes the secrets in that known.
    close: (request) => once(of.ephemeralResources(request.typeName), (at) => featureHandlers(at).close(request)),
    list: (request) => streamed(of.lists(request.typeName, request.config), (at) => featureHandlers(at).list(request)),
    invoke: (request) =>
      streamed(of.actions(request.typeName, request.config), (at) => featureHandlers(at).invoke(request)),
  };
}
