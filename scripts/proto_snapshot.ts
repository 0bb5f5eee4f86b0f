/** Saves the service descriptors as the flat list of objects that `src/plugin/services.ts` joins up. */
import { Health } from "../proto/gen/health_pb.ts";
import { GRPCController, GRPCStdio } from "../proto/gen/plugin_pb.ts";
import { Provider } from "../proto/gen/tfplugin6_pb.ts";

/** What only code generators and JSON need. */
const UNUSED = [
  "proto",
  "dependencies",
  "messages",
  "enums",
  "extensions",
  "services",
  "nestedMessages",
  "nestedEnums",
  "nestedExtensions",
  "jsonName",
  "deprecated",
];

/** The text of `proto/gen/snapshot.ts`. */
export function snapshotModule(): string {
  const indexes = new Map<object, number>([[{ Provider, Health, GRPCController, GRPCStdio }, 0]]);
  const flat = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!indexes.has(value)) indexes.set(value, indexes.size);
    return `#${indexes.get(value)}`;
  };
  const objects: unknown[] = [];
  for (const [object] of indexes) {
    const entries = Object.entries(object).filter(([key, value]) =>
      !("kind" in object && UNUSED.includes(key)) && typeof value !== "function"
    );
    objects.push(
      Array.isArray(object) ? object.map(flat) : Object.fromEntries(entries.map(([key, value]) => [key, flat(value)])),
    );
  }
  return `// Written by deno task proto.\nexport const SNAPSHOT: string = '${JSON.stringify(objects)}';\n`;
}
