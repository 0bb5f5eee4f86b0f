/** The templates of pages for which the project has none. */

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

/** The page of the provider itself. */
export const INDEX_TEMPLATE = template(
  "{{.ProviderShortName}} Provider",
  "{{.ProviderShortName}} Provider",
  "{{ .SchemaMarkdown }}",
);

/** The page of a function. */
export const FUNCTION_TEMPLATE = template(
  TITLE,
  "function: {{.Name}}",
  "## Signature\n\n{{ .FunctionSignatureMarkdown }}\n\n## Arguments\n\n{{ .FunctionArgumentsMarkdown }}",
);

/** The page of a resource, a data source or any other type. */
export const ENTITY_TEMPLATE = template(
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
