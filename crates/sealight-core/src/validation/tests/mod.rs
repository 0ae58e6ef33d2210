mod introspection;
mod limits;
mod rules;

use std::sync::Arc;

use async_graphql_value::ConstValue;
use sealight_sdl::{Faults, Sources};

use super::{Checked, DocumentLimits, RequestFault, Validator};

const LIMITS: DocumentLimits = DocumentLimits { nesting: 64, depth: 20, selections: 10_000 };

const SCHEMA: &str = r#"
    directive @secret on FIELD_DEFINITION
    scalar Date @specifiedBy(url: "https://example.com/date")
    scalar Json
    scalar Upload
    enum Status { DRAFT LIVE OLD @deprecated }
    input Filter { title: String! limit: Int! = 5 tags: [String!] status: Status }
    input Key @oneOf { id: ID name: String }
    interface Node { id: ID next: Node }
    interface Named implements Node { id: ID next: Node name: String }
    type User implements Named & Node { id: ID! next: Node name(short: Boolean): String! nick: String age: Int }
    type Post implements Node { id: ID next: Node title: String body: String }
    "Nothing refers to this."
    type Island { old(text: [String] = ["a\u001fb"]): Int @deprecated(reason: "Gone.") @secret }
    type Query {
        node: Node
        user(id: ID!): User
        query: Query
        find(filter: Filter, key: Key, int: Int, float: Float, ids: [ID!], first: Int! = 1): Int
        custom(date: Date, json: Json, file: Upload): Int
    }
    type Subscription implements Node { id: ID next: Node tick: Int again: Subscription }
"#;

fn build(schema: &str) -> Result<Validator, String> {
    Validator::new(Arc::new(Sources::default().add("test.graphql", schema, &mut Faults::default())))
}

fn scalars(name: &str, value: &ConstValue) -> Result<(), String> {
    match (name, value) {
        ("Date", ConstValue::String(_)) | ("Json", _) => Ok(()),
        _ => Err(format!("not a {name}.")),
    }
}

fn block_on<T>(future: impl Future<Output = T> + Send) -> T {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(future)
}

fn check(query: &str) -> Result<Checked, Vec<RequestFault>> {
    block_on(build(SCHEMA).unwrap().check(query, LIMITS, &scalars))
}

fn messages(query: &str) -> Vec<String> {
    check(query).err().unwrap_or_default().into_iter().map(|fault| fault.message).collect()
}

#[track_caller]
fn accepts(query: &str) {
    assert_eq!(messages(query), [""; 0]);
}

#[track_caller]
fn refuses(query: &str, message: &str) {
    assert_eq!(messages(query), [message]);
}

fn repeat(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect::<Vec<_>>().join(" ")
}
