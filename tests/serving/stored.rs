//! The bytes of cache entries and broadcasts. Later releases must read what is pinned here.

use std::sync::{Arc, OnceLock};

use sealight::{
    Builder, Call, Context, Data, Error, Value,
    sql::Query,
    testing::{self, TestApi},
};
use serde_json::json;

use super::Subscriber;
use crate::support::Scratch;

async fn with_context(builder: Builder) -> (TestApi, Context) {
    let kept = Arc::new(OnceLock::new());
    let keep = kept.clone();
    let resolver = move |call: Call| std::future::ready(Ok(keep.set(call.context().clone()).is_ok()));
    let api = builder.schema("type Query { keep: Boolean }").resolver("Query.keep", resolver).test().await;
    api.query("{ keep }").await.assert_ok();
    (api, kept.get().unwrap().clone())
}

fn text(data: &Data) -> String {
    String::from_utf8(data.to_bytes().unwrap()).unwrap()
}

#[tokio::test]
async fn every_value_has_its_bytes_and_comes_back_the_same() {
    let (_, context) = with_context(testing::without_database()).await;
    let uuid = "0b0e4d8e-5f3a-4c7e-9d55-000000000001";
    let decimal = |digits: &str| Value::Decimal(Box::new(digits.parse().unwrap()));
    for (value, stored) in [
        (Value::Null, r#"{"plain":null}"#),
        (true.into(), r#"{"plain":true}"#),
        (i64::MIN.into(), r#"{"plain":-9223372036854775808}"#),
        ("1\n\0🦭".into(), r#"{"plain":"1\n\u0000🦭"}"#),
        (1.0.into(), r#"{"float":"1"}"#),
        ((0.1 + 0.2).into(), r#"{"float":"0.30000000000000004"}"#),
        ((-0.0).into(), r#"{"float":"-0"}"#),
        (f64::NEG_INFINITY.into(), r#"{"float":"-inf"}"#),
        (f64::NAN.into(), r#"{"float":"NaN"}"#),
        (decimal("9007199254740993.10"), r#"{"decimal":"9007199254740993.10"}"#),
        (u64::MAX.into(), r#"{"decimal":"18446744073709551615"}"#),
        (Value::Uuid(uuid.parse().unwrap()), r#"{"uuid":"0b0e4d8e-5f3a-4c7e-9d55-000000000001"}"#),
        (Value::Date("0999-12-31".parse().unwrap()), r#"{"date":"0999-12-31"}"#),
        (Value::Date("+12000-01-01".parse().unwrap()), r#"{"date":"+12000-01-01"}"#),
        (Value::Time("23:59:59.000001".parse().unwrap()), r#"{"time":"23:59:59.000001"}"#),
        (Value::DateTime("1969-12-31T23:59:59.25".parse().unwrap()), r#"{"date_time":"1969-12-31T23:59:59.250"}"#),
        (Value::Bytes([0, 255].into()), r#"{"bytes":"AP8="}"#),
        (Value::Json(json!({ "b": [1.5], "a": null }).into()), r#"{"json":{"b":[1.5],"a":null}}"#),
        (Value::Json(json!(null).into()), r#"{"json":null}"#),
        (Value::from(json!([1, [null]])), r#"{"list":[{"plain":1},{"list":[{"plain":null}]}]}"#),
    ] {
        let (data, stored) = (Data::from(value), format!(r#"{{"value":{stored}}}"#));
        assert_eq!(text(&data), stored);
        assert_eq!(
            format!("{:?}", Data::from_bytes(stored.as_bytes(), context.catalog())),
            format!("{:?}", Some(data))
        );
    }
    assert_eq!(Data::from(vec![Data::Error(Error::new("No."))]).to_bytes(), None);
}

#[tokio::test]
async fn rows_go_by_their_names_and_are_refused_once_they_do_not_fit() {
    let scratch = Scratch::with_fixture().await;
    let (_, context) = with_context(scratch.schema("type Unused { id: ID }")).await;
    let (db, catalog) = (context.db(), context.catalog());
    let user = db.first(Query::new(catalog.table("users").unwrap())).await.unwrap().unwrap();
    let relation = catalog.plain_relation(user.model(), "roles").unwrap();
    let mut query = Query::new(relation.target());
    query.select_pivot(&sealight::sql::ColumnSet::all()).limit(1);
    let roles = db.related(&relation, &[&user], &query).await.unwrap().for_parents(Data::from).remove(0);

    let stored = concat!(
        r#"{"typed":["Page",{"record":[{"list":[{"row":{"table":"roles","cells":[["id",{"plain":1}],"#,
        r#"["name",{"plain":"admin"}]],"pivot":{"table":"role_user","cells":[["role_id",{"plain":1}],"#,
        r#"["user_id",{"plain":1}],["note",{"plain":"founder"}],["level",{"plain":9}]]}}}]}]}]}"#
    );
    assert_eq!(text(&Data::typed("Page", Data::Record([roles].into()))), stored);
    let read = |stored: &str| Data::from_bytes(stored.as_bytes(), catalog).as_ref().map(text);
    assert_eq!(read(stored).unwrap(), stored);
    assert_eq!(read(&stored.replace(r#"["name","#, r#"["gone",{"plain":1}],["name","#)).unwrap(), stored);
    for damaged in [&stored.replace("name", "title"), &stored.replace("roles", "jobs"), &stored[..40], ""] {
        assert_eq!(read(damaged), None, "{damaged}");
    }
}

#[tokio::test]
async fn a_message_has_a_line_for_each_event_and_a_damaged_one_fails_alone() {
    let (api, context) = with_context(testing::without_database().schema("type Subscription { tick: Int }")).await;
    let mut messages = context.store().subscribe("tick");
    api.api().broadcast("tick", vec![1, 2]).await.unwrap();
    assert_eq!(*messages.next().await.unwrap().unwrap(), *b"{\"value\":{\"plain\":1}}\n{\"value\":{\"plain\":2}}");

    let mut subscriber = Subscriber::new(&api, "subscription { tick }").await;
    context.store().publish("tick", b"{\"future\":1}\n{\"value\":{\"plain\":2}}").await;
    assert_eq!(subscriber.error_code().await, "INTERNAL_SERVER_ERROR");
    assert_eq!(subscriber.values(1).await, json!([2]));
}
