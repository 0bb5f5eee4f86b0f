/** Error bodies: those that name a field, and those too deep to read. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  crud,
  integer,
  map,
  object,
  type StepResult,
  string,
} from "../../harness/mod.ts";

const rules = array(object({ listenPort: integer }));
const schema = object({
  "name!": string,
  displayName: string,
  password: string,
  rules,
  ruleSet: { ...rules, format: "set" },
  labels: map(string),
});

/** By a thing's name: the body that refuses it, what the error says, and the attribute that it names. */
const REFUSALS = {
  fastapi: [
    { detail: [{ type: "missing", loc: ["body", "displayName"], msg: "Field required" }] },
    "422: displayName: Field required",
    "display_name",
  ],
  django: [{ rules: [{}, { listenPort: ["Too low."] }] }, "422: rules[1].listenPort: Too low.", "rules[1].listen_port"],
  secret: [{ password: ["CANARY-1 is too common."] }, "422: password: (sensitive) is too common.", "password"],
  jsonapi: [
    { errors: [{ detail: "Too low.", source: { pointer: "/ruleSet/0/listenPort" } }] },
    "422: ruleSet[0].listenPort: Too low.",
    "rule_set[0].listen_port",
  ],
  problem: [
    { title: "Not valid", "invalid-params": [{ name: "labels.team", reason: "is unknown" }] },
    "422: Not valid; labels.team: is unknown",
    'labels["team"]',
  ],
  google: [
    { error: { message: "Bad", details: [{ fieldViolations: [{ field: "thing.display_name", description: "No" }] }] } },
    "422: Bad; thing.display_name: No",
    "display_name",
  ],
  aspnet: [
    { errors: { DisplayName: ["No"], "Rules[0].ListenPort": ["Low"] } },
    "422: DisplayName: No; Rules[0].ListenPort: Low",
    "display_name, rules[0].listen_port",
  ],
  undocumented: [{ errors: { region: ["is required"] } }, "422: region: is required", undefined],
};

const block = (label: string, name = label) => `
resource "test_thing" "${label}" {
  name = "${name}"
  display_name = "d"
  password = "CANARY-1"
  rules = [{ listen_port = 1 }, { listen_port = 2 }]
  rule_set = [{ listen_port = 3 }]
  labels = { team = "a" }
}`;

/** Checks that the error of each label is that of the refusal of its name, and shows the attribute's own line. */
const pointsAt = (names: Record<string, string>) => ({ run, log }: StepResult) => {
  const lines = run.stdout.split("\n").filter((line) => line.includes('"diagnostic":'));
  const diagnostics = lines.map((line) => JSON.parse(line).diagnostic);
  for (const [label, name] of Object.entries(names)) {
    const [, message, attributes] = REFUSALS[name];
    const { detail, snippet } = diagnostics.find(({ address }) => address === `test_thing.${label}`);
    assert.ok(detail.includes(`answered ${message}\n`), detail);
    assert.equal(/The API objects to the attributes? (.*)\.$/m.exec(detail)?.[1], attributes);
    assert.equal(/\w+/.exec(snippet.code)?.[0], attributes?.match(/\w+/)[0] ?? "resource", label);
    assert.doesNotMatch(detail + log, /CANARY/);
  }
};

acceptance("a field error names its field, and points at the attribute", (api) => {
  const held = collection(api);
  api.on("*", ({ json }, next) => json?.name in REFUSALS ? { status: 422, json: REFUSALS[json.name][0] } : next());
  const names = Object.keys(REFUSALS);
  return {
    document: crud({ schema }),
    steps: [
      {
        config: [...names, "fine"].map((name) => block(name)).join(""),
        error: /Could not create/,
        check: pointsAt(Object.fromEntries(names.map((name) => [name, name]))),
      },
      { config: block("fine", "django"), error: /Could not update/, check: pointsAt({ fine: "django" }) },
    ],
    destroy: { before: () => assert.deepEqual([...held.values()].map(({ name }) => name), ["fine"]) },
  };
});

acceptance("a body that is nested 20,000 deep gives a plain message", (api) => {
  const held = collection(api);
  const DEPTH = 20_000;
  const deep = (leaf: string) => '{"error":'.repeat(DEPTH) + leaf + "}".repeat(DEPTH);
  const headers = { "content-type": "application/json" };
  const layers = (count: number) => {
    const inner = count === 0 ? '"CANARY"' : JSON.stringify(layers(count - 1));
    return '{"error":'.repeat(500) + (count === 0 ? `{"token":${inner}}` : inner) + "}".repeat(500);
  };
  const bodies = {
    objects: deep('"x"'),
    arrays: "[".repeat(DEPTH) + "1e400" + "]".repeat(DEPTH),
    embedded: JSON.stringify({ message: "embedded", body: deep('{"token":"CANARY"}') }),
    layered: layers(5),
    secret: '{"a":'.repeat(500) + JSON.stringify('{"token":'.repeat(500) + "1" + "}".repeat(500)) + "}".repeat(500),
  };
  api.on(
    "POST /things",
    ({ json }, next) => json.name in bodies ? { status: 400, headers, body: bodies[json.name] } : next(),
  );
  const tooDeep = "JSON, nested deeper than the limit of 512 levels";
  const check = ({ run, log }: StepResult) => {
    assert.doesNotMatch(run.stdout + run.stderr + log, /call stack|RangeError|CANARY/);
    assert.ok(log.includes(tooDeep));
  };
  const config = (...names: string[]) =>
    names.map((name) => `resource "test_thing" "${name}" { name = "${name}" }`).join("\n");
  return {
    document: crud({ schema }),
    steps: [
      {
        config: config("fine", ...Object.keys(bodies)),
        error: [new RegExp(`400: \\(\\d+ characters of ${tooDeep}\\)`), /400: embedded/],
        check,
      },
      {
        before: () => api.on("GET", { headers, body: `{"id":"1","name":"fine","more":${deep("1")}}` }, { times: 1 }),
        config: config("fine"),
        error: new RegExp(`Could not read.*too deep to be read.*200: .*${tooDeep}`),
        state: { "test_thing.fine": { id: "1" } },
        check,
      },
      {
        name: "a new object is not lost",
        before: () =>
          api.on(
            "POST /things",
            async (_, next) => ({ headers, body: `{"more":${deep("1")},"id":"${(await next()).json.id}"}` }),
          ),
        config: config("fine", "second"),
        error: /Could not create.*too deep to be read.*tainted/,
        state: { "test_thing.second": { id: "2" } },
        check,
      },
    ],
    destroy: { check: () => assert.equal(held.size, 0) },
  };
});
