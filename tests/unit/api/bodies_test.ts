import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { encodeBody } from "../../../src/api/request/body.ts";
import { decodeBody } from "../../../src/api/response.ts";
import { array, content, crud, object, string } from "../../harness/document.ts";
import { compiled } from "../compile/support.ts";

Deno.test("bodies: text and files come back from a form parser as they were", async () => {
  const parsed = ({ type, content }) => new Response(content, { headers: { "content-type": type } }).formData();
  const text = fc.string({ unit: fc.constantFrom(...'a-&=+% "é😀\r\n') });
  await fc.assert(
    fc.asyncProperty(text, fc.uint8Array(), async (note, bytes) => {
      assert.deepEqual([...await parsed(encodeBody({ sends: "form" }, { note }))], [["note", note]]);
      const operation = { sends: "multipart", parts: [{ name: "file", file: "bytes" }] };
      const write = () => encodeBody(operation, { note, file: bytes.toBase64() });
      const form = await parsed(write());
      assert.deepEqual([form.get("note"), await form.get("file").bytes()], [note, bytes]);
      assert.deepEqual(write(), write());
    }),
    { seed: 1 },
  );
});

Deno.test("bodies: bad base64 is refused, and a range is never sent as a type", () => {
  assert.throws(() => encodeBody({ sends: "bytes" }, "no!"), /the body is not base64/);
  assert.equal(encodeBody({ mediaType: "application/*+json" }, {}).type, "application/json");
  assert.equal(encodeBody({ mediaType: "*/*", sends: "bytes" }, "").type, "application/octet-stream");
});

Deno.test("bodies: a response is read whatever its mark, type or charset", () => {
  const read = (bytes, type, returns?) => decodeBody({ returns }, bytes, new Headers({ "content-type": type }));
  for (
    const [text, encoding, type] of [
      ['\ufeff["é"]', "utf8", "text/plain"],
      ['\ufeff["é"]', "utf16le", "application/json"],
      ['["é"]', "latin1", "application/json; charset=ISO-8859-1"],
      ['["é"]', "utf8", "application/json; charset=ISO-8859-1"],
      ['["é"]', "utf8", "application/json; charset=unheard-of"],
    ]
  ) assert.deepEqual(read(Buffer.from(text, encoding), type), ["é"]);
  assert.equal(read(Buffer.from("12\n"), "text/plain", "text"), "12\n");
  assert.equal(read(Uint8Array.of(0, 255), "image/png", "bytes"), "AP8=");
  assert.throws(() => read(Uint8Array.of(255), "text/plain", "text"), /not text/);
  assert.throws(() => read(Buffer.from("{"), "application/json"), /not JSON/);
});

Deno.test("bodies: XML without a name, a JSON Patch of no object and a GET body are refused at their place", () => {
  const schema = object({ name: string });
  const only = (type, schema) => ({ requestBody: { content: { [type]: { schema } } } });
  for (
    const [operations, pattern] of [
      [{ create: only("application/xml", schema) }, /POST \/things takes XML, and nothing names its root/],
      [{
        create: only("text/plain", string),
        update: only("application/json-patch+json", array(object({ op: string }))),
      }, /JSON Patch, and the create/],
      [{ read: { requestBody: { required: true, ...content(schema) } } }, /a GET cannot carry/],
    ]
  ) {
    const { problems } = compiled(crud({ schema, operations }));
    assert.match(
      problems.find(({ message }) => pattern.test(message))?.place.pointer ?? "",
      /requestBody($|\/content)/,
    );
  }
});
