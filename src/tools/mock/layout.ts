/** What the document says of the objects of one resource: their properties, and which operations are about them. */
import { snakeCase } from "../../compile/wasm.ts";
import type { Pointer } from "../../model/habits.ts";
import type { Resource, Step } from "../../model/model.ts";
import { type Endpoint, successOf } from "./document.ts";
import { type Envelope, envelopeOf, firstEnvelopeOf, withinObject } from "./envelope.ts";
import { type Bound, boundPlaces, type Hints, hintsIn, hintsOf, isListed, listsEntities } from "./mappings.ts";
import { isParameter, isSamePath, nounOf, type Segment, segmentsOf, startsWith, type Way, wayOf } from "./paths.ts";
import { Schema } from "./schema.ts";

/** A step, and its operation in the document. */
export interface Call {
  step: Step;
  endpoint: Endpoint;
}

/** The methods by which an object's own path does the work of a phase. */
const METHODS = { read: ["GET"], update: ["PUT", "PATCH"], delete: ["DELETE"] };

type LaterPhase = keyof typeof METHODS;

/** The objects of one resource. */
export class Layout {
  /** The path of the create. */
  readonly created: Segment[];
  /** The names of the object's properties. */
  readonly names: ReadonlySet<string>;
  /** The object as responses show it, and as requests write it. */
  readonly shown: Schema[];
  readonly written: Schema[];
  /** The mappings of the object in requests. */
  readonly hints: Hints;
  /** The call whose path is the address of an object, if there is one. */
  readonly address?: Call;
  readonly #calls = new Map<Step, Call>();
  readonly #endpoints: Endpoint[];
  /** The operations at the object's own path: that of the create, or one parameter below it. */
  readonly #own: Endpoint[];

  constructor(readonly resource: Resource, endpoints: Endpoint[], endpointFor: (step: Step) => Endpoint) {
    const { create, read, update, delete: remove } = resource;
    for (const step of [...create, ...read, ...update, ...remove]) {
      this.#calls.set(step, { step, endpoint: endpointFor(step) });
    }
    this.#endpoints = endpoints;
    this.created = segmentsOf(create[0].operation.path);
    this.#own = endpoints.filter(({ path }) => this.#isOwnPath(segmentsOf(path)));
    this.address = this.#calls.get(read[0] ?? remove[0]);
    this.names = this.#objectNames();

    const showing = [...read, ...create.filter(({ job }) => !job?.statuses.length).slice(0, 1)];
    this.shown = showing.flatMap((step) => this.responseEnvelope(this.callOf(step))?.schema ?? []);
    const writes = [...create, ...update].filter(({ jsonPatch }) => !jsonPatch).map((step) => this.callOf(step));
    this.written = writes.flatMap((call) => call.endpoint.body ? this.requestEnvelope(call).schema : []);
    this.hints = writes.flatMap((call) => this.requestEnvelope(call).path.reduce(hintsIn, hintsOf([call.step.body])));
  }

  callOf(step: Step): Call {
    return this.#calls.get(step)!;
  }

  get calls(): Call[] {
    return [...this.#calls.values()];
  }

  #isOwnPath(path: Segment[]): boolean {
    const { created } = this;
    if (isParameter(created.at(-1))) return isSamePath(path, created);
    return path.length === created.length + 1 && startsWith(path, created) && isParameter(path.at(-1));
  }

