/** The API of a world, with other people's objects in it. */
import { canonicalJson, parseJson } from "../../src/base/json.ts";
import type { Api, ApiRequest, Reply } from "../harness/mod.ts";
import { Refusal, shown, stored, written } from "./store.ts";
import type { World } from "./world.ts";

/** The key of a world's one object, where it has only one. */
export const SINGLETON = "only";

const NOT_FOUND = { status: 404, json: { message: "Not found." } };

/** How many items each page holds, over and over. Servers that filter after paging give short and empty pages. */
const PAGE_SIZES = [0, 2, 0, 0, 1, 4];

/** Keys that a careless comparison takes for `key`. */
function lookAlikes(key: string): string[] {
  const swapped = key.replace(/[a-z]/gi, (letter) => letter < "a" ? letter.toLowerCase() : letter.toUpperCase());
  return [swapped, `${key}.`, `${key}0`];
}

/** Serves a world at `/name`. */
export class Server {
  /** Every object by key, in the order of the list. */
  readonly objects = new Map();
  readonly parts = new Map<string, string>();
  /** The text of each object that is somebody else's, as it was made. */
  readonly bystanders = new Map<string, string>();
  readonly #lastWrites = new Map<string, number>();
  #clock = 0;

  constructor(api: Api, readonly world: World, readonly name: string) {
    const update = world.method.toUpperCase();
    if (world.creates === "singleton") {
      api.on(`GET /${name}`, () => ({ json: this.#show(SINGLETON) }));
      api.on(`${update} /${name}`, ({ json }) => this.#write(SINGLETON, json));
      return;
    }
    const onItem = (pattern: string, answer) =>
      api.on(pattern, ({ params: { id }, json }) => this.objects.has(id) ? answer(id, json) : NOT_FOUND);
    onItem(`${update} /${name}/{id}`, (id, json) => this.#write(id, json));
    onItem(`DELETE /${name}/{id}`, (id) => ({ status: this.objects.delete(id) && 204 }));
    if (world.reads === "item") onItem(`GET /${name}/{id}`, (id) => ({ json: this.#show(id) }));
    else api.on(`GET /${name}`, (request) => this.#list(request));
    if (world.creates === "put") api.on(`PUT /${name}/{id}`, ({ params: { id }, json }) => this.#write(id, json));
    else api.on(`POST /${name}`, ({ json }) => this.#write(`Ab${++this.#clock}x`, json));
    onItem(`GET /${name}/{id}/part`, (id) => ({ json: { part: this.parts.get(id) ?? "" } }));
    onItem(`PUT /${name}/{id}/part`, (id, json) => ({ json: this.parts.set(id, json.part) && json }));
  }

  /** The keys of the objects that are not bystanders. */
  get managed(): string[] {
    return [...this.objects.keys()].filter((key) => !this.bystanders.has(key));
  }

  /** Stores `json` at `key` as the server would, whoever sends it. */
  put(key: string, json): void {
    this.objects.set(key, stored(this.world.root, json, () => ++this.#clock));
  }

  /** Gives a new object twins of the same content under look-alike keys. They stand before it in the list. */
  #addBystanders(key: string, object): void {
    for (const twin of lookAlikes(key).filter((twin) => !this.objects.has(twin))) {
      this.objects.set(twin, parseJson(canonicalJson(object)));
      this.bystanders.set(twin, canonicalJson(object));
    }
    this.objects.delete(key);
    this.objects.set(key, object);
  }

  #show(id: string) {
    const salt = { "never": 0, "on write": this.#lastWrites.get(id) ?? 0, "on read": ++this.#clock }[this.world.salts];
    return { id, ...shown(this.world.root, this.objects.get(id), this.world, salt) };
  }

  #write(id: string, json): Reply {
    const isNew = !this.objects.has(id);
    try {
      this.put(id, written(this.world.root, this.objects.get(id), json, this.world));
    } catch (error) {
      if (error instanceof Refusal) return { status: 422, json: { message: error.message } };
      throw error;
    }
    this.#lastWrites.set(id, ++this.#clock);
    if (isNew) this.#addBystanders(id, this.objects.get(id));
    const status = isNew ? 201 : 200;
    if (this.world.answer === "id") return { status, json: { id } };
    if (this.world.answer !== "location") return { status, json: this.#show(id) };
    return isNew ? { status, headers: { location: `/${this.name}/${encodeURIComponent(id)}` } } : { status: 204 };
  }

  #list({ query }: ApiRequest): Reply {
    const { reads } = this.world;
    const keys = [...this.objects.keys()];
    const items = (from: number, count: number) => keys.slice(from, from + count).map((key) => this.#show(key));
    if (reads === "list") return { json: items(0, keys.length) };
    // Only an empty page ends a list that is paged by number, so its pages are of one size.
    if (reads === "page") return { json: { items: items((Number(query.get("page") ?? 1) - 1) * 5, 5) } };

    const [turn, from] = (query.get("cursor") ?? "0-0").split("-").map(Number);
    const size = PAGE_SIZES[turn % PAGE_SIZES.length];
    const next = from + size < keys.length ? `${turn + 1}-${from + size}` : undefined;
    if (reads === "cursor") return { json: { items: items(from, size), next } };
    return { json: items(from, size), headers: next ? { link: `</${this.name}?cursor=${next}>; rel="next"` } : {} };
  }
}
