/** Groups operations into resources and data sources. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import { fieldsIn, isRecord, listIn, nounOf, unwrap } from "./bodies.ts";
import { HOLE, type Role } from "./route.ts";
import { type Call, callsOf, type Candidate, type Skip } from "./survey.ts";

const isItem = (call: Call): boolean => call.segments.at(-1) === HOLE;
const keyOf = (segments: string[]): string =>
  segments.map((segment) => pluralize.singular(segment.toLowerCase())).join("/");
const pick = (calls: Call[], ...roles: Role[]): Call | undefined =>
  roles.map((role) => calls.find((call) => call.role === role)).find(Boolean);

class Discovery {
  readonly found: Candidate[] = [];
  readonly #routes: Map<string, Call[]>;
  readonly #used = new Set<Call>();

  constructor(readonly context: Context, readonly calls: Call[], readonly skip: Skip) {
    this.#routes = Map.groupBy(calls, ({ segments }) => keyOf(segments));
  }

  /** The calls at a route that go with `origin`: those with its fragment first, then those without one. */
  #at(segments: string[], origin: Call): Call[] {
    const all = this.#routes.get(keyOf(segments)) ?? [];
    const within = (fragment: string): Call[] => all.filter((call) => call.fragment === fragment);
    return origin.fragment ? [...within(origin.fragment), ...within("")] : within("");
  }

  #add(create: Call, calls: Call[], read: Call | undefined, update: Call | undefined): void {
    const candidate = { name: "", create, read, update, delete: pick(calls, "delete") };
    this.found.push(candidate);
    for (const call of callsOf(candidate)) this.#used.add(call);
  }

  #reader(calls: Call[]): Call | undefined {
    return pick(calls.filter(({ response }) => response), "read");
  }

  /** The list beside `create`, if its items are what `create` takes and returns, so that the new one can be found. */
  #listOf(create: Call): Call | undefined {
    const { context } = this;
    const made = unwrap(context, create, create.response);
    const isOwn = made && (made === unwrap(context, create, create.request) || create.request?.members?.length);
    const list = this.#at(create.segments, create).find((call) =>
      (call.role === "read" || call.role === "list") && listIn(context, call)?.items === made
    );
    return isOwn && fieldsIn(context, create, create.response).some(({ name }) => name === "id") ? list : undefined;
  }

  /** The calls on an object that `create` makes, when that lives under another path. */
  #elsewhere(create: Call): Call[] {
    const { context } = this;
    const made = unwrap(context, create, create.response);
    if (!made || !isRecord(context, made) || this.#reader(this.#at(create.segments, create)) && !this.#lists(create)) {
      return [];
    }
    const read = this.calls.find((call) =>
      call.role === "read" && isItem(call) && call.fragment === create.fragment && nounOf(call) === nounOf(create) &&
      unwrap(context, call, call.response) === made
    );
    return read ? this.#at(read.segments, create) : [];
  }

  #lists(call: Call): boolean {
    const read = this.#reader(this.#at(call.segments, call));
    return read !== undefined && listIn(this.context, read) !== undefined;
  }

  /** A call on a collection that makes an item with a path of its own. */
  collection(create: Call): void {
    const beside = this.#at(create.segments, create);
    if (isItem(create) || create !== pick(beside, "create", "put")) return;
    let calls = this.#at([...create.segments, HOLE], create);
    const takesList = create.request?.type === "array" ||
      this.#lists(create) && fieldsIn(this.context, create, create.request).every(({ node }) => node.type === "array");
    if (create.role === "put" && (takesList || pick(calls, "put", "create") && pick(beside, "read"))) return;
    if (!pick(calls, "read", "delete") && create.role === "create") calls = this.#elsewhere(create);
    if (!pick(calls, "read", "delete")) return;
    const update = pick(calls, "patch", "put") ?? calls.find((call) => call.role === "create" && call.request) ??
      pick(beside, "patch");
    this.#add(
      create,
      [...calls, ...beside.filter(({ rpc }) => rpc)],
      this.#reader(calls) ?? this.#listOf(create),
      update,
    );
  }

  /** A call that writes the object at its own route: an upsert, a singleton, a link or a remote procedure. */
  inPlace(create: Call): void {
    const calls = this.#at(create.segments, create);
    const named = calls.find((call) => call.rpc && call.role === "create");
    if (this.#used.has(create) || create !== (named ?? pick(calls, "create", "put", "patch"))) return;
    const [read, remove] = [this.#reader(calls), pick(calls, "delete")];
    if (remove && this.#used.has(remove) && isItem(create) && read && this.#used.has(read)) return;
    if (!read && !remove) return this.skip(create, "nothing reads or deletes what it writes");
    if (create.role === "patch" && isItem(create)) return this.skip(create, "nothing creates what it updates");
    if (!create.request && !remove) return this.skip(create, "it takes no body, and nothing undoes it");
    const isWholeList = fieldsIn(this.context, create, create.request).some(({ node }) => node.type === "array");
    const addsToList = create.role === "create" && !isItem(create) && this.#lists(create) && !isWholeList;
    if (addsToList && !remove) return this.skip(create, "it adds to a list whose items cannot be read or deleted");
    const update = create.role === "create" ? pick(calls, "patch", "put") : create.request && create;
    this.#add(create, calls, addsToList ? this.#listOf(create) : read, update);
  }

  /** A read or a list that is no resource's own. */
  dataSource(read: Call): void {
    const list = listIn(this.context, read);
    const isOwn = this.found.some((other) => other.read === read && (!list || other.create?.role !== "create"));
    if (isOwn || this.#used.has(read) && isItem(read)) return;
    if (!read.response) return this.skip(read, "it returns no JSON");
    const isOne = isItem(read) && list?.path.length !== 0 && nounOf(read) !== "" &&
      unwrap(this.context, read, read.response) !== read.response;
    this.found.push({ name: "", read, plural: list !== undefined && !isOne });
  }
}

/** The entities among `calls`, still without names. Resources come first. */
export function discover(context: Context, calls: Call[], skip: Skip): Candidate[] {
  const discovery = new Discovery(context, calls, skip);
  const having = (...roles: Role[]): Call[] => calls.filter(({ role }) => roles.includes(role));
  for (const call of having("create", "put")) discovery.collection(call);
  for (const call of having("create", "put", "patch")) discovery.inPlace(call);
  for (const call of having("read", "list")) discovery.dataSource(call);
  return discovery.found;
}
