import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { encodeBody } from "../../../src/api/request/body.ts";
import { decodeBody } from "../../../src/api/response.ts";
import { loadXml } from "../../../src/api/xml/parse.ts";
import { parseNumber } from "../../../src/base/number.ts";
import { array, boolean, integer, map, number, object, openapi, string } from "../../harness/document.ts";
import { compiled } from "../compile/support.ts";

await loadXml();

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const xml = (schema, xml) => ({ ...schema, xml });

/** A create that takes and returns the component `T`. */
function documentOf(schemas) {
  const body = { description: "", content: { "application/xml": { schema: ref("T") } } };
  const post = { "x-speakeasy-entity-operation": "Thing#create", requestBody: body, responses: { 200: body } };
  return openapi({ "/things": { post } }, { components: { schemas } });
}

function codec(T, others = {}, root = {}) {
  const { model, problems } = compiled({ ...documentOf({ T, ...others }), ...root });
  const [resource] = Object.values(model.resources);
  assert.ok(resource, JSON.stringify(problems));
  const { operation } = resource.create[0];
  const write = (value) => String(encodeBody(operation, value)!.content).replace(/^<\?xml[^>]*>/, "");
  const read = (text, status = 200) => decodeBody(operation, Buffer.from(text), new Headers(), status);
  const both = (value, text: string) => {
    assert.equal(write(value), text);
    assert.deepEqual(read(text), value);
  };
  return { write, read, both };
}

Deno.test("xml: names, attributes, text and scalars, in the schema's order", () => {
  const { both, read, write } = codec(xml(
    object({
      id: xml(integer, { attribute: true }),
      title: xml(string, { name: "Title" }),
      price: object({ unit: xml(string, { nodeType: "attribute" }), amount: xml(number, { "x-text": true }) }),
      script: object({ code: xml(string, { nodeType: "cdata" }) }),
      sizes: xml(array(integer), { attribute: true }),
      open: boolean,
    }),
    { name: "book" },
  ));
  both(
    {
      open: false,
      price: { amount: parseNumber("0.12345678901234567890123"), unit: '"€"\n' },
      title: " 007 <&>\r\n",
      id: parseNumber("9007199254740993"),
      sizes: [1, 2],
      script: { code: "a<b" },
    },
    '<book id="9007199254740993" sizes="1 2"><Title> 007 &lt;&amp;&gt;&#13;\n</Title>' +
      '<price unit="&quot;€&quot;&#10;">0.12345678901234567890123</price><script><![CDATA[a<b]]></script>' +
      "<open>false</open></book>",
  );
  both({ script: { code: "]]>" }, title: "" }, "<book><Title/><script>]]&gt;</script></book>");
  both({ title: null }, `<book><Title ${XSI} xsi:nil="true"/></book>`);
  assert.equal(write({ id: null }), "<book/>");
  assert.deepEqual(read('\n<?xml version="1.0"?>\n<book id=" +07 ">\n <open> 1 </open><!-- c -->\n</book>'), {
    id: 7,
    open: true,
  });
  assert.deepEqual(read('<book id="x"><open/><Title nil="true"/></book>'), { id: "x", open: null, title: null });
});

Deno.test("xml: arrays of several, one and no element", () => {
  const { both, read } = codec(object({
    bare: xml(array(string), { name: "ignored" }),
    named: array(xml(integer, { name: "n" })),
    wrapped: xml(array(string), { wrapped: true }),
    outer: xml(array(xml(string, { name: "in" })), { wrapped: true, name: "out" }),
    grid: array(array(xml(integer, { name: "cell" }))),
  }));
  both({ bare: ["a", "b"], named: [1] }, "<T><bare>a</bare><bare>b</bare><n>1</n></T>");
  both({ wrapped: ["a"], outer: [] }, "<T><wrapped><wrapped>a</wrapped></wrapped><out/></T>");
  both({ outer: ["a"], grid: [[1], []] }, "<T><out><in>a</in></out><grid><cell>1</cell></grid><grid/></T>");
  assert.deepEqual(read("<T><wrapped><other>a</other></wrapped></T>"), { wrapped: ["a"] });
  assert.deepEqual(codec(object({ "tags!": array(string) })).read("<T/>"), { tags: [] });
  codec(array(ref("Row")), { Row: object({ a: string }) }).both([{ a: "1" }], "<T><Row><a>1</a></Row></T>");
});

Deno.test("xml: namespaces are declared once, and any prefix is read", () => {
  const { both, read } = codec(xml(
    object({
      lang: xml(string, { attribute: true, namespace: "urn:l" }),
      id: string,
      otherId: xml(string, { name: "id", prefix: "o", namespace: "urn:o" }),
      inner: xml(object({ a: xml(string, { prefix: "o" }) }), { prefix: "o" }),
    }),
    { namespace: "urn:t" },
  ));
  both(
    { lang: "en", id: "1", otherId: "2", inner: { a: "3" } },
    '<T xmlns="urn:t" xmlns:ns1="urn:l" ns1:lang="en"><id>1</id><o:id xmlns:o="urn:o">2</o:id>' +
      '<o:inner xmlns:o="urn:o"><o:a>3</o:a></o:inner></T>',
  );
  assert.deepEqual(read('<T xmlns:z="urn:o"><z:id>2</z:id></T>'), { otherId: "2" });
  assert.deepEqual(read('<t:T xmlns:t="urn:t" xmlns:z="urn:o"><z:id>2</z:id><t:id>1</t:id></t:T>'), {
    id: "1",
    otherId: "2",
  });
});

