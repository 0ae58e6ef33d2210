//! A subscription without code delivers the rows that pass its filters.

use sealight::{Request, SignedIn};
use serde_json::{Value as Json, json};

use super::Subscriber;
use crate::support::Scratch;

/// A column's type on SQLite, PostgreSQL and MySQL, its GraphQL type, and two values in their order.
fn columns() -> Vec<([&'static str; 3], &'static str, Json)> {
    let uuids = json!(["0b0e4d8e-5f3a-4c7e-9d55-000000000001", "fb0e4d8e-5f3a-4c7e-9d55-f00000000002"]);
    let micros = json!(["2024-02-29T23:59:59.001000Z", "2024-02-29T23:59:59.250000Z"]);
    vec![
        (["tinyint(1)", "boolean", "tinyint(1)"], "Boolean", json!([false, true])),
        (["boolean", "", "bit(1)"], "Boolean", json!([false, true])),
        (["smallint"; 3], "Int", json!([9, 10])),
        (["bigint"; 3], "ID", json!(["9007199254740992", "9007199254740993"])),
        (["", "", "bigint unsigned"], "ID", json!(["18446744073709551614", "18446744073709551615"])),
        (["", "", "year"], "Int", json!([1999, 2024])),
        (["float", "real", "float"], "Float", json!([0.1, 0.7])),
        (["double", "double precision", "double"], "Float", json!([0.300_000_000_000_000_04, 1e300])),
        (["decimal(8,2)"; 3], "Float", json!([9.99, 10.25])),
        (["", "numeric", "decimal(30,2)"], "String", json!(["9007199254740993.10", "9007199254740993.20"])),
        (["varchar(20)"; 3], "String", json!(["a'b\\", "z 🦭"])),
        (["text"; 3], "String", json!(["10", "9"])),
        (["", "char(2)", "char(2)"], "String", json!(["de", "fr"])),
        (["", "mood", "enum('calm', 'wild')"], "String", json!(["calm", "wild"])),
        (["any", "", ""], "Int", json!([9, 10])),
        (["uuid", "uuid", "char(36)"], "ID", uuids.clone()),
        (["blob(16)", "", "binary(16)"], "ID", uuids),
        (["date"; 3], "Date", json!(["0999-12-31", "2024-02-29"])),
        (["time"; 3], "String", json!(["00:00:00", "23:59:59"])),
        (["", "timetz", ""], "String", json!(["10:00:00+02", "10:00:00-03"])),
        (["datetime", "timestamp", "datetime"], "DateTime", json!(["1969-12-31 23:59:59", "2040-01-01 00:00:00"])),
        (["timestamptz", "timestamptz", "timestamp(6) null"], "DateTimeUtc", micros),
        (["json"; 3], "Mixed", json!([{ "a": [1, null] }, { "a": [2, "🦭"] }])),
        (["", "jsonb", ""], "Mixed", json!([[1], [u64::MAX]])),
        (["", "integer[]", ""], "[Int]", json!([[1, null], [2]])),
        (["blob", "bytea", "blob"], "String", json!(["a\0b", "b\\x00"])),
    ]
}

#[tokio::test]
async fn every_type_of_column_is_filtered_as_in_a_query() {
    let scratch = Scratch::new().await;
    let columns: Vec<_> = columns().into_iter().filter(|(types, ..)| !scratch.pick(*types).is_empty()).collect();
    let each = |part: &dyn Fn(usize, &str, &str) -> String| -> String {
        columns.iter().enumerate().map(|(at, (types, ty, _))| part(at, scratch.pick(*types), ty)).collect()
    };
    let (mood, stored) = ("create type mood as enum ('calm', 'wild');", each(&|at, sql, _| format!(", c{at} {sql}")));
    scratch
        .run(&format!("{} create table samples (id integer primary key {stored})", scratch.pick(["", mood, ""])))
        .await;
    let fields = each(&|at, _, ty| format!("c{at}: {ty} "));
    let filters = each(&|at, _, ty| {
        format!(r#"is{at}: {ty} @eq(key: "c{at}") above{at}: {ty} @where(key: "c{at}", operator: ">") "#)
    });
    let sdl = format!(
        r#"scalar Date scalar DateTime scalar DateTimeUtc scalar Mixed
        type Query {{ ok: Sample @first }} type Sample {{ id: Int {fields} }} input Input {{ id: Int {fields} }}
        type Mutation {{ add(rows: [Input!]!): [Sample!]! @createMany @broadcast(subscription: "added") }}
        type Subscription {{ added({filters}): Sample }}"#
    );
    let api = scratch.schema(&sdl).test().await;
    let (mut subscribers, mut rows) = (Vec::new(), [1, 2, 3, 4].map(|id| json!({ "id": id })));
    for (at, (types, ty, values)) in columns.iter().enumerate() {
        for (row, value) in rows[1..].iter_mut().zip([0, 1, 0]) {
            row[format!("c{at}")] = values[value].clone();
        }
        for (filter, ids) in [("is", &[2, 4][..]), ("above", &[3])] {
            let query = format!("subscription($it: {ty}) {{ added({filter}{at}: $it) {{ id c{at} }} }}");
            let subscriber = Subscriber::new(&api, Request::new(query).variables(json!({ "it": values[0] }))).await;
            let value = &values[usize::from(filter == "above")];
            let expected = Json::from_iter(ids.iter().map(|id| json!({ "id": id, format!("c{at}"): value })));
            subscribers.push((subscriber, ids.len(), expected, format!("{filter} on {types:?}")));
        }
    }
    let add = api.query("mutation($rows: [Input!]!) { add(rows: $rows) { id } }");
    add.variables(json!({ "rows": rows })).await.assert_ok();
    for (mut subscriber, count, expected, subject) in subscribers {
        println!("{subject}");
        assert_eq!(subscriber.values(count).await, expected);
    }
}

#[tokio::test]
async fn a_row_is_judged_as_it_was_broadcast_even_if_it_has_changed_or_gone() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { title: String user: User } type User { posts: [Post!]! }
        type Mutation {
          edit(id: ID!, title: String): Post @update @broadcast(subscription: "changed")
          hide(id: ID! @whereKey): Post @delete @broadcast(subscription: "changed")
          purge(id: [ID!]! @whereKey): [Post!]! @forceDelete @broadcast(subscription: "changed")
        }
        type Subscription { changed(title: String @like): Post @whereAuth(relation: "user") }"#;
    let api = scratch.schema(sdl).test().await;
    let request = Request::new(r#"subscription { changed(title: "%t%") { title } }"#).with(SignedIn::with_key(1));
    let mut subscriber = Subscriber::new(&api, request).await;
    let changes = r#"mutation {
        a: edit(id: 1, title: "Tint") { title } b: edit(id: 1, title: "Glow") { title }
        hide(id: 2) { __typename } purge(id: [4, 3]) { __typename }
    }"#;
    api.query(changes).await.assert_ok();
    let titles = ["Tint", "Cutting glass", "Draft notes"].map(|title| json!({ "title": title }));
    assert_eq!(subscriber.values(3).await, json!(titles));
}

#[tokio::test]
async fn a_list_keeps_its_matching_rows_and_a_union_filters_each_model() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { id: Int } type Video { title: String } union Work = Post | Video
        type Mutation {
          posts(ids: [ID!] @in(key: "id")): [Post!]! @all @broadcast(subscription: "all") @broadcast(subscription: "each")
          video(id: ID @eq): Video @find @broadcast(subscription: "all") @broadcast(subscription: "each")
        }
        type Subscription { all(ids: [ID!] @in(key: "id")): [Work!]!  each(ids: [ID!] @in(key: "id")): Work! }"#;
    let api = scratch.schema(sdl).test().await;
    let request =
        |field| format!("subscription {{ {field}(ids: [2, 3]) {{ ... on Post {{ id }} ... on Video {{ title }} }} }}");
    let (mut all, mut each) =
        (Subscriber::new(&api, request("all")).await, Subscriber::new(&api, request("each")).await);
    let mutation = "mutation {
        a: posts(ids: [1, 4]) { id } b: video(id: 1) { title } none: video(id: 9) { title }
        c: posts(ids: [1, 2, 3]) { id } d: video(id: 2) { title }
    }";
    api.query(mutation).await.assert_ok();
    assert_eq!(all.values(2).await, json!([[{ "id": 2 }, { "id": 3 }], [{ "title": "Storm watch" }]]));
    assert_eq!(each.values(3).await, json!([{ "id": 2 }, { "id": 3 }, { "title": "Storm watch" }]));
}
