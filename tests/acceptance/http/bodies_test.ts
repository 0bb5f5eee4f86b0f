import assert from "node:assert/strict";
import { acceptance, array, object, openapi, string } from "../../harness/mod.ts";

const binary = { type: "string", format: "binary" };
const meta = object({ a: string });

acceptance("bodies: forms, files, text and bytes reach the wire, and text and bytes come back", (api) => {
  api.on("*", { status: 204 });
  api.on("GET /motd", { body: "12\n", headers: { "content-type": "text/plain" } });
  api.on("GET /logo", { body: Uint8Array.of(0, 255), headers: { "content-type": "image/png" } });
  const takes = (step, type, schema, encoding?) => ({
    "x-speakeasy-entity-operation": step,
    requestBody: { required: true, content: { [type]: { schema, encoding } } },
    responses: { 204: { description: "Done." } },
  });
  const gives = (step, type, schema) => ({
    "x-speakeasy-entity-operation": step,
    responses: { 200: { description: "It.", content: { [type]: { schema } } } },
  });
  const form = object({ tags: array(string), meta, deep: meta });
  const upload = object({ file: binary, more: array(binary), meta });
  return {
    document: openapi({
      "/form": {
        post: takes("Form#create", "application/x-www-form-urlencoded", form, { deep: { style: "deepObject" } }),
        delete: takes("Form#delete", "application/json", object({ tags: array(string) })),
      },
      "/upload": {
        post: takes("Upload#create", "multipart/form-data", upload, { file: { contentType: "image/png" } }),
      },
      "/text": { post: takes("Text#create", "text/plain", string) },
      "/blob": { post: takes("Blob#create", "*/*", binary) },
      "/motd": { get: gives("Motd#read", "text/plain", string) },
      "/logo": { get: gives("Logo#read", "image/png", binary) },
    }),
    steps: [{
      config: `resource "test_form" "a" {\ntags = ["x y", "&"]\nmeta = { a = "1" }\ndeep = { a = "2" }\n}
        resource "test_upload" "a" {\nfile = "AP8="\nmore = ["YQ==", "Yg=="]\nmeta = { a = "1" }\n}
        resource "test_text" "a" { request_body = "é\\n" }
        resource "test_blob" "a" { request_body = "AP8=" }
        data "test_motd" "a" {}
        data "test_logo" "a" {}`,
      state: { "data.test_motd.a": { data: "12\n" }, "data.test_logo.a": { data: "AP8=" } },
      check({ requests }) {
        const sent = (path) => {
          const { headers, bytes } = requests.find((request) => request.path === path);
          return [headers["content-type"], String.fromCharCode(...bytes)];
        };
        assert.deepEqual(sent("/form"), [
          "application/x-www-form-urlencoded",
          "tags=x%20y&tags=%26&meta=%7B%22a%22%3A%221%22%7D&deep%5Ba%5D=2",
        ]);
        assert.deepEqual(sent("/text"), ["text/plain", "\xc3\xa9\n"]);
        assert.deepEqual(sent("/blob"), ["application/octet-stream", "\0\xff"]);
        const [type, body] = sent("/upload");
        const line = `--${type.replace("multipart/form-data; boundary=", "")}`;
        const parts = [
          ['"file"; filename="file"', "image/png", "\0\xff"],
          ['"more"; filename="more-1"', "application/octet-stream", "a"],
          ['"more"; filename="more-2"', "application/octet-stream", "b"],
          ['"meta"', "application/json", '{"a":"1"}'],
        ].map(([name, type, text]) =>
          `${line}\r\nContent-Disposition: form-data; name=${name}\r\nContent-Type: ${type}\r\n\r\n${text}\r\n`
        );
        assert.equal(body, `${parts.join("")}${line}--\r\n`);
      },
    }],
    destroy: { writes: [["DELETE /form", { tags: ["x y", "&"] }]] },
  };
});
