//! Each operation in the chapter on mutations of Prisma 1's reference, on its data model.

use sealight::testing::TestApi;
use serde_json::json;

use super::{expect, refuse, with_tables};
use crate::support::Scratch;

/// Prisma gives every type a `createdAt`, which its batch example filters by.
const SCHEMA: &str = "
    type Post @crud { id: ID! @unique title: String! published: Boolean! author: User! createdAt: String }
    type User @crud { id: ID! @unique age: Int email: String! @unique name: String! posts: [Post!]! }";

async fn service() -> (Scratch, TestApi) {
    let scratch = with_tables(
        "create table users (id KEY, age integer, email varchar(80) not null, name varchar(80) not null);
         create table posts (id KEY, title varchar(80) not null, published boolean not null, author_id bigint not null,
           created_at timestamp null, foreign key (author_id) references users (id));
         insert into users (email, name) values ('zeus@example.com', 'Zeus'), ('hera@example.com', 'Hera'),
           ('pan@example.com', 'Pan');
         insert into posts (title, published, author_id, created_at) values ('Bolts', false, 1, '2016-12-31 23:59:59'),
           ('Eagles', false, 1, '2017-01-01 00:00:00'), ('Oaks', true, 1, '2017-06-01 00:00:00'),
           ('Peacocks', false, 2, '2017-12-31 23:59:59'), ('Lilies', false, 2, '2018-01-01 00:00:00')",
    )
    .await;
    let api = scratch.schema(SCHEMA).test().await;
    (scratch, api)
}

#[tokio::test]
async fn single_nodes_are_created_updated_upserted_and_deleted() {
    let (_scratch, api) = service().await;
    let upsert = r#"mutation { upsertUser(where: {email: "ares@example.com"}
        create: {email: "ares@example.com", age: 42, name: "Ares"} update: {name: "Another Ares"}) { name } }"#;
    expect(&api, [
        (r#"mutation { createUser(data: {age: 42, email: "eos@example.com", name: "Eos"}) { id name } }"#,
            json!({"createUser": {"id": "4", "name": "Eos"}})),
        (r#"mutation { updateUser(data: {email: "eos2@example.com", name: "Eos2"}, where: {email: "eos@example.com"}) { id name } }"#,
            json!({"updateUser": {"id": "4", "name": "Eos2"}})),
        (upsert, json!({"upsertUser": {"name": "Ares"}})),
        (upsert, json!({"upsertUser": {"name": "Another Ares"}})),
        (r#"mutation { deleteUser(where: {id: "3"}) { id name email } }"#,
            json!({"deleteUser": {"id": "3", "name": "Pan", "email": "pan@example.com"}})),
        (r#"mutation { deleteUser(where: {email: "eos2@example.com"}) { id name email } }"#,
            json!({"deleteUser": {"id": "4", "name": "Eos2", "email": "eos2@example.com"}})),
        ("{ users { id } }", json!({"users": [{"id": "1"}, {"id": "2"}, {"id": "5"}]})),
    ]).await;
    refuse(&api, [(r#"mutation { createUser(data: {name: "Eos"}) { id } }"#, "email")]).await;
}

#[tokio::test]
async fn related_nodes_are_created_and_connected() {
    let (_scratch, api) = service().await;
    expect(
        &api,
        [
            (
                r#"mutation { createPost(data: {title: "This is a draft", published: false,
            author: {connect: {email: "zeus@example.com"}}}) { id author { name } } }"#,
                json!({"createPost": {"id": "6", "author": {"name": "Zeus"}}}),
            ),
            (
                r#"mutation { createPost(data: {title: "Dawn", published: false,
            author: {create: {email: "eos@example.com", name: "Eos"}}}) { author { id } } }"#,
                json!({"createPost": {"author": {"id": "4"}}}),
            ),
            (
                r#"mutation { createUser(data: {email: "ares@example.com", name: "Ares", age: 42, posts: {
            create: [{published: true, title: "First blog post"}, {published: true, title: "Second blog post"}]
            connect: [{id: "1"}, {id: "4"}]}}) { id posts { id } } }"#,
                json!({"createUser": {"id": "5", "posts": [{"id": "1"}, {"id": "4"}, {"id": "8"}, {"id": "9"}]}}),
            ),
        ],
    )
    .await;
}

#[tokio::test]
async fn related_nodes_are_updated_upserted_and_deleted() {
    let (_scratch, api) = service().await;
    let upsert = |author: u8| {
        format!(
            r#"mutation {{ updatePost(where: {{id: "1"}}, data: {{author: {{upsert: {{where: {{id: "{author}"}}
               update: {{email: "zeus2@example.com", name: "Zeus2"}} create: {{email: "eos@example.com", name: "Eos"}}
            }}}}}}) {{ author {{ id name }} }} }}"#
        )
    };
    refuse(&api, [(&upsert(2), "no such User that belongs to this Post")]).await;
    expect(&api, [
        (r#"mutation { updateUser(data: {posts: {update: [{where: {id: "1"}, data: {title: "Hello World"}}]}}, where: {id: "1"}) { id } }"#,
            json!({"updateUser": {"id": "1"}})),
        (&upsert(1), json!({"updatePost": {"author": {"id": "1", "name": "Zeus2"}}})),
        (r#"mutation { updateUser(data: {posts: {delete: [{id: "2"}, {id: "3"}]}}, where: {id: "1"}) { posts { title } } }"#,
            json!({"updateUser": {"posts": [{"title": "Hello World"}]}})),
        (&upsert(99), json!({"updatePost": {"author": {"id": "4", "name": "Eos"}}})),
    ]).await;
}

#[tokio::test]
async fn many_nodes_are_updated_and_deleted() {
    let (_scratch, api) = service().await;
    expect(
        &api,
        [
            (
                r#"mutation { updateManyPosts(where: {createdAt_gte: "2017", createdAt_lt: "2018", published: false},
            data: {published: true}) { count } }"#,
                json!({"updateManyPosts": {"count": 2}}),
            ),
            (
                r#"mutation { deleteManyPosts(where: {published: false, author: {name: "Zeus"}}) { count } }"#,
                json!({"deleteManyPosts": {"count": 1}}),
            ),
            ("{ posts(where: {published: false}) { title } }", json!({"posts": [{"title": "Lilies"}]})),
        ],
    )
    .await;
}
