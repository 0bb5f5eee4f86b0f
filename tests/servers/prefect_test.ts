/** Prefect's own document against a real Prefect. */
import assert from "node:assert/strict";
import type { JsonObject } from "../../src/base/json.ts";
import { expectAttributes } from "../harness/mod.ts";
import { startPrefect } from "./prefect.ts";
import { type Client, serverTest, type Subject } from "./support/mod.ts";

/** How an object is read at `path`, and the PATCH that makes it drift. */
function servedBy(
  server: Client,
  path: (self: JsonObject) => string,
  drift: JsonObject,
): Pick<Subject, "read" | "drift"> {
  return { read: (self) => server.find(path(self)), drift: (self) => server.call("PATCH", path(self), drift) };
}

function work(server: Client): Subject[] {
  return [{
    address: "prefect_work_pool.a",
    ...servedBy(server, ({ name }) => `/work_pools/${name}`, { description: "Intruder" }),
    create: {
      config: { name: '"pool"', type: '"process"', description: '"First"', concurrency_limit: "4" },
      holds: { type: "process", description: "First", concurrency_limit: 4 },
    },
    update: { config: { description: '"Second"' }, holds: { description: "Second" } },
    remove: { config: { concurrency_limit: null }, holds: { concurrency_limit: null } },
    importId: ({ name }) => String(name),
  }, {
    address: "prefect_work_pool_queue.a",
    ...servedBy(server, ({ name }) => `/work_pools/pool/queues/${name}`, { description: "Intruder" }),
    create: {
      config: { work_pool_name: "prefect_work_pool.a.name", name: '"fast"', concurrency_limit: "2" },
      holds: { work_pool_name: "pool", concurrency_limit: 2 },
    },
    update: { config: { description: '"Second"' }, holds: { description: "Second" } },
    remove: { config: { concurrency_limit: null }, holds: { concurrency_limit: null } },
    importId: ({ name }) => JSON.stringify({ work_pool_name: "pool", name }),
  }, {
    address: "prefect_flow.a",
    ...servedBy(server, ({ id }) => `/flows/${id}`, { tags: ["intruder"] }),
    create: { config: { name: '"etl"', tags: '["a"]' }, holds: { name: "etl", tags: ["a"] } },
    update: { config: { tags: '["a", "b"]' }, holds: { tags: ["a", "b"] } },
    remove: "Its tags are all that an update takes, and drift needs them. The next flow loses its own.",
  }, {
    address: "prefect_flow.b",
    read: ({ id }) => server.find(`/flows/${id}`),
    create: { config: { name: '"load"', tags: '["a"]' }, holds: { name: "load", tags: ["a"] } },
    update: { config: { tags: '["b"]' }, holds: { tags: ["b"] } },
    remove: { config: { tags: null }, holds: { tags: [] } },
    drift: "Nothing that can change is configured by then.",
  }, {
    address: "prefect_deployment.a",
    // Only a value inside a variant drifts here.
    ...servedBy(server, ({ id }) => `/deployments/${id}`, { schedules: [{ schedule: { interval: 60 } }] }),
    create: {
      config: {
        name: '"daily"',
        flow_id: "prefect_flow.a.id",
        work_pool_name: "prefect_work_pool.a.name",
        work_queue_name: "prefect_work_pool_queue.a.name",
        description: '"First"',
        parameters: '{ region = "north" }',
        schedules: '[{ schedule = { cron_schedule = { cron = "0 3 * * *" } } }]',
      },
      holds: (_, all) => ({
        "flow_id": all["prefect_flow.a"].id,
        "work_queue_name": "fast",
        "description": "First",
        "parameters": { region: "north" },
        "schedules.length": 1,
        "schedules.0.schedule.cron": "0 3 * * *",
      }),
    },
    update: {
      config: { schedules: "[{ schedule = { interval_schedule = { interval = 3600 } } }]" },
      holds: { "schedules.0.schedule.cron": undefined, "schedules.0.schedule.interval": 3600 },
    },
    remove: { config: { description: null }, holds: { description: null } },
  }];
}

