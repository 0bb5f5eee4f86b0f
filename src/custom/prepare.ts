/** Makes custom code ready for `createProvider`, which therefore imports none of this folder. */
import type { Model } from "../model/model.ts";
import type { Custom } from "../provider/provider.ts";
import { dataSourceOf, handlingClient, resourceOf } from "./entities.ts";
import type { Extension } from "./extension.ts";
import { runFunction, signatureOf } from "./functions.ts";

function mapped<From, To>(
  record: Record<string, From> = {},
  make: (name: string, from: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, from]) => [name, make(name, from)]));
}

/** Both records in one, without reading the entries of `compiled`, which may be decoded only on demand. */
function joined<T>(compiled: Record<string, T>, written: Record<string, T>): Record<string, T> {
  const { defineProperties, getOwnPropertyDescriptors } = Object;
  return defineProperties({}, { ...getOwnPropertyDescriptors(compiled), ...getOwnPropertyDescriptors(written) });
}

/** `model` with the hand-written types, each in place of a compiled one of the same name. */
function withHandwritten(model: Model, { resources, dataSources }: Extension): Model {
  const names = Object.keys({ ...resources, ...dataSources });
  // An unchanged model keeps the schemas that were encoded when it was stored.
  if (names.length === 0) return model;
  return {
    ...model,
    resources: joined(model.resources, mapped(resources, resourceOf)),
    dataSources: joined(model.dataSources, mapped(dataSources, dataSourceOf)),
  };
}

/** What serves `extension`. */
export function prepare(extension: Extension): Custom {
  const { resources, dataSources, functions = {}, ...callbacksAndHooks } = extension;
  return {
    ...callbacksAndHooks,
    extend: (model) => withHandwritten(model, { resources, dataSources }),
    wrap: handlingClient,
    signatures: mapped(functions, (_, custom) => signatureOf(custom)),
    callFunction: ({ name, args }) => runFunction(name, functions[name], args),
  };
}
