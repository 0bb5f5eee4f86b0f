import assert from "node:assert/strict";
import { fileErrorReason, isFromSystem, rootCauseOf, withoutErrorNumber } from "../../../src/base/system_error.ts";

Deno.test("fileErrorReason gives the reason without the path", async () => {
  const error = await Deno.readTextFile("mangled: private key").catch((error) => error);
  assert.match(fileErrorReason(error), /^[^:]+ \(os error \d+\)$/);
  assert.doesNotMatch(fileErrorReason(error), /mangled|private/);
});

Deno.test("a refusal of the system is told from a fault by its number, which can be left out", async () => {
  const error = await Deno.readFile("no such file").catch((error) => error);
  assert.ok(isFromSystem(new Error(error.message)));
  assert.ok(!isFromSystem(new TypeError("x is not a function")));
  assert.doesNotMatch(withoutErrorNumber(error.message), /os error/);
});

Deno.test("the root cause of a failed fetch has no URL", async () => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  const error = await fetch(`http://127.0.0.1:${listener.addr.port}/?key=hush`).catch((error) => error);
  assert.match(rootCauseOf(error), /^[^:]*refused[^:]*$/i);
});
