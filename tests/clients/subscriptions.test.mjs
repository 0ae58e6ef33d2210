import assert from "node:assert/strict";
import test from "node:test";

import { createClient as createSseClient } from "graphql-sse";
import { createClient as createWsClient } from "graphql-ws";
import WebSocket from "ws";

import { addUntil, bearer, serveNotes } from "./notes.mjs";

const clients = {
  "graphql-ws": (url, connectionParams) =>
    createWsClient({ url: url.replace("http", "ws"), webSocketImpl: WebSocket, connectionParams, retryAttempts: 0 }),
  "graphql-sse": (url, headers) => createSseClient({ url, headers, retryAttempts: 0 }),
};
const query = 'subscription { added(text: "wanted") { text } }';

for (const [name, createClient] of Object.entries(clients)) {
  test(`${name} runs a query, and a subscription for a signed-in user only`, async (t) => {
    const url = await serveNotes(t);
    const [guest, user] = [createClient(url, {}), createClient(url, { Authorization: bearer() })];

    const answers = [];
    for await (const answer of guest.iterate({ query: "{ notes { text } }" })) answers.push(answer);
    assert.deepEqual(answers, [{ data: { notes: [{ text: "first" }] } }]);

    // graphql-ws throws the errors, and graphql-sse yields them.
    const errors = await guest.iterate({ query }).next().then(({ value }) => value.errors, (errors) => errors);
    assert.equal(errors[0].extensions.code, "UNAUTHENTICATED");

    const events = user.iterate({ query });
    assert.deepEqual((await addUntil(url, events.next())).value, { data: { added: { text: "wanted" } } });
    await events.return();
    await Promise.all([guest.dispose(), user.dispose()]);
  });
}
