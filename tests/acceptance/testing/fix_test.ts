/** `specform test --fix` learns what a server does otherwise than its document says. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { withoutAnnotations } from "../../harness/folder.ts";
import { Api, array, collection, crud, integer, map, object, ROOT, run, string } from "../../harness/mod.ts";

const MAIN = ["run", "-A", join(ROOT, "main.ts")];

const ONLY_CHANGES = {
  "x-speakeasy-entity-operation": [{
    entityOperation: "Thing#update",
    options: { patch: { style: "only-send-changed-attributes" } },
  }],
};

const refusal = (error: string, status = 400) => ({ status, json: { error } });

/** A server with a document in a folder, and `specform test` on the two. */
function withServer(document, use: (world: ReturnType<typeof worldOf>) => Promise<void>) {
  return inScratchFolder(async (folder) => {
    await using api = await Api.start();
    Deno.writeTextFileSync(join(folder, "api.json"), JSON.stringify(document));
    await use(worldOf(api, folder));
  });
}

function worldOf(api: Api, folder: string) {
  const [source, file] = [join(folder, "api.json"), join(folder, "fix.yaml")];
  const specform = (...args: string[]) => run(Deno.execPath(), [...MAIN, ...args]);
  async function test(args: string[], from = source) {
    const exit = await specform("test", from, "--name", "bee", "--server-url", api.url, "--json", ...args);
    if (!exit.stdout) throw new Error(exit.stderr);
    const report = JSON.parse(exit.stdout);
    const kept = JSON.stringify(report.resources).matchAll(/(?:"folder":"|is kept in )([^"]*?specform-\w+)/g);
    for (const path of new Set([...kept].map(([, path]) => path))) Deno.removeSync(path, { recursive: true });
    const cures = report.cures?.map(({ type, attribute, cure }) =>
      [type.slice(4), attribute, cure].filter(Boolean).join(" ")
    );
    return { ...exit, report, cures: cures?.sort() };
  }
  /** Mends, expects `cures`, and then passes with the file as an overlay. */
  async function mends(cures: string[]) {
    const first = await test(["--fix", file]);
    assert.deepEqual([first.cures, first.code], [cures.toSorted(), 0], first.stderr);
    const second = await test(["--overlay", file]);
    assert.deepEqual([second.code, second.report.summary], [0, first.report.summary], second.stderr);
    return first;
  }
  return { api, folder, source, file, specform, test, mends };
}

/** A collection that holds somebody else's object, which must be all that it holds afterwards. */
function inhabited(api: Api, path = "/things", options = {}) {
  const items = collection(api, path, { newId: (n) => String(n + 1), ...options });
  const stranger = { id: "1", name: "theirs" };
  items.set("1", { ...stranger });
  return { items, assertIsAsBefore: () => assert.deepEqual([...items.values()], [stranger]) };
}

function refuseChanges(api: Api, path: string, items, name: string) {
  api.on(`PUT ${path}/{id}`, ({ json, params }, next) => {
    const isChanged = items.has(params.id) && json![name] !== items.get(params.id)[name];
    return isChanged ? refusal(`${name} is fixed`) : next();
  });
}

const named = (more = {}) => object({ "name!": string, note: string, ...more });

Deno.test("an update that is refused for what it leaves out sends that, and does not replace", () => {
  const operations = { update: ONLY_CHANGES };
  const document = crud({
    method: "patch",
    schema: named({ size: integer }),
    update: object({ name: string, note: string, size: integer }),
    operations,
  });
  return withServer(document, async ({ api, mends }) => {
    const { assertIsAsBefore } = inhabited(api);
    api.on("PATCH /things/{id}", ({ json }, next) => json!["name"] ? next() : refusal("name is missing"));
    await mends(["thing name always sent"]);
    assertIsAsBefore();
  });
});

