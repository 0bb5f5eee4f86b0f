/** Generates proto/gen from proto/*.proto. The generators are fetched on demand and stay out of the lock file. */
const run = (tool: string): string[] => ["run", "--allow-all", "--quiet", "--no-config", "--no-lock", tool];

const template = {
  version: "v2",
  clean: true,
  plugins: [{
    local: [Deno.execPath(), ...run("npm:@bufbuild/protoc-gen-es@2.17.0")],
    out: "gen",
    opt: ["target=ts", "import_extension=ts"],
  }],
};

const { code } = await new Deno.Command(Deno.execPath(), {
  args: [...run("npm:@bufbuild/buf@1.76.0/buf"), "generate", "--template", JSON.stringify(template)],
  cwd: new URL("../proto", import.meta.url),
}).spawn().status;
if (code) Deno.exit(code);

const { snapshotModule } = await import("./proto_snapshot.ts");
Deno.writeTextFileSync(new URL("../proto/gen/snapshot.ts", import.meta.url), snapshotModule());
