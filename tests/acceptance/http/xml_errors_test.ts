/** What errors in XML show, and what they never do. */
import assert from "node:assert/strict";
import { acceptance } from "../../harness/mod.ts";
import { libraryDocument, serveLibrary, xmlReply } from "./xml_library.ts";

acceptance("an error in XML gives its message, and no secret reaches it or the log", (api) => {
  serveLibrary(api);
  api.on("POST /books", ({ text }, next) => {
    if (text.includes("good")) return next();
    const [, pin, password] = /<Lock>(.*)<\/Lock>/.exec(text)!.concat(/<password>(.*)<\/password>/.exec(text)![1]);
    const body = `<Error><Code>Weak</Code><Message>${pin} and ${password} are weak</Message>
      <Echo><![CDATA[CANARY]]><!-- --> &lt;&#38;&#x27;pin</Echo><Lock kind="old">CANARY-old</Lock>
      <Session token="CANARY-token"/><Secret><![CDATA[CANARY-secret]]></Secret></Error>`;
    return xmlReply(body, 400);
  });
  const book = (name: string) =>
    `resource "test_book" "${name}" {\n name = "${name}"\n pin = "CANARY <&'pin"\n` +
    ` labels = { password = sensitive("CANARY&label") }\n}\n`;
  return {
    document: libraryDocument(true),
    built: true,
    env: { TF_LOG: "TRACE" },
    steps: [{
      config: book("good") + book("bad"),
      error: /POST \/books answered 400: \(sensitive\) and \(sensitive\) are weak\s+Response: .*Weak/,
      state: { "test_book.good": { pin: "CANARY <&'pin" } },
      check: ({ log, run }) => {
        assert.match(log, /are weak/);
        assert.doesNotMatch(log + run.stdout + run.stderr, /CANARY/);
      },
    }],
  };
});
