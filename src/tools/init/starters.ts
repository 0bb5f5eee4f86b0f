/** The files of a new project that follow from its model. */
import { own } from "../../base/json.ts";
import type { Block, Model } from "../../model/model.ts";
import { providerAddress, requiredProviders } from "../../package/address.ts";
import { sampleConfig } from "../sample/config.ts";
import { sampledType } from "../sample/elements.ts";
import { hclBlock } from "../sample/hcl.ts";
import { RELEASE_WORKFLOW } from "./release_workflow.ts";

const IGNORED = [
  "dist/",
  ".specform/",
  ".terraform/",
  ".terraform.lock.hcl",
  "*.tfstate",
  "*.tfstate.*",
  "*.tfvars",
  "crash.log",
  "*.asc",
];

/** The environment variables of the credentials and the server's URL, where a shell can set them. */
function connectionVariables({ provider, environment }: Model): string[] {
  return provider.type.attributes
    .filter(({ name, sensitive }) => sensitive || name === "server_url")
    .flatMap(({ name }) => own(environment, name) ?? [])
    .filter((variable) => /^\w+$/.test(variable));
}

/** A configuration with the resource that needs the least, or without any the data source that does. */
function example(model: Model): string {
  const isManaged = Object.keys(model.resources).length > 0;
  const [simplest] = Object.entries<Block>(isManaged ? model.resources : model.dataSources)
    .map(([name, block]) => ({ name, type: sampledType(block) }))
    .map(({ name, type }) => ({ name, type, needs: type.attributes.filter(({ required }) => required).length }))
    .sort((a, b) => a.needs - b.needs);
  const variables = connectionVariables(model);
  const hint = variables.length ? `# Settings can come from the environment: ${variables.join(", ")}.\n` : "";
  const blocks = [
    `${requiredProviders(model, providerAddress(model))}\n`,
    hint + hclBlock("provider", [model.name], {}),
  ];
  if (simplest) {
    const config = sampleConfig(simplest.type, { examples: true });
    blocks.push(hclBlock(isManaged ? "resource" : "data", [simplest.name, "example"], config));
  }
  return blocks.join("\n");
}

function readme({ name }: Model): string {
  return `# terraform-provider-${name}

A Terraform provider that Specform builds from an OpenAPI document. \`.speakeasy/workflow.yaml\` names the document and
its overlays, and \`gen.yaml\` holds the provider's name and version.

\`\`\`sh
specform check .             # Report the problems in the document
specform test .              # Try every resource against a mock of the API
specform build . --out dist  # Write the provider as one executable
specform diff OLD .          # List the breaking changes since the copy of this project in OLD
\`\`\`

To try \`main.tf\` against the real API, set the provider's credentials and run:

\`\`\`sh
specform install .
terraform init
terraform plan
\`\`\`

## Releasing

Pushing a tag such as \`v1.2.3\` runs \`.github/workflows/release.yml\`, which checks and tests the provider, and
publishes a signed GitHub release for the Terraform Registry. It needs these settings of the repository:

- The variable \`SPECFORM_PACKAGE\`: where npm gets Specform, as the URL of a tarball or a git URL with a commit.
  Specform is not on npm's public registry, so a package of that name there is someone else's.
- The secret \`GPG_PRIVATE_KEY\`: an RSA key, from \`gpg --armor --export-secret-keys\`.
- The secret \`PASSPHRASE\`, if the key has one.
`;
}

/** The text of each file, by its path. A new file of every project is one more entry. */
export const STARTERS: Record<string, (model: Model) => string> = {
  "main.tf": example,
  "README.md": readme,
  ".github/workflows/release.yml": () => RELEASE_WORKFLOW,
  ".gitignore": () => `${IGNORED.join("\n")}\n`,
};
