/** The last candidates for a key that no field is known to hold: the values that could be one by their names. Pure. */
import { attributeAt } from "../../model/attribute.ts";
import { holdsSecret, soundsSecret } from "../../model/secret.ts";
import { member, type Value } from "../../model/value.ts";
import { squashed } from "../steps/own_key.ts";
import type { Candidate, Search } from "./candidates.ts";
import { keyText } from "./create_response.ts";

/** The endings of the squashed names of fields that APIs find objects by. */
const ADDRESSING_NAME = /(id|name|slug|key|code|number|nbr|handle|login|email|address|type)$/;

/** The attributes of the new object in `state` as candidates for its own key, when no read returns that. */
export function fallbackCandidates({ resource, keys }: Search, state: Value): Candidate[] {
  const [own] = keys;
  if (keys.length !== 1 || attributeAt(resource.type, own.path)?.readable) return [];
  return resource.type.attributes.flatMap((attribute): Candidate[] => {
    const { name } = attribute;
    // A candidate is sent in a URL, which servers log. The keys of parents are those of other objects.
    if (holdsSecret(attribute) || attribute.sensitive || soundsSecret(name) || attribute.setting) return [];
    if (!ADDRESSING_NAME.test(squashed(name)) || resource.keys.some((key) => key.name === name)) return [];
    const text = keyText(member(state, name));
    return text === undefined ? [] : [{ texts: { [own.name]: text }, standing: "guessed" }];
  });
}