  #objectNames(): Set<string> {
    const { create: [create], read } = this.resource;
    const request = this.callOf(create).endpoint.body?.schema ?? Schema.ANY;
    const ownRead = this.#skipsOwn("read") ? this.#ownFor("read")[0] : undefined;
    const step = read.at(0) ?? create;
    const { schema = Schema.ANY } = successOf(ownRead ?? this.callOf(step).endpoint);
    const sent = firstEnvelopeOf(request, new Set(), isListed([create.body]));
    const top = isListed([create.body]) ? sent.schema : request;
    const { names } = firstEnvelopeOf(schema, top.names, !ownRead && listsEntities(step)).schema;
    return names.union(envelopeOf(request, names, isListed([create.body])).schema.names);
  }

  /** Where the body of `call` has the object. */
  requestEnvelope({ step, endpoint }: Call): Envelope {
    return envelopeOf(endpoint.body?.schema ?? Schema.ANY, this.names, isListed([step.body]));
  }

  /** Where a response to `call` has the object, unless it has no body. */
  responseEnvelope({ step, endpoint }: Call, status?: number): Envelope | undefined {
    const { schema } = successOf(endpoint, status);
    return schema && envelopeOf(schema, this.names, listsEntities(step));
  }

  /** How the path of `call` leads to an object. */
  wayOf({ endpoint }: Call): Way {
    return wayOf(segmentsOf(endpoint.path), this.created, segmentsOf(this.address?.endpoint.path ?? ""));
  }

  /** The places in the object that the model reads attributes from. */
  get readPlaces(): Bound[] {
    const { read, create } = this.resource;
    return [...read, ...create].flatMap((step) => {
      const envelope = this.responseEnvelope(this.callOf(step));
      const bindings = Object.values(step.responses).filter((binding) => binding !== null);
      if (!envelope) return [];
      return bindings.flatMap((binding) => [...boundPlaces(binding)])
        .map(({ pointer, attribute }) => ({ pointer: withinObject(envelope, pointer), attribute }));
    });
  }

  /** Where the object has the attribute that a habit names. */
  pointerOf(names: string[]): Pointer | undefined {
    return this.readPlaces.find(({ attribute }) => attribute === names.join("."))?.pointer;
  }

  #ownFor(phase: LaterPhase): Endpoint[] {
    return this.#own.filter(({ method }) => METHODS[phase].includes(method));
  }

  /** Whether `call` is about whole objects of the collection, at its own path or at another of the same noun. */
  #isDirect(call: Call): boolean {
    const path = segmentsOf(call.endpoint.path);
    if (this.wayOf(call).part.length > 0) return false;
    return startsWith(path, this.created) || nounOf(path) === nounOf(this.created);
  }

  /** Whether the document has an operation for `phase` at the object's own path, and the model calls only others. */
  #skipsOwn(phase: LaterPhase): boolean {
    const steps = this.resource[phase];
    if (steps.length === 0 || this.#ownFor(phase).length === 0) return false;
    return !steps.some((step) => this.#isDirect(this.callOf(step)));
  }

  #beside({ endpoint }: Call): Endpoint[] {
    const path = segmentsOf(endpoint.path);
    return this.#endpoints.filter((one) => one !== endpoint && isSamePath(segmentsOf(one.path), path));
  }

  /** Whether `call`, of `phase`, is about something else that lies apart from the object. */
  isElsewhere(call: Call, phase: string): boolean {
    if (phase !== "read" && phase !== "update" && phase !== "delete") return false;
    return this.#skipsOwn(phase) && !startsWith(segmentsOf(call.endpoint.path), this.created);
  }

  /** Whether the document updates an object at its own path. A second POST to its collection then makes another. */
  get hasOwnUpdate(): boolean {
    return this.#ownFor("update").length > 0;
  }

  /** Whether the delete `call` ends the object, and not only a part of it. */
  removes(call: Call): boolean {
    const isOfPart = this.wayOf(call).part.length > 0 && call.endpoint.method === "DELETE";
    return !isOfPart || !this.#skipsOwn("delete");
  }

  /** Whether the read `call`, at a path below the object, is another view of it rather than a thing of its own. */
  showsObject(call: Call): boolean {
    if (!this.resource.read.includes(call.step) || !this.#skipsOwn("read")) return true;
    if (this.#beside(call).some(({ body }) => body)) return false;
    const { schema: whole = Schema.ANY } = successOf(this.#ownFor("read")[0]);
    const sent = this.requestEnvelope(this.callOf(this.resource.create[0])).schema.names;
    const echoed = envelopeOf(whole, this.names, false).schema.names.intersection(sent);
    return echoed.isSubsetOf(this.responseEnvelope(call)?.schema.names ?? new Set());
  }

  /**
   * The properties that the write `call`, at a path below the object, sets on that part alone. The object has others of
   * the same names, which its own path writes. Any other property is taken for one of the object.
   */
  keptApart(call: Call): Set<string> {
    const { part } = this.wayOf(call);
    if (part.length === 0) return new Set();
    const { status } = successOf(call.endpoint);
    const answer = this.responseEnvelope(call)?.schema;
    if (status !== 201 && answer && this.shown[0] === answer && this.showsObject(this.address ?? call)) {
      return new Set();
    }

    const isReadItself = this.#beside(call).some(({ method }) => method === "GET");
    const isInPlaceOfOwn = this.resource.update.includes(call.step) && this.#skipsOwn("update");
    const owners = isReadItself || isInPlaceOfOwn ? this.#ownFor("update") : [];
    const taken = owners.flatMap(({ body }) =>
      body ? [...envelopeOf(body.schema, this.names, false).schema.names] : []
    );
    const words = `_${snakeCase(part.map(({ pattern }) => pattern).join("_"))}_`;
    return new Set(taken.filter((name) => !words.includes(`_${snakeCase(name)}_`)));
  }
}
