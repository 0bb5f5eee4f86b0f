/** A library whose API speaks only XML: its document, and a server that keeps each book as the text that it was sent. */
import { type Api, array, boolean, integer, map, number, object, openapi, string } from "../../harness/mod.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

export const xmlBody = (schema) => ({ description: "A body.", content: { "application/xml": { schema } } });

export const xmlReply = (body: string, status = 200) => ({
  status,
  body,
  headers: { "content-type": "application/xml" },
});

/** With `isAnnotated` false it is a plain document. */
export function libraryDocument(isAnnotated: boolean, root = {}) {
  const marked = (key: string, value) => isAnnotated ? { [`x-speakeasy-${key}`]: value } : {};
  const step = (phase: string) => marked("entity-operation", `Book#${phase}`);
  const book = xmlBody(ref("Book"));
  const requestBody = { ...book, required: true };
  const Book = object({
    id: { ...integer, readOnly: true, xml: { attribute: true } },
    "name!": { ...string, xml: { name: "Name" } },
    isbn: { ...integer, xml: { prefix: "i", namespace: "urn:isbn" } },
    lent: boolean,
    price: object({ unit: { ...string, xml: { attribute: true } }, amount: { ...number, xml: { nodeType: "text" } } }),
    authors: array({ ...string, xml: { name: "author" } }, { xml: { wrapped: true } }),
    tags: array({ ...string, xml: { name: "tag" } }),
    labels: map(string),
    chapter: ref("Chapter"),
    pin: { ...string, ...marked("param-sensitive", true), xml: { name: "Lock" } },
  }, { xml: { name: "book", namespace: "urn:library" }, ...marked("entity", "Book") });
  const Chapter = object({ page: integer, parts: array(ref("Chapter")) });
  const list = object({ books: array(ref("Book"), { xml: { wrapped: true, name: "All" } }) }, {
    xml: { name: "page" },
  });
  return openapi({
    "/books": {
      get: { responses: { 200: xmlBody(list) } },
      post: { ...step("create"), requestBody, responses: { 201: book } },
    },
    "/books/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: integer }],
      get: { ...step("read"), responses: { 200: book } },
      put: { ...step("update"), requestBody, responses: { 200: book } },
      delete: { ...step("delete"), responses: { 204: { description: "Gone." } } },
    },
  }, { components: { schemas: { Book, Chapter } }, ...root });
}

/** Serves the library, and gives what stands inside each `<book>`, by its id. */
export function serveLibrary(api: Api): Map<string, string> {
  const books = new Map<string, string>();
  let lastId = 0;
  const element = (id: string) => `<book xmlns="urn:library" id="${id}">\n  ${books.get(id)}\n</book>`;
  const missing = xmlReply("<error>No such book</error>", 404);
  const store = (id: string, { text, headers }, status: number) => {
    const [, inside] = /^<\?xml [^>]*\?><book xmlns="urn:library">(.*)<\/book>$/s.exec(text) ?? [];
    if (!inside || headers["content-type"] !== "application/xml") return xmlReply("<error>Not a book</error>", 415);
    books.set(id, inside);
    return xmlReply(element(id), status);
  };
  api.on("POST /books", (request) => store(String(++lastId), request, 201));
  api.on("PUT /books/{id}", (request) => store(request.params.id, request, 200));
  api.on("GET /books/{id}", ({ params: { id } }) => books.has(id) ? xmlReply(element(id)) : missing);
  api.on("DELETE /books/{id}", ({ params: { id } }) => books.delete(id) ? {} : missing);
  api.on("GET /books", ({ headers }) => {
    if (headers.accept !== "application/xml") return { status: 406 };
    return xmlReply(`<page><All>${[...books.keys()].map(element).join("")}</All></page>`);
  });
  return books;
}