Deno.test("a field that the server will not change replaces, in that resource alone, and no secret is written", () => {
  const body = { $ref: "#/components/schemas/Body" };
  const Body = named({
    id: { ...string, readOnly: true },
    "colour!": string,
    "password!": { ...string, format: "password" },
  });
  const entities = ["Thing", "Other"].map((entity) => ({ entity, path: `/${entity}`, schema: body, response: body }));
  return withServer(crud(entities, { openapi: "3.0.3", components: { schemas: { Body } } }), async (world) => {
    const { api, file, source, specform } = world;
    const [things, others] = [inhabited(api, "/Thing"), inhabited(api, "/Other")];
    api.on("PUT /Thing/{id}", ({ json, params }, next) => {
      const isChanged = json!["colour"] !== things.items.get(params.id)?.colour;
      return isChanged ? refusal(`colour is fixed for ${json!["password"]}`) : next();
    });
    const { stdout, stderr } = await world.mends(["thing colour replacement"]);
    const text = Deno.readTextFileSync(file);
    assert.match(text, /description: .*PUT \/Thing\/\d+ answered 400 .*colour is fixed/);
    assert.match(stderr, /--overlay .*fix\.yaml/);
    const passwords = api.requests.flatMap(({ json }) => json?.["password"] ?? []);
    assert.deepEqual(passwords.filter((password) => (text + stdout + stderr).includes(password)), []);
    const explained = (type: string) =>
      specform("explain", source, `${type}.colour`, "--name", "bee", "--overlay", file);
    assert.match((await explained("bee_thing")).stdout, /force-new/);
    assert.doesNotMatch((await explained("bee_other")).stdout, /force-new/);
    [things, others].forEach((held) => held.assertIsAsBefore());
  });
});

Deno.test("an update that changes nothing leaves a resource that replaces", () =>
  withServer(crud({ schema: object({ "name!": string }) }), async ({ api, mends }) => {
    const things = inhabited(api, "/things", { store: (item, _request, prior) => prior ?? item });
    await mends(["thing name replacement"]);
    things.assertIsAsBefore();
  }));

Deno.test("a field is required after all", () =>
  withServer(crud({ schema: named({ size: integer }) }), async ({ api, mends }) => {
    const things = inhabited(api);
    for (const route of ["POST /things", "PUT /things/{id}"]) {
      api.on(route, ({ json }, next) => json!["size"] === undefined ? refusal("size is required") : next());
    }
    await mends(["thing size required"]);
    things.assertIsAsBefore();
  }));

Deno.test("an object goes by another key, and no other object is touched in finding it", () => {
  const issued = { ...string, readOnly: true };
  const schema = named({ owner_id: issued, uuid: issued, slug: issued });
  return withServer(crud({ schema }), async ({ api, mends }) => {
    let count = 0;
    const store = (item, _request, prior) => ({
      ...item,
      owner_id: "1",
      id: prior?.id ?? `row-${++count}`,
      uuid: prior?.uuid ?? `u-${count}`,
    });
    const things = inhabited(api, "/things", { key: "slug", newId: (n) => `slug-${n}`, store });
    const { report } = await mends(["thing key"]);
    assert.match(report.cures[0].description, /object by slug/);
    // The provider itself reads what any id of the response leads to.
    assert.deepEqual(api.requests.filter(({ method, path }) => path === "/things/1" && method !== "GET"), []);
    // The objects that the wrong keys lost are all that stays, and each is named.
    const left = [...things.items.values()].slice(1);
    const named = JSON.stringify(report.resources[0].leftovers);
    assert.ok(left.length > 0);
    assert.deepEqual(
      left.filter(({ id, uuid, name }) => ![id, uuid, name].some((one) => named.includes(`${one}`))),
      [],
    );
  });
});

Deno.test("a list is a set, a value is never read back, and another is the server's own", () =>
  withServer(crud({ schema: named({ tags: array(string), seed: string, state: string }) }), async ({ api, mends }) => {
    const things = inhabited(api, "/things", {
      store: (item) => ({ ...item, state: "ready" }),
      respond: ({ seed: _, ...item }, { method }) => method === "GET" ? { ...item, tags: item.tags?.toSorted() } : item,
    });
    await mends(["thing tags set", "thing seed never read back", "thing state read-only"]);
    things.assertIsAsBefore();
  }));

