/** The operations of the document, as a server that was written from it would know them. */
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { entities, type OperationObject } from "../../compile/annotations/entities.ts";
import { typeNameOf } from "../../compile/compile.ts";
import { chooseContent } from "../../compile/content.ts";
import { Context, objectOr, textOr } from "../../compile/context.ts";
import { wellFormedParameters } from "../../compile/schema/parameters.ts";
import type { Model, Step } from "../../model/model.ts";
import type { Project } from "../../spec/project.ts";
import { withoutFragment } from "../../spec/url.ts";
import { Schema } from "./schema.ts";

/** A parameter of an operation. */
export interface DeclaredParameter {
  name: string;
  in: string;
  required: boolean;
  description: string;
  schema: Schema;
  /** Its value is written whole in a media type, rather than in a style. */
  hasMediaType: boolean;
  style?: string;
}

/** One operation of the document. */
export interface Endpoint {
  method: string;
  /** As the document has it, perhaps with a fragment. */
  path: string;
  parameters: DeclaredParameter[];
  body?: { schema: Schema; required: boolean; mediaType: string };
  /** The successes by status: a code, `2XX` or `default`. Null stands for one without a body. */
  responses: Map<string, Schema | null>;
}

const SUCCESS = /^2(\d\d|XX)$/i;

/** The document of one project. */
export class ApiDocument {
  static readonly #byProject = new WeakMap<Project, ApiDocument>();

  readonly endpoints: Endpoint[] = [];
  readonly #context: Context;
  #pathsByType?: Map<string, string[]>;

  private constructor(project: Project) {
    this.#context = new Context(project);
    for (const [path, item] of Object.entries(objectOr(this.#context.graph.document.paths))) {
      const pathItem = objectOr(item);
      for (const [method, keywords] of Object.entries(pathItem)) {
        if (!isJsonObject(keywords) || method.startsWith("x-")) continue;
        this.endpoints.push(this.#endpointOf({ at: [0, ""], keywords, method: method.toUpperCase(), path, pathItem }));
      }
    }
  }

  /** A test starts a mock for each resource, and a large document takes seconds to read. So they share it. */
  static of(project: Project): ApiDocument {
    const document = ApiDocument.#byProject.get(project) ?? new ApiDocument(project);
    ApiDocument.#byProject.set(project, document);
    return document;
  }

  /** The operation that `step` of the type `typeName` calls. */
  endpointFor(model: Model, typeName: string, { operation: { method, path } }: Step): Endpoint {
    const found = this.endpoints.filter((one) => one.method === method && withoutFragment(one.path) === path);
    if (found.length === 0) throw new Error(`The document has no operation ${method} ${path}.`);
    if (found.length === 1) return found[0];
    // A document may describe one operation several times, under fragments that no request has.
    const calls = this.#callsOf(model, typeName);
    return found.find((one) => calls.includes(`${method} ${one.path}`)) ?? found[0];
  }

  #callsOf(model: Model, typeName: string): string[] {
    if (!this.#pathsByType) {
      const byType = Map.groupBy(entities(this.#context), (entity) => typeNameOf(this.#context, model, entity));
      this.#pathsByType = new Map([...byType].map(([name, group]) => [
        name,
        group.flatMap(({ steps }) => steps).map(({ operation }) => `${operation.method} ${operation.path}`),
      ]));
    }
    return this.#pathsByType.get(typeName) ?? [];
  }

  #schemaIn(holder: JsonObject): Schema {
    return Schema.of(this.#context.graph.nodes, holder.schema ?? chooseContent(holder)?.source.schema);
  }

  #endpointOf(operation: OperationObject): Endpoint {
    const { method, path, keywords } = operation;
    const parameters = wellFormedParameters(operation).map((source): DeclaredParameter => ({
      name: String(source.name),
      in: String(source.in),
      required: source.required === true,
      description: textOr(source.description) ?? "",
      schema: this.#schemaIn(source),
      hasMediaType: source.content !== undefined,
      style: textOr(source.style),
    }));
    const request = objectOr(keywords.requestBody);
    const mediaType = chooseContent(request)?.mediaType;
    const body = mediaType === undefined
      ? undefined
      : { schema: this.#schemaIn(request), required: request.required === true, mediaType };
    return { method, path, parameters, body, responses: this.#successesOf(objectOr(keywords.responses)) };
  }

  #successesOf(responses: JsonObject): Endpoint["responses"] {
    const listed = Object.keys(responses).filter((status) => SUCCESS.test(status));
    // Beside a success, `default` stands for the errors.
    const statuses = listed.length === 0 && "default" in responses ? ["default"] : listed;
    return new Map(statuses.map((status) => {
      const response = objectOr(responses[status]);
      return [status.replace("xx", "XX"), chooseContent(response) ? this.#schemaIn(response) : null];
    }));
  }
}

/** The response with `status`, else the first declared one that has a body, else the first of all. */
export function successOf({ responses }: Endpoint, status?: number): { status: number; schema?: Schema } {
  if (status !== undefined) {
    const code = [String(status), "2XX", "default"].find((name) => responses.has(name));
    return { status, schema: responses.get(code ?? "") ?? undefined };
  }
  const declared = [...responses];
  if (declared.length === 0) return { status: 204 };
  const [code, schema] = declared.find(([, schema]) => schema) ?? declared[0];
  // `2XX` and `default` are not numbers.
  return { status: Number(code) || 200, schema: schema ?? undefined };
}
