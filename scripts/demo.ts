/** Builds a provider from examples/library and takes it through apply, drift repair and destroy against a local API. */
import { join } from "node:path";
import { messageOf } from "../src/base/error.ts";
import { startJsonServer } from "../tests/harness/json_server.ts";
import { buildProvider, findTerraform, ROOT, terraformEnvironment } from "../tests/harness/process.ts";

const EXAMPLE = join(ROOT, "examples", "library");

function heading(text: string): void {
  console.log(`\n%c==> ${text}`, "font-weight: bold");
}

async function demo(folder: string): Promise<void> {
  const cli = findTerraform();
  const api = await startJsonServer("authors", "books");
  const bin = join(folder, "bin");
  const env = { ...terraformEnvironment(folder, { name: "library", folder: bin }), TF_VAR_server_url: api.url };
  const terraform = async (...args: string[]): Promise<void> => {
    const colour = Deno.stdout.isTerminal() && !Deno.noColor ? [] : ["-no-color"];
    const options = { args: [...args, "-compact-warnings", ...colour], cwd: folder, clearEnv: true, env };
    const { code } = await new Deno.Command(cli, options).spawn().status;
    if (code !== 0) throw new Error(`${cli} ${args.join(" ")} exited with ${code}.`);
  };
  const showBooks = async (): Promise<void> => {
    console.log(`\nGET /books: ${JSON.stringify(await api.call("GET", "/books"))}`);
  };

  try {
    heading(`A local API (json-server) is listening on ${api.url}`);
    heading("Building terraform-provider-library from examples/library/openapi.yaml");
    await buildProvider(EXAMPLE, "library", bin);

    heading("Applying examples/library/main.tf");
    await Deno.copyFile(join(EXAMPLE, "main.tf"), join(folder, "main.tf"));
    await terraform("apply", "-auto-approve");
    await showBooks();

    heading("Changing the book behind Terraform's back");
    await api.call("PATCH", "/books/1", { title: "Frankenstien", copies: 0 });
    await showBooks();

    heading("Applying again, which repairs the drift");
    await terraform("apply", "-auto-approve");
    await showBooks();

    heading("Planning, which finds nothing left to do");
    await terraform("plan", "-detailed-exitcode");

    heading("Destroying");
    await terraform("destroy", "-auto-approve");
    await showBooks();
  } finally {
    await api.close();
  }
}

const folder = await Deno.makeTempDir({ prefix: "specform-demo-" });
try {
  await demo(folder);
} catch (error) {
  console.error(`The demo failed: ${messageOf(error)}`);
  Deno.exitCode = 1;
} finally {
  await Deno.remove(folder, { recursive: true });
}
