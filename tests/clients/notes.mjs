// The project that the clients talk to.

import { createHmac } from "node:crypto";
import { setTimeout } from "node:timers/promises";

import { project } from "./server.mjs";

const SECRET = "a secret that has at least thirty-two bytes";

export function serveNotes(t, args) {
  const schema = `
    type Query { notes: [Note!]! @all }
    type Mutation { add(text: String!): Note! @create @broadcast(subscription: "added") }
    type Subscription { added(text: String @eq): Note @guard }
    type Note { text: String! }`;
  const sql = "create table notes (id integer primary key, text text not null); insert into notes values (1, 'first')";
  return project({ schema, sql }).serve(t, { args, env: { SEALIGHT_JWT_SECRET: SECRET } });
}

export function bearer() {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString("base64url");
  const signed = `${encode({ alg: "HS256" })}.${encode({ sub: 1, exp: 2 ** 32 })}`;
  return `Bearer ${signed}.${createHmac("sha256", SECRET).update(signed).digest("base64url")}`;
}

// Adds the notes "other" and "wanted" until `arrival` settles, because no client tells when a subscription has begun.
export async function addUntil(url, arrival) {
  const query = 'mutation { a: add(text: "other") { text } b: add(text: "wanted") { text } }';
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ query }) };
  const settled = arrival.then(() => true);
  while (!(await Promise.race([settled, setTimeout(50, false)]))) await (await fetch(url, request)).text();
  return arrival;
}
