/** Templates, and users' text in them. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { load } from "js-yaml";
import { inline, paragraphs, plain } from "../../../../src/tools/docs/markdown.ts";
import { render } from "../../../../src/tools/docs/template.ts";

const fill = (text: string, Name = "a b") =>
  render({ file: "t", text }, { Name, Yes: true, No: false }, (path) => path);

Deno.test("templates take pipelines, branches, comments and trim marks", () => {
  const cases = {
    "{{.Name | title}} {{ upper .Name }}": "A B A B",
    "x \n{{- /* }} */ -}}\n y": "xy",
    "{{ if .No }}1{{ if .Yes }}2{{ end }}{{ else -}} 3 {{- end }}": "3",
    '{{ codefile "sh" (printf "e/%s" .Name) }}': "```sh\ne/a b\n```",
    '{{ "{{ }}" }}': "{{ }}",
  };
  for (const [text, expected] of Object.entries(cases)) assert.equal(fill(text), expected);
});

Deno.test("anything else is an error with its place, even in a branch that is not taken", () => {
  const cases = {
    "{{ if .No }}\n{{ .Nope }}{{ end }}": /t:2:1: \.Nope is not understood/,
    "a{{ if .Yes }}": /t:1:2: This if has no end/,
    "{{ end }}": /has no if/,
    "{{ .Name": /not closed/,
    "{{ }}": /takes 1 value, not 0/,
    "{{ prefixlines .Name }}": /takes 2 values, not 1/,
    '{{ printf "%d" .Name }}': /only %s/,
  };
  for (const [text, pattern] of Object.entries(cases)) assert.throws(() => fill(text), pattern);
});

Deno.test("no text breaks front matter or a list item", async () => {
  const piece = fc.constantFrom(..."\n\r\t\0\x85\u2028\ufeff :#`\\<a", "---", "```", "{{", "\n  ");
  const template = 'd: |-\n{{ .Name | plainmarkdown | trimspace | prefixlines "  " }}\nz: 1\n';
  await fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 20 }), (text) => {
      assert.deepEqual(load(fill(template, text)), { d: plain(text).trim(), z: 1 });
      assert.doesNotMatch(inline(text), /[\n\r]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("open fences, spans and tags end with their text", () => {
  assert.equal(paragraphs("<b> `<i>`\n~~~~\n<x>\n~~~"), "\\<b> `<i>`\n~~~~\n<x>\n~~~\n~~~~");
  assert.equal(inline("a `b\n\n# c"), "a \\`b # c");
});
