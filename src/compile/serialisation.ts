/** How the parameters and bodies of one step are written. */
import type { Serialisation } from "../model/serialisation.ts";
import type { Context } from "./context.ts";
import { type Exchange, outputsOf } from "./exchange.ts";

/** The forms of the operation behind `exchange`. */
export function serialisationOf(_context: Context, exchange: Exchange): Serialisation {
  return {
    parameters: exchange.parameters.map((parameter) => ({
      name: parameter.wire,
      in: parameter.in,
      setting: parameter.dropped ? parameter.global : undefined,
    })),
    mediaType: exchange.request?.mediaType,
    accept: outputsOf(exchange)[0]?.mediaType,
  };
}
