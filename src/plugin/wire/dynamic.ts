/** Values in and out of the protocol's `DynamicValue`. */
import { type Json, tryParseJson } from "../../base/json.ts";
import type { Type } from "../../model/attribute.ts";
import type { Outcome } from "../../model/contract.ts";
import { InputError } from "../../model/diagnostic.ts";
import { pathText, type Value } from "../../model/value.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";

/** Parses JSON bytes with exact numbers. Its error quotes none of them, since they may hold secrets. */
export function readJson(bytes: Uint8Array): Json {
  const json = tryParseJson(new TextDecoder().decode(bytes));
  if (json === undefined) throw new InputError("Terraform sent a value that is not valid JSON.");
  return json;
}

/** The value in either encoding; null when there is none. */
export function fromWire(type: Type, dynamic: { msgpack: Uint8Array; json: Uint8Array } | undefined): Value {
  if (dynamic?.msgpack.length) return decode(type, dynamic.msgpack);
  if (!dynamic?.json.length) return null;
  // The round trip holds JSON to the type, and fills in the attributes that it leaves out.
  const { bytes, misfits } = encode(type, readJson(dynamic.json));
  if (misfits.length === 0) return decode(type, bytes);
  const [{ expected, path }] = misfits;
  throw new InputError(`Terraform sent no ${expected} for ${pathText(path) || "the value"}.`);
}

/**
 * Encodes the state of a result. A part that does not fit `type` is sent as null and adds an error, so that Terraform
 * still records the rest of an object that now exists. `whole` is what that error calls the value itself.
 */
export function toWire(
  type: Type,
  result: Outcome & { state: Value },
  whole = "the state",
): Outcome & { state: { msgpack: Uint8Array } } {
  const { bytes, misfits } = encode(type, result.state);
  const errors = misfits.map(({ path, expected }) => ({
    severity: "error" as const,
    summary: "The provider produced a value of the wrong type",
    detail: `The schema expects ${pathText(path) || whole} to be of type ${expected}.`,
    path,
  }));
  return { state: { msgpack: bytes }, diagnostics: [...result.diagnostics, ...errors] };
}
