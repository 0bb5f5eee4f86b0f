import { dirname, join } from "node:path";

/** The start of a valid document. */
export const HEAD = "openapi: 3.1.0\n";

/** Runs `body` with a temporary folder that holds `files`. */
export async function withFiles(files: Record<string, string>, body: (folder: string) => Promise<void>) {
  const folder = await Deno.realPath(await Deno.makeTempDir({ prefix: "specform test#" }));
  try {
    for (const [name, text] of Object.entries(files)) {
      await Deno.mkdir(dirname(join(folder, name)), { recursive: true });
      await Deno.writeTextFile(join(folder, name), text);
    }
    await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs `body` with the host and port of a loopback server that serves `files` by path, and the requests that it got. */
export async function withServer(
  files: Record<string, string>,
  body: (host: string, requests: { target: string; authorization: string | null }[]) => Promise<void>,
) {
  const requests: Parameters<typeof body>[1] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname, search } = new URL(request.url);
    requests.push({ target: pathname + search, authorization: request.headers.get("authorization") });
    return new Response(files[pathname], { status: pathname in files ? 200 : 404 });
  });
  try {
    await body(`127.0.0.1:${server.addr.port}`, requests);
  } finally {
    await server.shutdown();
  }
}

/** Runs `body` with an environment variable set. */
export async function withVariable(name: string, value: string, body: () => Promise<void>) {
  const before = Deno.env.get(name);
  Deno.env.set(name, value);
  try {
    await body();
  } finally {
    if (before === undefined) Deno.env.delete(name);
    else Deno.env.set(name, before);
  }
}
