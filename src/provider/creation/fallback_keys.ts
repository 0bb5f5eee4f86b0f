/** The last candidates for a key that no field is known to hold: the values that could be one by their names. Pure. */
import { type Attribute, attributeAt } from "../../model/attribute.ts";
import { isAnyIdentifier } from "../../model/identifier.ts";
import type { Key, Resource } from "../../model/model.ts";
import { holdsSecret, soundsSecret } from "../../model/secret.ts";
import { member, type Value } from "../../model/value.ts";
import { squashed } from "../steps/own_key.ts";
import type { Candidate, Search } from "./candidates.ts";
import { keyText } from "./create_response.ts";

/** The endings of the squashed names of fields that APIs find objects by. */
const ADDRESSING_NAME = /(id|name|slug|key|code|number|nbr|handle|login|email|address|type)$/;

/** One word that is no number. */
const SIMPLE_NAME = /^[a-z][\w.@-]{0,199}$/i;

/** A candidate is sent in a URL, which servers log. */
function canBeShown(attribute: Attribute): boolean {
  return !holdsSecret(attribute) && !attribute.sensitive && !soundsSecret(attribute.name) && !attribute.setting;
}

/** The string that is the whole body of a create, as in `POST /teams/a/providers "github"`, for a key such as `alias`. */
function sentName({ create: [{ body }], type }: Resource, own: Key, state: Value): Candidate[] {
  // The text of a note may be `1` too, and the note with that id is another.
  if (body?.attribute === undefined || body.mapping.kind !== "string" || isAnyIdentifier(own.name)) return [];
  const attribute = attributeAt(type, [body.attribute]);
  const text = keyText(member(state, body.attribute));
  if (!attribute || !canBeShown(attribute) || text === undefined || !SIMPLE_NAME.test(text)) return [];
  return [{ texts: { [own.name]: text }, standing: "named" }];
}

/** What the new object in `state` has that could be its own key. A key that a read returns is in no other field. */
export function fallbackCandidates({ resource, keys }: Search, state: Value): Candidate[] {
  const [own] = keys;
  if (keys.length !== 1) return [];
  if (attributeAt(resource.type, own.path)?.readable) return sentName(resource, own, state);
  return resource.type.attributes.filter(canBeShown).flatMap(({ name }): Candidate[] => {
    // The keys of parents are those of other objects.
    if (!ADDRESSING_NAME.test(squashed(name)) || resource.keys.some((key) => key.name === name)) return [];
    const text = keyText(member(state, name));
    return text === undefined ? [] : [{ texts: { [own.name]: text }, standing: "guessed" }];
  });
}
