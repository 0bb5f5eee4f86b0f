import assert from "node:assert/strict";
import { bare202s, everyHabit } from "../../../acceptance/habits/every_habit.ts";
import { cliWith } from "../check/fixture.ts";

const files = { "every.json": JSON.stringify(everyHabit()), "bare.json": JSON.stringify(bare202s()) };

const CASES: Record<string, RegExp[]> = {
  "job": [
    /POST \/job\n +waits for a job/,
    /GET \/tasks\/\{taskId\}, with taskId from \/id of the response/,
    /succeeds when \/status is "succeeded"\n +fails when \/status is "failed"\n +says why it failed in \/error/,
    /gives the key in \/resource_id\n +to turn off: x-specform-job: false/,
  ],
  "linked": [/the URL at \/status_url of the response/],
  "operated": [/succeeds when \/done is true\n +fails when it ends with \/error/, /else in the object at \/response/],
  "lingering": [/goes on while \/status is one of "pending"/, /reads the object until it is gone/],
  "tagged": [/sends If-Match with the ETag.*\n.*x-specform-parameter: attribute/, /If-Match: The provider sends/],
  "etagged": [/else with the attribute etag/, /header If-Match: The provider sends the last entity tag/],
  "etagged.etag": [/The provider sends it in If-Match of PUT/],
  "queried": [
    /sends version .* in query parameter version\n.*x-specform-version: false/,
    /query version: The provider/,
  ],
  "versioned.version": [/The provider sends it as the API last returned it, in body.version of PUT/],
  "masked": [/names the fields that changed, in query parameter updateMask/, /query updateMask: The provider names/],
  "tested": [/as a JSON Patch\n.*in a test of \/version/],
  "merged": [/sends back what the document lacks/],
  "locked": [/matches \/in progress\/ is tried again/],
  "flagged": [/gone when is_deleted is true/, /gone when state is "deleted".\n.*x-specform-gone: false/],
  "flagged.deleted_at": [/Habits:\n +The object is gone when deleted_at is set/],
  "nulled": [/gone when response.data is null/],
  "refused": [/gone when a read answers 403/],
  "referring": [/tags refers to other objects.*\n.*x-specform-reference: false/],
};

for (const [address, patterns] of Object.entries(CASES)) {
  Deno.test(`explain shows the habits of ${address}`, async () => {
    const file = address === "lingering" ? "bare.json" : "every.json";
    const { text } = await cliWith(files, "explain", file, `bee_${address}`, "--name", "bee");
    for (const pattern of patterns) assert.match(text, pattern);
    assert.doesNotMatch(text, /switch of one call|undefined/);
  });
}
