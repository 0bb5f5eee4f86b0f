/**
 * Hand-written resources and data sources as entries of the model. Each handler is a step whose operation never reaches
 * the network: a client in front of the real one runs the handler. So the phases cannot tell them from compiled ones.
 */
import { type ApiResponse, CallError, type CallOptions } from "../api/call.ts";
import type { Client } from "../api/client.ts";
import { redact } from "../api/log/redact.ts";
import { messageOf } from "../base/error.ts";
import type { Json, JsonObject } from "../base/json.ts";
import type { ObjectType } from "../model/attribute.ts";
import type { Operation } from "../model/http.ts";
import type { Field } from "../model/mapping.ts";
import type { DataSource, Model, Resource, Step } from "../model/model.ts";
import { secretsIn } from "../provider/secrets/find.ts";
import { apiCaller, asJson } from "./api_call.ts";
import { conform } from "./conform.ts";
import type { CustomDataSource, CustomResource } from "./extension.ts";
import { objectMapping, objectOf } from "./schema.ts";

const METHODS = { create: "POST", read: "GET", update: "PUT", delete: "DELETE" };
const GONE = 404;

type Phase = keyof typeof METHODS;

/** The operation of a step that a handler carries out. */
interface HandledOperation extends Operation {
  handler: { phase: Phase; title: string; type: ObjectType; run(context: object): unknown };
}

function stepOf(name: string, type: ObjectType, phase: Phase, owner: object): Step {
  const mapping = objectMapping(type);
  const operation: HandledOperation = {
    method: METHODS[phase],
    path: `/${name}`,
    parameters: [],
    security: [],
    handler: { phase, type, title: `custom ${phase} of ${name}`, run: Reflect.get(owner, phase).bind(owner) },
  };
  // The request's body becomes the members `values` and `prior` of the handler's context.
  const fields: Field[] = [{ wire: "values", mapping, required: true }];
  if (phase === "update") fields.push({ wire: "prior", mapping, required: true, path: [], prior: true });
  const body = { mapping: { kind: "object" as const, fields }, required: true };
  return { operation, parameters: [], body, responses: { 200: { mapping }, 204: null } };
}

/** The model's entry for the hand-written resource `name`. */
export function resourceOf(name: string, custom: CustomResource): Resource {
  const { description, version, keys = ["id"] } = custom;
  // Another key is another object, unless the attribute itself says otherwise.
  const attributes = Object.entries(custom.attributes).map(([attribute, spec]) => [
    attribute,
    keys.includes(attribute) ? { stable: true, replace: true, ...spec } : spec,
  ]);
  const type = objectOf(Object.fromEntries(attributes), { updatable: custom.update !== undefined });
  const steps = (phase: Phase): Step[] => custom[phase] ? [stepOf(name, type, phase, custom)] : [];
  return {
    type,
    description,
    version,
    create: steps("create"),
    read: steps("read"),
    update: steps("update"),
    delete: steps("delete"),
    keys: keys.map((key) => ({ name: key, path: [key] })),
    missingCodes: [GONE],
  };
}

/** The model's entry for the hand-written data source `name`. */
export function dataSourceOf(name: string, custom: CustomDataSource): DataSource {
  const type = objectOf(custom.attributes);
  return { type, description: custom.description, read: [stepOf(name, type, "read", custom)] };
}

function response(status: number, description: string, body?: Json): ApiResponse {
  return { status, url: "", headers: new Headers(), body: () => body, describe: () => description };
}

/** A client that runs the handlers of hand-written steps, and passes any other call to `client`. */
export function handlingClient(model: Model, client: Client, settings: JsonObject): Client {
  const credentials = model.provider.type.attributes.flatMap(({ name, type, sensitive }) =>
    secretsIn(type, settings[name], { secret: sensitive })
  );

  async function handle({ handler }: HandledOperation, given: JsonObject, options: CallOptions): Promise<ApiResponse> {
    const { phase, title, type, run } = handler;
    /** The keys that `create` has reported so far. */
    let fragment: Json | undefined;
    const created = (keys: unknown): void => {
      fragment = asJson(keys);
    };
    try {
      const api = apiCaller(model.api, client, options);
      const returned = await run({ ...given, settings, signal: options.signal, api, created });
      if (phase === "delete") return response(204, `The ${title} succeeded.`);
      if (phase === "read" && returned === null) return response(GONE, `The ${title} found no object.`);
      // A forgotten `return` must not make Terraform forget the object.
      if (phase === "read" && returned === undefined) throw new Error("it returned neither values nor null.");
      const result = asJson(returned) ?? {};
      conform(type, result, "its result");
      return response(200, `The ${title} succeeded.`, { ...fragment as JsonObject, ...result as JsonObject });
    } catch (error) {
      const message = redact(`The ${title} failed: ${messageOf(error)}`, [...options.secrets, ...credentials]);
      const failure = new CallError(message, { sent: true });
      if (fragment === undefined) throw failure;
      // The object exists: like a response that was cut off, this gives its keys and then fails.
      return {
        ...response(200, message),
        fragment,
        body(): never {
          throw failure;
        },
      };
    }
  }

  return {
    call: (operation, input, options) =>
      "handler" in operation
        ? handle(operation as HandledOperation, input.body as JsonObject, options)
        : client.call(operation, input, options),
  };
}
