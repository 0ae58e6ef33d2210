import assert from "node:assert/strict";
import test from "node:test";

import { auditServer } from "graphql-http";

import { serveNotes } from "./notes.mjs";

test("every audit of graphql-http passes", async (t) => {
  const results = await auditServer({ url: await serveNotes(t) });
  const failed = results.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`);
  assert.deepEqual(failed, []);
  assert.notEqual(results.length, 0);
  t.diagnostic(`${results.length} audits`);
});
