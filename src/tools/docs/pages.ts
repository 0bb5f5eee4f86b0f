/** The pages of a provider: what each has to say, and the template that it gets by default. */
import type { FunctionSchema } from "../../model/contract.ts";
import { identityParts } from "../../model/identity.ts";
import type { Block, Model, Resource } from "../../model/model.ts";
import { sampledType } from "../sample/elements.ts";
import { ENTITY_TEMPLATE, FUNCTION_TEMPLATE, INDEX_TEMPLATE } from "./default_templates.ts";
import { Examples, importExamples } from "./examples.ts";
import { code, inline, paragraphs } from "./markdown.ts";
import type { Fields } from "./pipeline.ts";
import { schemaMarkdown, typeName } from "./schema.ts";

/** One page, before its template is filled in. */
export interface Page {
  /** Its path in `docs/`. */
  path: string;
  /** The name of the template that its whole kind shares, without `.md.tmpl`. */
  kind: string;
  template: string;
  fields: Fields;
  /** The folder of its examples, and those that are made for it, by file name. */
  folder: string;
  examples: Record<string, string>;
  /** The file name of its main example. */
  main: string;
}

/** How the pages of one kind of type are named. */
interface EntityKind {
  member: "resources" | "dataSources" | "ephemeralResources" | "actions" | "lists";
  /** Its folder in `docs/` and `examples/`. */
  folder: string;
  noun: string;
  /** What its block starts with in HCL. */
  keyword: string;
  /** The file name of its main example. */
  main: string;
}

const ENTITY_KINDS: EntityKind[] = [
  { member: "resources", folder: "resources", noun: "Resource", keyword: "resource", main: "resource.tf" },
  { member: "dataSources", folder: "data-sources", noun: "Data Source", keyword: "data", main: "data-source.tf" },
  {
    member: "ephemeralResources",
    folder: "ephemeral-resources",
    noun: "Ephemeral Resource",
    keyword: "ephemeral",
    main: "ephemeral-resource.tf",
  },
  { member: "actions", folder: "actions", noun: "Action", keyword: "action", main: "action.tf" },
  {
    member: "lists",
    folder: "list-resources",
    noun: "List Resource",
    keyword: "list",
    main: "list-resource.tfquery.hcl",
  },
];

/** The folders of pages. Each may have one template for all of its pages. */
export const PAGE_FOLDERS: readonly string[] = [...ENTITY_KINDS.map(({ folder }) => folder), "functions"];

function functionFields(name: string, { summary, parameters, return: result }: FunctionSchema): Fields {
  const signature = parameters.map(({ name, type }) => `${name} ${typeName(type).toLowerCase()}`).join(", ");
  const items = parameters.map(({ name, type, description = "" }) =>
    `1. ${code(name)} (${typeName(type)}) ${inline(description)}`.trimEnd()
  );
  return {
    Summary: inline(summary ?? ""),
    FunctionSignatureMarkdown: `\`\`\`text\n${name}(${signature}) ${typeName(result).toLowerCase()}\n\`\`\``,
    FunctionArgumentsMarkdown: items.join("\n") || "It takes no arguments.",
    HasVariadic: false,
    FunctionVariadicArgumentMarkdown: "",
  };
}

function sorted<T>(record: Record<string, T> = {}): [string, T][] {
  return Object.entries(record).sort(([a], [b]) => a < b ? -1 : 1);
}

/** The fields that every page has. */
function commonFields(model: Model, name: string, noun: string, description = ""): Fields {
  const providerName = `terraform-provider-${model.name}`;
  return {
    Name: name,
    Type: noun,
    Description: paragraphs(description) || `${name} ${noun}`,
    ProviderName: providerName,
    ProviderShortName: model.name,
    RenderedProviderName: providerName,
  };
}

function indexPage(model: Model, address: string, examples: Examples): Page {
  return {
    path: "index.md",
    kind: "index",
    template: INDEX_TEMPLATE,
    fields: {
      ...commonFields(model, model.name, "Provider", model.provider.description),
      SchemaMarkdown: schemaMarkdown(model.provider.type, { environment: model.environment }),
    },
    folder: "examples/provider",
    examples: { "provider.tf": examples.provider(address) },
    main: "provider.tf",
  };
}

function identityMarkdown(resource: Resource): string {
  const attributes = identityParts(resource);
  if (attributes.length === 0) return "";
  return schemaMarkdown({ kind: "object", attributes }, { heading: "### Identity Schema" });
}

function entityPage(model: Model, kind: EntityKind, name: string, block: Block, examples: Examples): Page {
  const resource = kind.member === "resources" ? model.resources[name] : undefined;
  const prefix = `${model.name}_`;
  const shortName = name.startsWith(prefix) ? name.slice(prefix.length) : name;
  return {
    path: `${kind.folder}/${shortName}.md`,
    kind: kind.folder,
    template: ENTITY_TEMPLATE,
    fields: {
      ...commonFields(model, name, kind.noun, block.description),
      SchemaMarkdown: schemaMarkdown(block.type),
      IdentitySchemaMarkdown: resource ? identityMarkdown(resource) : "",
    },
    folder: `examples/${kind.folder}/${name}`,
    examples: {
      [kind.main]: examples.block(kind.keyword, name, sampledType(block)),
      ...resource && importExamples(name, resource),
    },
    main: kind.main,
  };
}

function functionPage(model: Model, name: string, signature: FunctionSchema, examples: Examples): Page {
  return {
    path: `functions/${name}.md`,
    kind: "functions",
    template: FUNCTION_TEMPLATE,
    fields: { ...commonFields(model, name, "function", signature.description), ...functionFields(name, signature) },
    folder: `examples/functions/${name}`,
    examples: { "function.tf": examples.call(name, signature) },
    main: "function.tf",
  };
}

/** Every page, the index first. `address` is the provider's source address. */
export function pagesOf(model: Model, functions: Record<string, FunctionSchema> | undefined, address: string): Page[] {
  const examples = new Examples(model);
  const pages = [indexPage(model, address, examples)];
  for (const kind of ENTITY_KINDS) {
    for (const [name, block] of sorted<Block>(model[kind.member])) {
      pages.push(entityPage(model, kind, name, block, examples));
    }
  }
  for (const [name, signature] of sorted(functions)) pages.push(functionPage(model, name, signature, examples));
  return pages;
}
