/** Runs the command line on files in a scratch folder. */
import { runCli } from "../../../../src/cli/run.ts";

/** The status and the output of `specform ARGS`. */
export async function cli(...args: string[]) {
  const { log, error } = console;
  let text = "";
  console.log = console.error = (format, ...rest) => void (text += `${format.replace(/%s/g, () => rest.shift())}\n`);
  try {
    return { status: await runCli(args), text };
  } finally {
    Object.assign(console, { log, error });
  }
}

/** {@link cli}, where an argument that names one of `files` stands for that file. */
export async function cliWith(files: Record<string, string>, ...args: string[]) {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, text] of Object.entries(files)) await Deno.writeTextFile(`${folder}/${name}`, text);
    const { status, text } = await cli(...args.map((arg) => arg in files ? `${folder}/${arg}` : arg));
    return { status, text: text.replace(/[^\s"]*\/(\w+\.yaml)/g, "$1") };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** A document without problems. */
export const BOOKS = `openapi: 3.1.0
info: { title: Library, version: "1" }
servers: [{ url: "http://127.0.0.1:1" }]
paths:
  /books:
    post:
      x-speakeasy-entity-operation: Book#create
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } } }
      responses: &book
        "200": { description: ok, content: { application/json: { schema: { $ref: "#/components/schemas/Book" } } } }
  /books/{id}:
    get:
      x-speakeasy-entity-operation: Book#read
      responses: *book
components:
  schemas:
    Book:
      x-speakeasy-entity: Book
      required: [title]
      properties:
        title: { type: string }
        id: { type: string, readOnly: true }
        pin: { $ref: "#/components/schemas/Pin", description: Unlocks it }
        pages: { type: array, items: { properties: { wordCount: { type: integer, default: 1 } } } }
    Pin:
      type: string
      x-speakeasy-param-sensitive: true
`;
