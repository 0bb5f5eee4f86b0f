/** Changes that somebody makes behind Terraform's back. */
import type { Dice } from "./dice.ts";
import { honours } from "./oracle.ts";
import { variantOf } from "./store.ts";
import { isSecret, type Node } from "./world.ts";

/** Ways to change, on the server, one value that `config` sets and that responses show. */
function changes(node: Node, config, json, set: (value) => void): (() => void)[] {
  if (config === null || json === undefined) return [];
  switch (node.kind) {
    case "union":
      return changes(variantOf(node, json), config[json.side], json, set);
    case "map":
      return Object.keys(config).flatMap((key) => [
        () => delete json[key],
        ...changes(node.item!, config[key], json[key], (value) => json[key] = value),
      ]);
    case "list":
    case "set":
      // Where the server reorders, only the elements that are alone in fitting their configuration are told apart.
      return config.flatMap((item) => {
        const fitting = [...json.keys()].filter((index) => honours(node.item!, item, json[index]));
        const [index] = fitting;
        const inner = fitting.length === 1
          ? changes(node.item!, item, json[index], (value) => json[index] = value)
          : [];
        return [() => json.splice(index, 1), ...inner];
      });
    case "object":
      // The other value of a filled boolean is the server's default, whose removal nobody could confirm.
      return node.fields.filter(({ role, node }) => !isSecret(role) && !(role === "filled" && node.kind === "boolean"))
        .flatMap(({ name, node }) => changes(node, config[name], json[name], (value) => json[name] = value));
    default:
      return [
        () => set({ string: "drift", number: 42, boolean: !json, time: "1999-01-01T00:00:00Z", json: 42 }[node.kind]),
      ];
  }
}

/** Changes one configured value of `json`. Gives false when there is none. */
export function drift(dice: Dice, root: Node, config, json): boolean {
  const possible = changes(root, config, json, () => {});
  if (possible.length) dice.pick(possible)();
  return possible.length > 0;
}
