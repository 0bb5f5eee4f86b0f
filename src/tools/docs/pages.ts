/** The pages of a provider: what each has to say, and the template that it gets by default. */
import type { FunctionSchema } from "../../model/contract.ts";
import { identityParts } from "../../model/identity.ts";
import type { Block, Model } from "../../model/model.ts";
import { Examples, importExamples } from "./examples.ts";
import { code, inline, paragraphs } from "./markdown.ts";
import { schemaMarkdown, typeName } from "./schema.ts";
import type { Fields } from "./template.ts";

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

const KINDS = [
  ["resources", "resources", "Resource", "resource", "resource.tf"],
  ["dataSources", "data-sources", "Data Source", "data", "data-source.tf"],
  ["ephemeralResources", "ephemeral-resources", "Ephemeral Resource", "ephemeral", "ephemeral-resource.tf"],
  ["actions", "actions", "Action", "action", "action.tf"],
  ["lists", "list-resources", "List Resource", "list", "list-resource.tfquery.hcl"],
] as const;

function template(title: string, heading: string, rest: string): string {
  return `---
page_title: "${title}"
subcategory: ""
description: |-
{{ .Description | plainmarkdown | trimspace | prefixlines "  " }}
---

# ${heading}

{{ .Description }}

## Example Usage

{{ tffile .ExampleFile }}

${rest}
`;
}

const TITLE = "{{.Name}} {{.Type}} - {{.ProviderName}}";
const INDEX = template("{{.ProviderShortName}} Provider", "{{.ProviderShortName}} Provider", "{{ .SchemaMarkdown }}");
const FUNCTION = template(
  TITLE,
  "function: {{.Name}}",
  "## Signature\n\n{{ .FunctionSignatureMarkdown }}\n\n## Arguments\n\n{{ .FunctionArgumentsMarkdown }}",
);
const ENTITY = template(
  TITLE,
  "{{.Name}} ({{.Type}})",
  `{{ .SchemaMarkdown }}
{{- if .HasImport }}

## Import

With the \`terraform import\` command:

{{ codefile "shell" .ImportFile }}
{{- end }}
{{- if .HasImportIDConfig }}

With an \`import\` block, in Terraform 1.5 and later:

{{ tffile .ImportIDConfigFile }}
{{- end }}
{{- if .HasImportIdentityConfig }}

By identity, in Terraform 1.12 and later:

{{ tffile .ImportIdentityConfigFile }}

{{ .IdentitySchemaMarkdown }}
{{- end }}`,
);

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

/** Every page, the index first. `address` is the provider's source address. */
export function pagesOf(model: Model, functions: Record<string, FunctionSchema> | undefined, address: string): Page[] {
  const examples = new Examples(model);
  const ProviderName = `terraform-provider-${model.name}`;
  const about = (Name: string, Type: string, description = ""): Fields => ({
    Name,
    Type,
    Description: paragraphs(description) || `${Name} ${Type}`,
    ProviderName,
    ProviderShortName: model.name,
    RenderedProviderName: ProviderName,
  });
  const pages: Page[] = [{
    path: "index.md",
    kind: "index",
    template: INDEX,
    fields: {
      ...about(model.name, "Provider", model.provider.description),
      SchemaMarkdown: schemaMarkdown(model.provider.type, { environment: model.environment }),
    },
    folder: "examples/provider",
    examples: { "provider.tf": examples.provider(address) },
    main: "provider.tf",
  }];
  for (const [member, kind, noun, keyword, main] of KINDS) {
    for (const [name, { type, description }] of sorted<Block>(model[member])) {
      const resource = member === "resources" ? model.resources[name] : undefined;
      const identity = resource ? identityParts(resource) : [];
      pages.push({
        path: `${kind}/${name.startsWith(`${model.name}_`) ? name.slice(model.name.length + 1) : name}.md`,
        kind,
        template: ENTITY,
        fields: {
          ...about(name, noun, description),
          SchemaMarkdown: schemaMarkdown(type),
          IdentitySchemaMarkdown: identity.length
            ? schemaMarkdown({ kind: "object", attributes: identity }, { heading: "### Identity Schema" })
            : "",
        },
        folder: `examples/${kind}/${name}`,
        examples: { [main]: examples.block(keyword, name, type), ...resource && importExamples(name, resource) },
        main,
      });
    }
  }
  for (const [name, signature] of sorted(functions)) {
    pages.push({
      path: `functions/${name}.md`,
      kind: "functions",
      template: FUNCTION,
      fields: { ...about(name, "function", signature.description), ...functionFields(name, signature) },
      folder: `examples/functions/${name}`,
      examples: { "function.tf": examples.call(name, signature) },
      main: "function.tf",
    });
  }
  return pages;
}
