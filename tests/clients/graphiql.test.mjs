import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import test from "node:test";

import { chromium } from "playwright-core";

import { addUntil, bearer, serveNotes } from "./notes.mjs";

const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-sync"];

// Serves node_modules as unpkg.com would, with `suffix` after each file.
async function serveAssets(t, suffix) {
  const server = createServer((request, response) => {
    const file = new URL(`node_modules${request.url.replace(/@[\d.]+/, "")}`, import.meta.url);
    if (!existsSync(file)) return response.writeHead(404).end();
    const type = request.url.endsWith(".css") ? "text/css" : "text/javascript";
    response.writeHead(200, { "access-control-allow-origin": "*", "content-type": type });
    response.end(Buffer.concat([readFileSync(file), Buffer.from(suffix)]));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

async function open(t, suffix = "") {
  const url = await serveNotes(t, ["--graphiql", "--graphiql-assets", await serveAssets(t, suffix)]);
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  assert.ok(executablePath, "put chromium on the PATH, or its path into CHROMIUM");
  const browser = await chromium.launch({ executablePath, args: QUIET });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  await page.goto(new URL("/graphiql", url).href);
  return { url, page };
}

async function run(page, query) {
  await page.waitForFunction(() => document.querySelectorAll(".CodeMirror").length >= 4);
  await page.evaluate(([query, headers]) => {
    const editors = [...document.querySelectorAll(".CodeMirror")].map((element) => element.CodeMirror);
    editors[0].setValue(query);
    editors[2].setValue(headers);
  }, [query, JSON.stringify({ Authorization: bearer() })]);
  // GraphiQL parses the query a moment after it changes, and tells a subscription by that.
  await page.waitForFunction(
    (name) => document.querySelector(".CodeMirror").CodeMirror.operationName === name,
    query.split(" ")[1],
  );
  await page.click(".graphiql-execute-button");
}

test("GraphiQL shows the schema, and runs a query and a subscription", async (t) => {
  const { url, page } = await open(t);
  const result = (text) => page.locator(".result-window", { hasText: text }).waitFor();
  await page.click('[aria-label*="Documentation Explorer"]');
  await page.locator(".graphiql-doc-explorer", { hasText: "Subscription" }).waitFor();
  await run(page, "query Notes { notes { text } }");
  await result('"first"');
  await run(page, 'subscription Added { added(text: "wanted") { text } }');
  await addUntil(url, result('"wanted"'));
});

test("GraphiQL does not run from files that have been changed", async (t) => {
  const { page } = await open(t, " ");
  assert.match(await page.innerText("#graphiql"), /failed/);
});
