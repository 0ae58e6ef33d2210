// An editor that is built on graphql-js can use what `sealight directives` prints.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { buildSchema, validateSchema } from "graphql";

test("the definitions are valid and described, and a schema can use them", () => {
  const definitions = execFileSync(process.env.SEALIGHT_BINARY, ["directives"], { env: {}, encoding: "utf8" });
  const schema = buildSchema(`${definitions}
    type Query { users(name: String @where(operator: "like")): [User!]! @paginate(type: CONNECTION) }
    type User @key(fields: "id") { id: ID! }`);
  assert.deepEqual(validateSchema(schema), []);
  assert.deepEqual(schema.getDirectives().filter((it) => !it.description).map(String), []);
});
