/** The model that one test serves. */
import type { Model, Resource, Step } from "../../model/model.ts";

/** The mock's objects are ready at once, so a poll that needs more calls than this would never end. */
const MOCK_POLL_LIMIT = 3;

/** `model` with only the resources in `typeNames` and the data sources that `config` names: a small schema. */
export function withOnlyResources(model: Model, typeNames: string[], config = ""): Model {
  const { name, version, provider, api, environment } = model;
  const resources = Object.fromEntries(typeNames.map((typeName) => [typeName, model.resources[typeName]]));
  const lists = Object.fromEntries(Object.entries(model.lists ?? {}).filter(([list]) => typeNames.includes(list)));
  const dataSources = Object.fromEntries(Object.entries(model.dataSources).filter(([data]) => config.includes(data)));
  return { name, version, provider, api, environment, resources, lists, dataSources };
}

/** `model` for use against a mock: it never waits, and takes no credentials or settings from the environment. */
export function forMock(model: Model): Model {
  const resources = Object.entries(model.resources).map(([name, resource]) => [name, withoutWaiting(resource)]);
  return { ...model, environment: {}, resources: Object.fromEntries(resources) };
}

function withoutWaiting(resource: Resource): Resource {
  return {
    ...resource,
    create: resource.create.map(withQuickPolling),
    read: resource.read.map(withQuickPolling),
    update: resource.update.map(withQuickPolling),
    delete: resource.delete.map(withQuickPolling),
  };
}

function withQuickPolling(step: Step): Step {
  if (!step.polling) return step;
  return { ...step, polling: { ...step.polling, delaySeconds: 0, intervalSeconds: 0, limitCount: MOCK_POLL_LIMIT } };
}
