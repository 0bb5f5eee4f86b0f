/** Keeps secrets out of a test's report, which often ends in the log of a CI job. */
import type { Json } from "../../base/json.ts";
import { someAttribute } from "../../model/attribute.ts";
import type { Model } from "../../model/model.ts";
import { soundsSecret } from "../../model/secret.ts";
import { RequestSecrets, type Subject } from "../../provider/request_secrets.ts";
import { bodyOf, type Entry } from "./journal.ts";
import { type Given, givenFor, literalsOf } from "./scenario/given.ts";
import type { Exchange, Symptom } from "./symptom.ts";
import type { StageResult, Verdict } from "./verdict.ts";

/** `name = "text"` in HCL. The name may be quoted, as the key of a map is. */
const ASSIGNED_TEXT = /([\w-]+)"?\s*[=:]\s*"((?:[^"\\\n]|\\.)+)"/g;

/** The texts that an owner's `config` assigns to secrets. An invalid one is quoted before the provider has seen any. */
function secretsInConfig(model: Model, config: string): string[] {
  const types = Object.values(model.resources).map(({ type }) => type);
  const isSecret = (name: string): boolean =>
    soundsSecret(name) || types.some((type) => someAttribute(type, (one) => one.name === name && one.secret));
  const assignments = [...config.matchAll(ASSIGNED_TEXT)];
  return assignments.filter(([, name]) => isSecret(name)).map(([, , text]) => text);
}

/** The secrets in what is given, in every configuration and state that `entries` have had, and in their responses. */
export function secretsOfTest(model: Model, given: Given, entries: Entry[]): RequestSecrets {
  const subjects = Object.entries(model.resources).map(([typeName, { type, create, read, update }]): Subject => {
    const { set, fill } = givenFor(given, typeName);
    const wished = [...Object.entries(set), ...Object.entries(fill)]
      .flatMap(([name, wish]) => literalsOf(wish).map((value) => ({ [name]: value })));
    const own = entries.filter((entry) => entry.typeName === typeName);
    const seen = own.flatMap(({ config, state }) => [config, state]);
    return { type, steps: [...create, ...read, ...update], values: [...wished, ...seen] };
  });
  const written = [...given.types.values()].flatMap(({ config = "" }) => secretsInConfig(model, config));
  const bodies = entries.flatMap(({ calls }) => calls).map(({ response }) => bodyOf(response) ?? null);
  const responses: Subject = { type: { kind: "object", attributes: [] }, values: bodies };
  return new RequestSecrets([...subjects, responses], () => [...given.secrets, ...written]);
}

/** `verdict` without any of `secrets`. */
export function masked(verdict: Verdict, secrets: RequestSecrets[]): Verdict {
  const masks = secrets.map((some) => some.masks());
  const text = (shown: string): string => masks.reduce((rest, some) => some.text(rest), shown);
  const json = <Value extends Json | undefined>(value: Value): Value =>
    value === undefined ? value : masks.reduce<Json>((rest, some) => some.json(rest), value) as Value;
  const exchange = ({ parameters, request, location, response, ...rest }: Exchange): Exchange => ({
    ...rest,
    parameters: json(parameters),
    request: json(request),
    location: json(location),
    response: json(response),
  });
  // The symptoms of one failure share their exchanges, which may be large.
  const maskedLists = new Map<Exchange[], Exchange[]>();
  const exchangeList = (list: Exchange[]): Exchange[] => {
    if (!maskedLists.has(list)) maskedLists.set(list, list.map(exchange));
    return maskedLists.get(list) ?? [];
  };
  const symptom = ({ sent, shown, exchanges, ...rest }: Symptom): Symptom => (
    { ...rest, sent: json(sent), shown: json(shown), exchanges: exchangeList(exchanges) }
  );
  const stage = ({ message, unproved, symptoms, exchanges, ...rest }: StageResult): StageResult => ({
    ...rest,
    message: message && text(message),
    unproved: unproved && Object.fromEntries(Object.entries(unproved).map(([name, reason]) => [name, text(reason)])),
    symptoms: symptoms?.map(symptom),
    exchanges: exchanges?.map(exchange),
  });
  return {
    ...verdict,
    stages: verdict.stages.map(stage),
    config: text(verdict.config),
    leftovers: verdict.leftovers.map((left) => ({ ...left, object: text(left.object) })),
  };
}
