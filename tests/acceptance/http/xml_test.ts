/** Bodies in XML, in an annotated document. */
import assert from "node:assert/strict";
import { acceptance, exact } from "../../harness/mod.ts";
import { libraryDocument, serveLibrary, xmlReply } from "./xml_library.ts";

const OTHER = `resource "test_book" "b" {\n name = "007"\n authors = []\n tags = []\n depends_on = [test_book.a]\n}`;

acceptance("XML is created, updated, repaired and imported", (api) => {
  const books = serveLibrary(api);
  const config = (rest: string) => `resource "test_book" "a" {\n name = "<Tom> & \\"Jerry\\""\n${rest}\n}\n${OTHER}`;
  const name = '<Name>&lt;Tom&gt; &amp; "Jerry"</Name>';
  const holds = (text: string) => () => assert.deepEqual([...books.values()], [text, "<Name>007</Name><authors/>"]);
  const changed = config(`authors = ["A", "B"]\n tags = ["x", "y"]\n lent = true`);
  return {
    document: libraryDocument(true),
    steps: [{
      config: config(`
        isbn    = 9007199254740993
        lent    = false
        price   = { unit = "EUR", amount = 0.12345678901234567890123 }
        authors = ["A"]
        tags    = ["x"]
        labels  = { shelf = "3" }
        chapter = { page = 1, parts = [jsonencode({ page = 2, parts = [{ page = 3 }] })] }`),
      state: { "test_book.a": { id: 1, isbn: exact("9007199254740993"), tags: ["x"] }, "test_book.b": { name: "007" } },
      warning: false,
      check: holds(
        `${name}<i:isbn xmlns:i="urn:isbn">9007199254740993</i:isbn><lent>false</lent>` +
          '<price unit="EUR">0.12345678901234567890123</price><authors><author>A</author></authors><tag>x</tag>' +
          "<labels><shelf>3</shelf></labels>" +
          "<chapter><page>1</page><parts><page>2</page><parts><page>3</page></parts></parts></chapter>",
      ),
    }, {
      config: changed,
      actions: { "test_book.a": "update" },
      check: () =>
        assert.match(books.get("1")!, /<author>A<\/author><author>B<\/author><\/authors><tag>x<\/tag><tag>y/),
    }, {
      before: () => books.set("1", books.get("1")!.replace("<tag>y</tag>", "")),
      actions: { "test_book.a": "update" },
      check: () => assert.match(books.get("1")!, /<tag>y/),
    }, {
      import: { address: "test_book.a", id: "1" },
      state: { "test_book.a": { authors: ["A", "B"], lent: true } },
    }],
    destroy: { check: () => assert.equal(books.size, 0) },
  };
});

acceptance("XML that cannot be read or written is an error, and its DTD is not fetched", (api) => {
  const books = serveLibrary(api);
  const once = (body: string) => () => api.on("GET /books/1", xmlReply(body), { times: 1 });
  const config = (rest = "") => `resource "test_book" "a" {\n name = "a"\n${rest}\n}`;
  const state = { "test_book.a": { name: "a" } };
  return {
    document: libraryDocument(true),
    steps: [
      { config: config() },
      { before: once(`<!DOCTYPE book SYSTEM "${api.url}/dtd"><book id="1"><Name>a</Name></book>`), actions: {} },
      {
        before: once(`<!DOCTYPE book [<!ENTITY e SYSTEM "${api.url}/entity">]><book id="1"><Name>&e;</Name></book>`),
        error: /entity at line 1.*not expanded.*GET \/books\/1 answered 200/s,
        requests: ["GET /books/1"],
        state,
      },
      { before: once("<Error><Code>Busy</Code></Error>"), error: /its root is <Error>/, state },
      {
        config: config(`labels = { "a b" = "c" }`),
        error: /PUT \/books\/\{id\} was not sent: "labels\.\*" has a name that XML does not allow/,
        check: () => assert.equal(books.get("1"), "<Name>a</Name>"),
      },
    ],
  };
});
