//! The schemas on the manual's pages, each completed with the types that it leaves out.

use std::fs;

use sealight::{
    Builder, Settings,
    sdl::{Span, parse_types},
};

use super::own_faults;
use crate::support::Scratch;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs");
/// These have tests of their own.
const SKIPPED: [&str; 2] = ["directives.md", "tutorial.md"];
const SETTINGS: &str = "auth.guards = ['api', 'staff']\nfeatures = { pages = true, videos = true }";
const TABLES: &str = "
    create table news (id integer primary key, title text, views integer, edit_code text);
    create table reviews (id integer primary key, body text, product_upc text);
    create table firms (land varchar(2), nr integer, primary key (land, nr));
    create table ships (id integer primary key, firm_land varchar(2), firm_nr integer);
    create table ports (id integer primary key);
    create table calls (vessel integer, place integer);
    drop table products;
    alter table users add avatar text";
const LEFT_OUT: &str = "
    type Query { anyPost: Post @first }
    type Comment { id: ID! } type Firm { nr: ID! } type Image { id: ID! } type Port { id: ID! } type Role { id: ID! }
    type Post { id: ID! author: User @belongsTo } type User { id: ID! posts: [Post!]! @hasMany } type Video { id: ID! }
    input CommentInput { reply: String } input CommentChange { id: ID! reply: String } input UserInput { email: String }
    input PostInput { title: String } input PostChange { id: ID! title: String } input PostDetails { body: String }";

/// Stands in for the pages' code where its absence would look like a missing column or table.
fn with_code(mut builder: Builder, schema: &str) -> Builder {
    for (name, field) in [("User.titles", "titles:"), ("Product.postage", "postage:")] {
        if schema.contains(field) {
            builder = builder.resolver(name, |_| async { Ok(None::<i64>) });
        }
    }
    builder.binding("Shape", |_, _| async { Ok(None::<i64>) })
}

#[tokio::test]
async fn every_schema_builds_but_for_the_code_or_index_that_it_needs() {
    let scratch = Scratch::with_fixture().await;
    scratch.run(TABLES).await;
    let (mut faults, mut count) = (Vec::new(), 0);
    for page in fs::read_dir(FOLDER)
        .unwrap()
        .map(Result::unwrap)
        .filter(|it| !SKIPPED.iter().any(|name| it.file_name() == *name))
    {
        let text = fs::read_to_string(page.path()).unwrap();
        let blocks =
            text.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix("graphql")).map(str::trim);
        let is_schema = |block: &&str| {
            !["{", "mutation", "subscription"].iter().any(|it| block.starts_with(it)) && !block.contains("#import")
        };
        for block in blocks.filter(is_schema) {
            let root = match block {
                _ if block.starts_with("extend type Query") => "type Query",
                _ if block.contains("@clearCache") => "type Query { posts: [Post!]! @all }",
                _ => "",
            };
            let entity = if block.contains("_entities") { r#"type Tag @key(fields: "id") { id: ID! }"# } else { "" };
            let builder = scratch.schema(&format!("{root} {entity} {block}")).edit_schema(|document| {
                for ty in parse_types(LEFT_OUT, Span::default())? {
                    let written = document.types.entry(ty.name.to_string()).or_insert(ty.clone());
                    let missing: Vec<_> =
                        ty.fields.into_iter().filter(|it| written.field(&it.name).is_none()).collect();
                    written.fields.extend(missing);
                }
                Ok(())
            });
            let found = own_faults(with_code(builder.settings(Settings::from_toml(SETTINGS).unwrap()), block)).await;
            faults.extend(found.iter().map(|fault| format!("{}: {fault}", page.file_name().display())));
            count += 1;
        }
    }
    assert!(faults.is_empty() && count > 40, "in {count} schemas:\n{}", faults.join("\n"));
}
