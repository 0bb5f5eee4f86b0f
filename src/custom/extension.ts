/** The custom code of a provider, as its author declares it. */
import type { Json, JsonObject } from "../base/json.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Hooks } from "../model/hooks.ts";
import type { AttributeSpecs, TypeSpec, ValueOf, Values } from "./attributes.ts";

type Awaitable<T> = T | Promise<T>;

/** The parts of a call of the API besides its method and path. */
export interface ApiOptions {
  /** Fill the path's `{placeholders}`, escaped. */
  params?: Record<string, Json>;
  query?: Record<string, Json | undefined>;
  headers?: Record<string, string>;
  /** Sent as JSON. */
  body?: unknown;
  /** Statuses besides 2xx that are returned rather than thrown. */
  allow?: number[];
  /** The security schemes to send together, in place of the document's root `security`. */
  security?: string[];
}

/** A response of the API. `body` is its JSON, unchecked; it is `undefined` when empty or not a success. */
export interface ApiResponse<Body> {
  status: number;
  headers: Headers;
  body: Body;
}

/** What every handler gets. */
export interface HandlerContext<A extends AttributeSpecs> {
  /** The plan in `create` and `update`, the state in a resource's `read` and `delete`, else the configuration. */
  values: Values<A>;
  /** The provider's attributes, with the environment filled in. */
  settings: JsonObject;
  /** Aborts when Terraform is interrupted. */
  signal: AbortSignal;
  /** Calls the API with the provider's address, credentials, retries, hooks and log. */
  api<Body = JsonObject>(method: string, path: string, options?: ApiOptions): Promise<ApiResponse<Body>>;
}

/** A hand-written resource. What a write does not return is learnt by a `read`. */
export interface CustomResource<A extends AttributeSpecs = AttributeSpecs> {
  description?: string;
  attributes: A;
  /** The attributes that identify an object, and so make up an import id. Default: `id`. */
  keys?: readonly (keyof A & string)[];
  /** The version of its state, for upgraders. */
  version?: number;
  /** Call `created` with the keys as soon as the object exists, so that a later exception leaves it in state. */
  create(
    context: HandlerContext<A> & { created(keys: Partial<Values<A>>): void },
  ): Awaitable<Partial<Values<A>> | void>;
  /** Gives every attribute, or null when the object is gone. After an import, `values` has only the keys. */
  read(context: HandlerContext<A>): Awaitable<Partial<Values<A>> | null>;
  /** Without it, any change replaces the resource. */
  update?(context: HandlerContext<A> & { prior: Values<A> }): Awaitable<Partial<Values<A>> | void>;
  delete(context: HandlerContext<A>): Awaitable<unknown>;
}

/** A hand-written data source. */
export interface CustomDataSource<A extends AttributeSpecs = AttributeSpecs> {
  description?: string;
  attributes: A;
  /** Gives the computed attributes, or null when there is no such object, which is an error. */
  read(context: HandlerContext<A>): Awaitable<Partial<Values<A>> | null>;
}

/** A parameter of a function. */
export interface ParameterSpec {
  name: string;
  type: TypeSpec;
  description?: string;
}

/** A provider function. It must be pure, and has no access to the provider's settings. */
export interface CustomFunction<
  P extends readonly ParameterSpec[] = readonly ParameterSpec[],
  R extends TypeSpec = TypeSpec,
> {
  description?: string;
  parameters: P;
  returns: R;
  run(...args: { -readonly [Index in keyof P]: ValueOf<P[Index]["type"]> }): Awaitable<ValueOf<R>>;
}

/** All the custom code of one provider. */
export interface Extension extends Callbacks, Hooks {
  /** By type name, with the provider's prefix. */
  resources?: Record<string, CustomResource>;
  dataSources?: Record<string, CustomDataSource>;
  functions?: Record<string, CustomFunction>;
}

/** Declares the default export of `specform.ts`. */
export function defineProvider(extension: Extension): Extension {
  return extension;
}

/** Declares a resource, typing its handlers by its attributes. */
export function defineResource<const A extends AttributeSpecs>(resource: CustomResource<A>): CustomResource {
  return resource as unknown as CustomResource;
}

/** Declares a data source, typing its handler by its attributes. */
export function defineDataSource<const A extends AttributeSpecs>(source: CustomDataSource<A>): CustomDataSource {
  return source as unknown as CustomDataSource;
}

/** Declares a function, typing `run` by its signature. */
export function defineFunction<const P extends readonly ParameterSpec[], const R extends TypeSpec>(
  declared: CustomFunction<P, R>,
): CustomFunction {
  return declared as unknown as CustomFunction;
}
