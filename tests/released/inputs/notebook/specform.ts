/** Custom code that uses every export of the first release, and every member of each. */
import {
  type ApiOptions,
  type ApiResponse,
  type AttributeContext,
  type AttributeSpec,
  type AttributeSpecs,
  type CustomDataSource,
  type CustomFunction,
  type CustomResource,
  type CustomType,
  type Default,
  defineDataSource,
  defineFunction,
  defineProvider,
  defineResource,
  type Extension,
  type HandlerContext,
  type HookContext,
  type HookRequest,
  type Json,
  type JsonObject,
  type Modifier,
  type ModifierContext,
  type ParameterSpec,
  type RequestHook,
  type ResponseHook,
  type TypeSpec,
  UNKNOWN,
  type Upgrader,
  type Validator,
  type Value,
  type ValueObject,
  type ValueOf,
  type Values,
} from "specform";

const titleOf = (config: ValueObject): Value => config.title;
const noDigits: Validator = ({ value, path }) => /\d/.test(String(value)) ? [`${path} has a digit.`] : undefined;
const fromTitle: Default = ({ config, path }: AttributeContext) =>
  titleOf(config) === UNKNOWN ? UNKNOWN : `${path}-${String(titleOf(config)).toLowerCase()}`;
const replaceToShrink: Modifier = ({ planned, configured, prior, state }: ModifierContext) => ({
  value: planned,
  replace: state !== null && typeof configured === "number" && typeof prior === "number" && configured < prior,
});
const caseless: CustomType = {
  equal: (a, b) => String(a).toLowerCase() === String(b).toLowerCase(),
  validate: (value) => String(value).includes("!") ? "A title may not shout." : undefined,
};
const renameRows: Upgrader = ({ rows, ...rest }: JsonObject) => Promise.resolve({ ...rest, lines: rows });

const beforeRequest: RequestHook = (request: HookRequest, { attempt, signal }: HookContext) => {
  signal.throwIfAborted();
  const body: string | Uint8Array | undefined = request.body;
  request.headers.set("x-hook", `${request.method} ${request.url.pathname} ${attempt} ${body ? "body" : "none"}`);
};
const stamp: RequestHook = ({ headers }, { settings }) => headers.set("x-stamp", `sealed ${settings.seal}`);
const afterResponse: ResponseHook = async (response, { request }) => {
  if (!request.url.pathname.startsWith("/pages") || !response.ok || response.status === 204) return;
  return Response.json({ ...await response.json(), servedBy: "hook" }, { status: response.status });
};

const words = { list: "string" } as const satisfies TypeSpec;
const text = { type: "string", required: true, description: "What it says." } as const satisfies AttributeSpec;
const attributes = {
  ref: { type: "string", computed: true },
  text,
  shelf: { type: "string", replace: true },
  pinned: { type: "bool", default: false },
  rank: { type: "number", optional: true, computed: true },
  born: { type: "string", computed: true, stable: true },
  lock: { type: "string", sensitive: true },
  words: { type: words },
  tags: { type: { set: "string" } },
  marks: { type: { map: "number" } },
  margin: { type: { object: { width: { type: "number", required: true } } } },
} as const satisfies AttributeSpecs;
type Note = Values<typeof attributes>;

async function readNote({ values, api, signal }: HandlerContext<typeof attributes>): Promise<Note | null> {
  signal.throwIfAborted();
  const ref: Json = values.ref;
  const options: ApiOptions = { params: { ref }, query: { full: true }, allow: [404], security: ["stamp"] };
  const { status, headers, body }: ApiResponse<Note> = await api<Note>("GET", "/notes/{ref}", options);
  return status === 404 || !headers.has("content-type") ? null : body;
}

const note: CustomResource<typeof attributes> = {
  description: "A note.",
  attributes,
  keys: ["ref"],
  version: 3,
  async create({ values, api, created }) {
    const { body } = await api<Note>("POST", "/notes", { body: values });
    created({ ref: body.ref });
    return body;
  },
  read: readNote,
  async update({ values, prior, api }) {
    const options = { params: { ref: prior.ref }, headers: { "x-was": prior.text }, body: values };
    return (await api<Note>("PUT", "/notes/{ref}", options)).body;
  },
  delete: ({ values: { ref }, api }) => api("DELETE", "/notes/{ref}", { params: { ref } }),
};

const echoed = { text, answer: { type: "string", computed: true } } as const;
const echo: CustomDataSource<typeof echoed> = {
  description: "Repeats a text.",
  attributes: echoed,
  read: ({ values, settings }) => ({ answer: `${values.text} ${typeof settings.server_url}` }),
};

const sentence = { name: "sentence", type: "string", description: "Some words." } as const satisfies ParameterSpec;
const split: CustomFunction<readonly [typeof sentence], typeof words> = {
  description: "The words of a sentence.",
  parameters: [sentence],
  returns: words,
  run: (given): ValueOf<typeof words> => given.split(" "),
};

const extension: Extension = {
  validators: { NoDigits: noDigits },
  modifiers: { ReplaceToShrink: replaceToShrink },
  defaults: { FromTitle: fromTitle },
  types: { Caseless: caseless },
  upgraders: { notebook_page: { 1: renameRows } },
  beforeRequest,
  afterResponse,
  auth: { stamp },
  resources: { notebook_note: defineResource(note) },
  dataSources: { notebook_echo: defineDataSource(echo) },
  functions: { split: defineFunction(split) },
};

export default defineProvider(extension);
