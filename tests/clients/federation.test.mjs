// Apollo's own composition joins the subgraph with a second one.

import assert from "node:assert/strict";
import { test } from "node:test";

import { composeServices } from "@apollo/composition";
import { parse, printType } from "graphql";

import { project } from "./server.mjs";

const sql = `
  create table users (id integer primary key, name text not null, email text not null);
  create table reviews (id integer primary key, user_id integer, product_upc text, body text not null);
  insert into users values (1, 'Ada', 'ada@example.com');
  insert into reviews values (1, 1, 'A1', 'Bright.');`;

const reviews = `
  extend schema
    @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@composeDirective"])
    @link(url: "https://example.com/owner/v1.0", import: ["@owner"])
    @composeDirective(name: "@owner")

  directive @owner(team: String!) on OBJECT

  type Query {
    reviews(orderBy: _ @orderBy(columns: ["id"])): [Review!]! @paginate @tag(name: "public")
    latest(by: Filter @spread): [Review!]! @paginate(type: CONNECTION)
  }
  input Filter @oneOf { id: ID @eq body: String @eq }
  type Review @key(fields: "id") @owner(team: "community") {
    id: ID!
    body: String! @override(from: "products")
    author: User @belongsTo(relation: "user") @provides(fields: "name")
    product: Product
  }
  type User @key(fields: "id") {
    id: ID!
    name: String! @external
    email: String! @inaccessible @guard
    age: Int @external
    reviews: [Review!]! @hasMany @requires(fields: "age")
  }
  type Product @key(fields: "upc", resolvable: false) { upc: String! }
  type Media @key(fields: "id") @interfaceObject { id: ID! }`;

const products = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])
  type Query { products: [Product!]! page: PageInfo media: [Media!]! }
  type Product @key(fields: "upc") { upc: String! price: Int }
  type User @key(fields: "id") { id: ID! name: String! @shareable age: Int }
  type Review @key(fields: "id") { id: ID! body: String! }
  interface Media @key(fields: "id") { id: ID! }
  type Book implements Media @key(fields: "id") { id: ID! }
  type PageInfo @shareable {
    hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String
    total: Int! count: Int! currentPage: Int! lastPage: Int!
  }`;

async function ask(url, query, variables) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify({ query, variables }) });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined);
  return data;
}

function compose(subgraphs) {
  const service = ([name, sdl]) => ({ name, url: `http://${name}.invalid`, typeDefs: parse(sdl) });
  const { errors, schema, supergraphSdl } = composeServices(Object.entries(subgraphs).map(service));
  assert.deepEqual(errors?.map((error) => error.message) ?? [], []);
  return { api: schema.toAPISchema().toGraphQLJSSchema(), supergraphSdl };
}

test("the running subgraph composes, and answers a router, with introspection off", async (t) => {
  const subgraph = project({ schema: reviews, sql, settings: "introspection = false" });
  const url = await subgraph.serve(t);
  const { sdl } = (await ask(url, "{ _service { sdl } }"))._service;
  assert.equal(subgraph.run("print-schema", "--federation"), sdl);

  const { api, supergraphSdl } = compose({ reviews: sdl, products });
  const fields = (type) => Object.keys(api.getType(type).getFields()).sort();
  assert.deepEqual(fields("Query"), ["latest", "media", "page", "products", "reviews"]);
  assert.deepEqual(fields("User"), ["age", "id", "name", "reviews"]);
  assert.match(printType(api.getType("Review")), /product: Product/);
  assert.match(supergraphSdl, /@owner\(team: "community"\)/);

  const query = `query($all: [_Any!]!) {
    _entities(representations: $all) { ... on User { reviews { body product { __typename upc } } } }
  }`;
  assert.deepEqual(await ask(url, query, { all: [{ __typename: "User", id: "1", age: 36 }] }), {
    _entities: [{ reviews: [{ body: "Bright.", product: { __typename: "Product", upc: "A1" } }] }],
  });
});

test("a subgraph without a link composes as one of Federation 1", () => {
  const schema = `type User @extends @key(fields: "id") { id: ID! @external email: String! }`;
  const { api } = compose({ accounts: project({ schema, sql }).run("print-schema", "--federation"), products });
  assert.ok(api.getType("User").getFields().email);
});
