/** Data sources: single, plural and filtered. */
import { acceptance, array, boolean, content, integer, object, openapi, string } from "../../harness/mod.ts";

const filter = (schema) => ({ ...schema, "x-speakeasy-response-filter": true });
const read = (entity, schema, parameters = []) => ({
  get: { "x-speakeasy-entity-operation": `${entity}#read`, parameters, responses: { 200: content(schema) } },
});
const BOOKS = [
  { id: "1", title: "Emma", year: 1815, lent: false },
  { id: "2", title: "Emma", year: 1996, lent: true },
  { id: "3", title: "Ulysses", year: 1922, lent: false },
];

acceptance("a list is data, a wrapped attribute or a property, and takes its parameters as inputs", (api) => {
  api.on("GET /books", { json: BOOKS });
  api.on("GET /page", { json: { total: 3, items: BOOKS } });
  api.on("GET /count", { json: 3 });
  const book = object({ id: string });
  const ids = BOOKS.map(({ id }) => ({ id }));
  return {
    document: openapi({
      "/books": read("Books", array(book)),
      "/books#wrapped": read("Shelf", array(book, { "x-speakeasy-wrapped-attribute": "books" })),
      "/count": read("Count", integer),
      "/page": read("Page", object({ total: integer, items: array(book) }, { "x-speakeasy-entity": "Page" }), [
        { name: "sortBy", in: "query", schema: string },
      ]),
    }),
    steps: [{
      config: `data "test_books" "a" {}\ndata "test_shelf" "a" {}\ndata "test_count" "a" {}`,
      state: {
        "data.test_books.a": { data: ids },
        "data.test_shelf.a": { books: ids },
        "data.test_count.a": { data: 3 },
      },
    }, {
      config: `data "test_page" "a" { sort_by = "year" }`,
      requests: ["GET /page?sortBy=year"],
      state: { "data.test_page.a": { sort_by: "year", total: 3, items: ids } },
    }],
  };
});

acceptance("response filters pick one item, or shrink a list", (api) => {
  api.on("GET /books", { json: { items: BOOKS } });
  api.on("GET /latest", { json: BOOKS[2] });
  const book = object({ id: string, title: filter(string), year: filter(integer), lent: filter(boolean) }, {
    "x-speakeasy-entity": ["Book", "Latest"],
  });
  return {
    document: openapi({
      "/books": read("Book", object({ items: array(book) })),
      "/books#all": read("Books", object({ items: array(book) }, { "x-speakeasy-entity": "Books" })),
      "/latest": read("Latest", book),
    }),
    steps: [{
      config: `
        data "test_book" "year" { year = 1996 }
        data "test_book" "both" {
          title = "Emma"
          lent  = false
        }
        data "test_books" "all" {}
        data "test_books" "home" { lent = false }
        data "test_books" "none" { title = "emma" }`,
      requests: Array(5).fill("GET /books"),
      state: {
        "data.test_book.year": BOOKS[1],
        "data.test_book.both": BOOKS[0],
        "data.test_books.all": { items: BOOKS, title: null },
        "data.test_books.home": { items: [BOOKS[0], BOOKS[2]], lent: false },
        "data.test_books.none": { items: [] },
      },
      warning: false,
    }, {
      config: `
        data "test_book" "several" { title = "Emma" }
        data "test_book" "none" { year = 1 }
        data "test_latest" "other" { lent = true }`,
      error: [
        /2 objects match the configured title/,
        /No object matches the configured year/,
        /No object matches the configured lent/,
      ],
    }],
  };
});
