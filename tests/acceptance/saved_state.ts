/** State files written by hand. */
import { type Node, providerAddress } from "../harness/mod.ts";

/** One saved instance. `private` is written as JSON. */
export interface Saved {
  attributes: Node;
  private?: Node;
  version?: number;
  provider?: string;
}

/** A state file with these instances, by address. */
export function savedState(instances: Record<string, Saved>): Node {
  const resources = Object.entries(instances).map(([address, saved]) => ({
    mode: "managed",
    type: address.split(".")[0],
    name: address.split(".")[1],
    provider: `provider["${saved.provider ?? providerAddress("test")}"]`,
    instances: [{
      schema_version: saved.version ?? 0,
      attributes: saved.attributes,
      sensitive_attributes: [],
      ...saved.private && { private: btoa(JSON.stringify(saved.private)) },
    }],
  }));
  return { version: 4, terraform_version: "1.5.7", serial: 1, lineage: "test", outputs: {}, resources };
}