function automation(server: Client): Subject {
  const trigger = (threshold: number) =>
    `{ event_trigger = { posture = "Reactive", expect = ["prefect.flow-run.Failed"], threshold = ${threshold}, within = 60 } }`;
  return {
    address: "prefect_automation.a",
    read: ({ id }) => server.find(`/automations/${id}`),
    create: {
      config: { name: '"watch"', description: '"First"', trigger: trigger(1), actions: "[{ do_nothing = {} }]" },
      holds: { "description": "First", "trigger.threshold": 1, "trigger.within": 60, "actions.0.type": "do-nothing" },
    },
    update: {
      config: { trigger: trigger(3), actions: "[{ cancel_flow_run = {} }]" },
      holds: { "trigger.threshold": 3, "actions.0.type": "cancel-flow-run" },
    },
    remove: { config: { description: null }, holds: { description: "" } },
    drift: async ({ id }) => {
      const { name, trigger, actions } = await server.call("GET", `/automations/${id}`);
      await server.call("PUT", `/automations/${id}`, {
        name,
        actions,
        trigger: { ...trigger as JsonObject, threshold: 9 },
      });
    },
  };
}

function settings(server: Client, block: JsonObject): Subject[] {
  return [{
    address: "prefect_variable.a",
    ...servedBy(server, ({ id }) => `/variables/${id}`, { value: "intruder" }),
    create: { config: { name: '"colour"', value: '"red"', tags: '["a"]' }, holds: { value: "red", tags: ["a"] } },
    update: { config: { value: "jsonencode({ shades = [1, 2] })" }, holds: { value: { shades: [1, 2] } } },
    remove: { config: { tags: null }, holds: { tags: [] } },
  }, {
    address: "prefect_global_concurrency_limit.a",
    ...servedBy(server, ({ id }) => `/v2/concurrency_limits/${id}`, { limit: 99 }),
    create: {
      config: { name: '"database"', limit: "5", slot_decay_per_second: "0.5" },
      holds: { limit: 5, slot_decay_per_second: 0.5 },
    },
    update: { config: { limit: "8" }, holds: { limit: 8 } },
    remove: { config: { slot_decay_per_second: null }, holds: { slot_decay_per_second: 0 } },
  }, {
    address: "prefect_block_document.a",
    ...servedBy(server, ({ id }) => `/block_documents/${id}`, { data: { host: "intruder" } }),
    create: {
      config: {
        name: '"warehouse"',
        block_type_id: `"${block.block_type_id}"`,
        block_schema_id: `"${block.id}"`,
        data: '{ host = "one", schema = "public" }',
      },
      holds: { name: "warehouse", data: { host: "one", schema: "public" } },
    },
    update: {
      config: { data: '{ host = "two", schema = "public" }' },
      holds: { "data": { host: "two", schema: "public" } },
    },
    remove: { config: { data: '{ host = "two" }' }, holds: { data: { host: "two" } } },
  }];
}

/** The schema of a new type of block. */
async function registerBlock(server: Client): Promise<JsonObject> {
  const type = await server.call("POST", "/block_types/", { name: "Database", slug: "database" });
  const fields = { type: "object", properties: { host: { type: "string" }, schema: { type: "string" } } };
  return await server.call("POST", "/block_schemas/", { block_type_id: type.id, fields });
}

serverTest("Prefect's resources live and die on a real server", startPrefect, async (server, proxyUrl) => {
  const bystander = await server.call("POST", "/variables/", { name: "other", value: "red" });
  return {
    name: "prefect",
    document: `${server.url}/api/openapi.json`,
    maxActions: 2,
    provider: `server_url = "${proxyUrl}/api"`,
    // On SQLite, Prefect answers 503 to some parallel writes, and a create is not safe to repeat.
    env: { TF_CLI_ARGS_apply: "-parallelism=1" },
    harmless: ({ path }) => path.endsWith("/filter"),
    subjects: [...work(server), automation(server), ...settings(server, await registerBlock(server))],
    example: async ({ state }) => {
      assert.equal(state.resources["data.prefect_flow.report"].id, state.resources["prefect_flow.report"].id);
      const deployment = await server.call("GET", "/deployments/name/report/nightly");
      expectAttributes("The deployment", deployment, {
        "work_pool_name": "batch",
        "schedules.0.schedule.cron": "0 3 * * *",
      });
      assert.equal((await server.call("GET", "/variables/name/recipient")).value, "finance");
    },
    atEnd: async () => assert.deepEqual(await server.call("POST", "/variables/filter", {}), [bystander]),
  };
});
