/** Makes custom code ready for `createProvider`, which therefore imports none of this folder. */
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

/** What serves `extension`. A hand-written type takes the place of a compiled one of the same name. */
export function prepare(extension: Extension): Custom {
  const { resources, dataSources, functions = {}, ...rest } = extension;
  return {
    ...rest,
    extend: (model) =>
      !Object.keys({ ...resources, ...dataSources }).length ? model : ({
        ...model,
        resources: joined(model.resources, mapped(resources, resourceOf)),
        dataSources: joined(model.dataSources, mapped(dataSources, dataSourceOf)),
      }),
    wrap: handlingClient,
    signatures: mapped(functions, (_, custom) => signatureOf(custom)),
    callFunction: ({ name, args }) => runFunction(name, functions[name], args),
  };
}
