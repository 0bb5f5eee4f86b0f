/** XML may call a secret something else than its property. */
import { soundsSecret } from "../../model/secret.ts";
import type { XmlBodies } from "../../model/xml.ts";
import { splitName } from "./parse.ts";

/** The names in XML of the properties that are among `fields`, or that sound secret. */
export function secretXmlNames({ schemas }: XmlBodies, fields: readonly string[]): string[] {
  const secretWires = new Set(fields.map((field) => field.toLowerCase()));
  const properties = schemas.flatMap(({ properties = [] }) => properties);
  const secrets = properties.filter(({ wire }) => soundsSecret(wire) || secretWires.has(wire.toLowerCase()));
  return secrets.flatMap(({ schema }) => {
    const { name, items } = schemas[schema];
    const names = [name, items === undefined ? undefined : schemas[items].name];
    return names.flatMap((one) => one === undefined ? [] : splitName(one).local);
  });
}