Deno.test("null clears a value, where the server ignores an empty one", () =>
  withServer(crud({ schema: named({ motto: string }), method: "patch" }), async ({ api, mends }) => {
    const store = (item, _request, prior) => {
      const held = item.motto === "" ? { ...item, motto: prior.motto } : item;
      return Object.fromEntries(Object.entries(held).filter(([, value]) => value !== null));
    };
    const things = inhabited(api, "/things", { store });
    await mends(["thing motto nullable"]);
    things.assertIsAsBefore();
  }));

Deno.test("a map that never loses a key replaces the object, once merging has not helped", () =>
  withServer(crud({ schema: named({ "labels!": map(string) }), method: "patch" }), async ({ api, mends }) => {
    const store = (item, _request, prior) => {
      const given = Object.entries(item.labels).filter(([, value]) => value !== null);
      return { ...item, labels: { ...prior?.labels, ...Object.fromEntries(given) } };
    };
    const things = inhabited(api, "/things", { store });
    await mends(["thing labels replacement"]);
    things.assertIsAsBefore();
  }));

Deno.test("a PATCH erases what it leaves out", () => {
  const schema = named({ tags: array(string) });
  const document = crud({
    schema,
    update: { ...schema, required: [] },
    method: "patch",
    operations: { update: ONLY_CHANGES },
  });
  return withServer(document, async ({ api, mends }) => {
    const store = ({ tags: _, ...item }, { json }) => json.tags ? { ...item, tags: json.tags } : item;
    const things = inhabited(api, "/things", { store });
    await mends(["thing tags always sent"]);
    things.assertIsAsBefore();
  });
});

Deno.test("a PATCH replaces a map and stores its nulls, although its answer says otherwise", () =>
  withServer(crud({ schema: named({ "labels!": map(string) }), method: "patch" }), async ({ api, mends }) => {
    const labelsOf = (item, ofNull) =>
      Object.fromEntries(Object.entries(item.labels).map(([key, value]) => [key, value ?? ofNull]));
    const things = inhabited(api, "/things", {
      store: (item) => ({ ...item, labels: labelsOf(item, "None") }),
      respond: (item, { json }) => json?.labels ? { ...item, labels: labelsOf(json, undefined) } : item,
    });
    await mends(["thing labels replaces"]);
    things.assertIsAsBefore();
  }));

Deno.test("a deleted object answers 400, and one that answers 500 is reported", () => {
  const document = crud([{ schema: named() }, { entity: "Other", path: "/others", schema: named() }]);
  return withServer(document, async ({ api, folder, file, test }) => {
    const held = [inhabited(api), inhabited(api, "/others")];
    for (const [path, status] of [["things", 400], ["others", 500]] as const) {
      api.on(`GET /${path}/{id}`, async (_request, next) => {
        const reply = await next();
        return reply.status === 404 ? refusal("no such row", status) : reply;
      });
    }
    const junit = join(folder, "junit.xml");
    const { code, cures, report, stderr } = await test(["--fix", file, "--junit", junit]);
    assert.deepEqual([code, cures, report.summary.failed], [1, ["thing missing code"], 1], stderr);
    assert.match(stderr, /Not mended: bee_other.* GET \/others\/\d+ answered 500 .*no such row/);
    assert.equal(report.unmended[0].exchanges.at(-1).status, 500);
    assert.equal(Deno.readTextFileSync(junit).match(/<failure/g)?.length, 1);
    assert.equal((await test(["--overlay", file, "--only", "bee_thing"])).code, 0);
    held.forEach(({ assertIsAsBefore }) => assertIsAsBefore());
  });
});

Deno.test("a name that the server does not keep is not hidden", () =>
  withServer(crud({ schema: named() }), async ({ api, file, test }) => {
    const things = inhabited(api, "/things", { store: (item) => ({ ...item, name: "untitled" }) });
    const { code, cures, stderr } = await test(["--fix", file]);
    assert.deepEqual([code, cures], [1, []]);
    assert.match(stderr, /Not mended: bee_thing/);
    assert.match(Deno.readTextFileSync(file), /actions: \[\]/);
    assert.deepEqual(things.items.get("1"), { id: "1", name: "theirs" });
  }));