Deno.test("xml: recursive schemas, maps, free-form values and undeclared nodes", () => {
  const { both, write } = codec(object({ n: integer, kids: array(ref("T")), labels: map(integer), any: {} }));
  both({ kids: [{ n: 1, kids: [{ n: 2 }] }] }, "<T><kids><n>1</n><kids><n>2</n></kids></kids></T>");
  both({ labels: { a: 1, é: 2 } }, "<T><labels><a>1</a><é>2</é></labels></T>");
  both({ any: { a: ["1", "2"], b: { "@c": "d", "#text": "e" } } }, '<T><any><a>1</a><a>2</a><b c="d">e</b></any></T>');
  both({ "x:new": "1", "@xmlns:x": "urn:x" }, '<T xmlns:x="urn:x"><x:new>1</x:new></T>');
  for (const key of ["a b", "a><b", "1", "", "a:b:c"]) {
    assert.throws(() => write({ labels: { [key]: 1 } }), /"labels\.\*" has an? (empty )?name/);
  }
  assert.throws(() => write({ kids: [{ any: "\0" }] }), /"kids\.0\.any" has a control character/);
});

Deno.test("xml: variants by name, discriminator, properties and type", () => {
  const kind = xml(string, { attribute: true });
  const { both } = codec(
    object({
      pets: xml(array({ oneOf: [ref("Cat"), ref("Dog")] }), { wrapped: true }),
      tagged: { oneOf: [ref("Text"), ref("Count")], discriminator: { propertyName: "kind" } },
      child: ref("Parent"),
      size: { oneOf: [string, integer, object({ min: integer })] },
    }),
    {
      Cat: xml(object({ lives: integer }), { name: "cat" }),
      Dog: xml(object({ barks: boolean }), { name: "dog" }),
      Text: object({ kind, v: string }),
      Count: object({ kind, v: integer }),
      Parent: object({ kind }, { discriminator: { propertyName: "kind" } }),
      Child: { allOf: [ref("Parent"), object({ age: xml(integer, { attribute: true }) })] },
    },
  );
  both(
    { pets: [{ barks: true }, { lives: 9 }] },
    "<T><pets><dog><barks>true</barks></dog><cat><lives>9</lives></cat></pets></T>",
  );
  both({ tagged: { kind: "Text", v: "1" }, size: 1 }, '<T><tagged kind="Text"><v>1</v></tagged><size>1</size></T>');
  both({ tagged: { kind: "Count", v: 1 }, size: "a" }, '<T><tagged kind="Count"><v>1</v></tagged><size>a</size></T>');
  both(
    { child: { kind: "Child", age: 3 }, size: { min: 1 } },
    '<T><child kind="Child" age="3"/><size><min>1</min></size></T>',
  );
});

Deno.test("xml: since OpenAPI 3.2 a component names its element", () => {
  const [T, others] = [object({ owner: ref("Person") }), { Person: object({ age: integer }) }];
  codec(T, others).both({ owner: { age: 1 } }, "<T><owner><age>1</age></owner></T>");
  codec(T, others, { openapi: "3.2.0" }).both({ owner: { age: 1 } }, "<T><Person><age>1</age></Person></T>");
});

Deno.test("xml: any text comes back from an element and from an attribute", () => {
  const { read, write } = codec(object({ a: xml(string, { attribute: true }), b: string }));
  const text = fc.string({ unit: fc.constantFrom(..."a<>&\"' ]\t\r\n;#é😀") });
  fc.assert(fc.property(text, text, (a, b) => assert.deepEqual(read(write({ a, b })), { a, b })));
});

Deno.test("xml: a response that cannot be read says why, and quotes none of it", () => {
  const { read } = codec(object({ a: string }));
  assert.throws(() => read("<T>\n<a>se&cret</a></T>"), /as XML: it is not well-formed at line 2, column \d+\.$/);
  assert.throws(() => read('<!DOCTYPE T [<!ENTITY e "x">]><T><a>&e;</a></T>'), /those of a DTD are not expanded/);
  assert.throws(() => read("<Error><Code>7</Code></Error>"), /its root is <Error>/);
  assert.throws(() => read("Done"), /not XML/);
  for (const depth of [300, 50_000]) assert.throws(() => read("<T>".repeat(depth) + "</T>".repeat(depth)), /nested/);
  assert.deepEqual(read("<thing><a>1</a></thing>"), { a: "1" });
  assert.deepEqual(read('{"a":"1"}'), { a: "1" });
  const latin1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><T><a>é</a></T>', "latin1");
  assert.deepEqual(read(latin1), { a: "é" });
  assert.deepEqual(read('<?xml version="1.0" encoding="utf-16"?><T><a>é1</a></T>'), { a: "é1" });
});

Deno.test("xml: the message of an error is found in the common forms", () => {
  const { read } = codec(object({ a: string }));
  for (
    const text of [
      "<Error><Code>7</Code><Message>No</Message></Error>",
      '<error code="7">No</error>',
      '<result message="No"/>',
      "<errors><error>No</error></errors>",
      '<s:Envelope xmlns:s="urn:s"><s:Body><s:Fault><faultstring>No</faultstring></s:Fault></s:Body></s:Envelope>',
      "<problem><title>Bad</title><detail>No</detail></problem>",
    ]
  ) assert.equal(String(read(text, 400).message), "No", text);
});

Deno.test("xml: a name that XML forbids is reported at its place", () => {
  const { problems } = compiled(documentOf({ T: object({ a: xml(string, { name: "a b" }) }) }));
  const problem = problems.find(({ message }) => message.includes('"a b" is not a valid name in XML'));
  assert.equal(problem?.place.pointer, "/components/schemas/T/properties/a/xml");
});
