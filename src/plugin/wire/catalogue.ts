/** The two responses that list every type's schema. They can be encoded once, when a model is stored. */
import { create, type DescMessage, type MessageInitShape, toBinary, type UnknownField } from "@bufbuild/protobuf";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import type {
  GetProviderSchema_ResponseSchema,
  GetResourceIdentitySchemas_ResponseSchema,
} from "../../../proto/gen/tfplugin6_pb.ts";
import type { EncodedSchemas, Identities, Schemas } from "../../model/contract.ts";
import { Provider } from "../services.ts";
import { encodedType, wireInputs, wireSchema, wireSchemas } from "./schema.ts";

/** The part of the response to GetProviderSchema that a model decides. */
export function blockSchemas(schemas: Schemas): MessageInitShape<typeof GetProviderSchema_ResponseSchema> {
  return {
    provider: wireSchema(schemas.provider),
    resourceSchemas: wireSchemas(schemas.resources, wireSchema),
    dataSourceSchemas: wireSchemas(schemas.dataSources, wireSchema),
    ephemeralResourceSchemas: wireSchemas(schemas.ephemeralResources ?? {}, wireSchema),
    listResourceSchemas: wireSchemas(schemas.lists ?? {}, wireInputs),
    actionSchemas: wireSchemas(schemas.actions ?? {}, (block) => ({ schema: wireInputs(block) })),
  };
}

/** The response to GetResourceIdentitySchemas. */
export function identitySchemas(
  schemas: Schemas,
  identities: Identities | undefined,
): MessageInitShape<typeof GetResourceIdentitySchemas_ResponseSchema> {
  const entries = Object.keys(schemas.resources).flatMap((typeName) => {
    const schema = identities?.schema(typeName);
    if (!schema) return [];
    const identityAttributes = schema.type.attributes.map(({ name, type, required, optional, description }) => (
      { name, type: encodedType(type), requiredForImport: required, optionalForImport: optional, description }
    ));
    return [[typeName, { version: BigInt(schema.version), identityAttributes }]];
  });
  return { identitySchemas: Object.fromEntries(entries) };
}

/** Both responses as bytes. */
export function encodeSchemas(schemas: Schemas, identities: Identities): EncodedSchemas {
  const bytes = <Desc extends DescMessage>(desc: Desc, init: MessageInitShape<Desc>): Uint8Array =>
    toBinary(desc, create(desc, init));
  const { getProviderSchema, getResourceIdentitySchemas } = Provider.method;
  return {
    blocks: bytes(getProviderSchema.output, blockSchemas(schemas)),
    identities: bytes(getResourceIdentitySchemas.output, identitySchemas(schemas, identities)),
  };
}

/** The fields of an encoded message, in the form in which Protobuf-ES writes them out without looking inside. */
export function verbatim(message: Uint8Array): { $unknown: UnknownField[] } {
  const reader = new BinaryReader(message);
  const $unknown: UnknownField[] = [];
  while (reader.pos < reader.len) {
    const [no, wireType] = reader.tag();
    $unknown.push({ no, wireType, data: reader.skip(wireType, no) });
  }
  return { $unknown };
}