Deno.test("a project's own file is applied once, added to, and left alone by a second --fix", () =>
  withServer(crud({ schema: named({ "colour!": string }) }), async ({ api, folder, source, specform, test }) => {
    const things = inhabited(api);
    refuseChanges(api, "/things", things.items, "colour");
    const own = "\ufeff# Ours\r\noverlay: 1.0.0\r\ninfo: { title: Ours, version: '1' }\r\nactions:\r\n" +
      "- target: $.paths['/things/{id}'].get # why\r\n  update: { tags: [ours] }\r\n";
    const [given, project] = [join(folder, "ours.yaml"), join(folder, "project")];
    Deno.writeTextFileSync(given, own);
    assert.equal((await specform("init", source, "--overlay", given, "--name", "bee", "--out", project)).code, 0);
    const file = join(project, "overlays", "ours.yaml");
    const textOf = () => new TextDecoder("utf-8", { ignoreBOM: true }).decode(Deno.readFileSync(file));

    const first = await test(["--fix", file, "--overlay", file], project);
    assert.deepEqual([first.code, first.cures], [0, ["thing colour replacement"]], first.stderr);
    assert.match(first.stderr, /workflow applies it/);
    const text = textOf();
    assert.ok(text.startsWith(own) && text.includes("force-new: true\r\n"), text);
    const second = await test(["--fix", file], project);
    assert.deepEqual([second.code, second.cures, textOf()], [0, [], text]);
    things.assertIsAsBefore();
  }));

Deno.test("a plain document is still inferred with its cures, also as a project", () =>
  withServer(withoutAnnotations(crud({ schema: named({ "colour!": string }) })), async (world) => {
    const { api, folder, source, file, specform } = world;
    const things = inhabited(api);
    refuseChanges(api, "/things", things.items, "colour");
    await world.mends(["thing colour replacement"]);
    assert.doesNotMatch(Deno.readTextFileSync(file), /entity-operation/);
    const project = join(folder, "project");
    const made = await specform("init", source, "--overlay", file, "--edition", "1", "--name", "bee", "--out", project);
    assert.equal(made.code, 0, made.stderr);
    assert.match((await specform("explain", project, "bee_thing.colour")).stdout, /force-new/);
    assert.equal((await specform("check", source, "--overlay", file)).code, 0);
    things.assertIsAsBefore();
  }));

Deno.test("Ctrl-C keeps the cures of earlier rounds", () =>
  withServer(crud({ schema: named({ "colour!": string }) }), async ({ api, source, file }) => {
    const things = inhabited(api);
    refuseChanges(api, "/things", things.items, "colour");
    api.on("GET /things/{id}", async (_request, next) => {
      const reply = await next();
      return reply.status === 404 ? refusal("no such row") : reply;
    });
    const args = [...MAIN, "test", source, "--server-url", api.url, "--fix", file];
    const child = new Deno.Command(Deno.execPath(), { args, stdout: "piped", stderr: "piped" }).spawn();
    let isSent = false;
    api.on("POST /things", (_request, next) => {
      if (isSent || !Deno.readTextFileSync(file).includes("missing-codes")) return next();
      isSent = true;
      child.kill("SIGINT");
      return next();
    });
    const { code, stderr } = await child.output();
    assert.deepEqual([isSent, code], [true, 1]);
    assert.match(new TextDecoder().decode(stderr), /Added 1 cure/);
    assert.doesNotMatch(Deno.readTextFileSync(file), /force-new/);
    things.assertIsAsBefore();
  }));

Deno.test("a bad --fix is refused before any request", () =>
  withServer(crud({ schema: named() }), async ({ api, folder, source, file, specform }) => {
    const unserved = await specform("test", source, "--fix", file);
    assert.deepEqual([unserved.code, /--fix needs --server-url/.test(unserved.stderr)], [2, true]);
    const document = Deno.readTextFileSync(source);
    for (const path of [source, folder, join(source, "fix.yaml")]) {
      const { code, stderr } = await specform("test", source, "--server-url", api.url, "--fix", path);
      assert.deepEqual([code, stderr.includes(path), /\n\s+at /.test(stderr)], [1, true, false], stderr);
    }
    assert.deepEqual([api.requests, Deno.readTextFileSync(source)], [[], document]);
  }));
