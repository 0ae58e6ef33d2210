//! Arguments as Rust values.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use sea_orm::prelude::{Decimal, Uuid};
use sealight::testing::{Mock, without_database};
use serde::Deserialize;
use serde_json::json;

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
enum Size {
    ExtraLarge,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Parcel {
    owner_ids: Vec<u32>,
    size: Size,
    note: Option<String>,
}

#[tokio::test]
async fn an_argument_reads_as_any_type_that_fits() {
    let sdl = "scalar Date scalar DateTimeTz scalar Mixed enum Size { EXTRA_LARGE }
        input Parcel { ownerIds: [ID!]! size: Size = EXTRA_LARGE note: String }
        type Query { a(id: ID uuid: ID price: Float day: Date at: DateTimeTz any: Mixed parcel: Parcel unsent: Int): Int @mock }";
    let mock = Mock::with(|call| {
        assert_eq!(
            (call.arg::<i64>("id")?, call.arg::<String>("id")?),
            (9_007_199_254_740_993, "9007199254740993".into())
        );
        assert_eq!(call.arg::<Uuid>("uuid")?, Uuid::from_u128(1));
        assert_eq!((call.arg::<f64>("price")?, call.arg::<Decimal>("price")?), (19.99, Decimal::new(1999, 2)));
        assert_eq!(call.arg::<NaiveDate>("day")?.to_string(), "2024-02-29");
        assert_eq!(call.arg::<DateTime<Utc>>("at")?.to_string(), "2023-12-31 23:00:00 UTC");
        assert_eq!(call.arg::<Option<NaiveDateTime>>("at")?.unwrap().to_string(), "2023-12-31 23:00:00");
        assert_eq!(call.arg::<serde_json::Value>("any")?, json!({ "a": [1, null] }));
        assert_eq!(call.arg::<Parcel>("parcel")?, Parcel { owner_ids: vec![7], size: Size::ExtraLarge, note: None });
        assert_eq!(call.arg::<Option<i32>>("unsent")?, None);
        Ok(1)
    });
    let query = r#"{ a(id: 9007199254740993, uuid: "00000000-0000-0000-0000-000000000001", price: 19.99,
        day: "2024-02-29", at: "2024-01-01T01:00:00+02:00", any: { a: [1, null] }, parcel: { ownerIds: 7 }) }"#;
    without_database().schema(sdl).mock(mock).test().await.query(query).await.assert_data(json!({ "a": 1 }));
}

#[tokio::test]
async fn an_argument_that_does_not_fit_is_the_error_of_the_client() {
    let mock = Mock::with(|call| call.arg::<u8>("id"));
    let api = without_database().schema("type Query { a(id: ID): Int @mock }").mock(mock).test().await;
    for query in [r#"{ a(id: "x") }"#, "{ a(id: 256) }", "{ a }"] {
        api.query(query).await.assert_error_code("BAD_USER_INPUT").assert_error("Argument \"id\"");
    }
}

#[tokio::test]
async fn of_two_arguments_under_one_name_a_struct_gets_the_later() {
    #[derive(Deserialize)]
    struct Args {
        size: i32,
    }
    let sdl = r#"type Query { a(old: Int @rename(attribute: "size"), size: Int): Int @mock }"#;
    let api = without_database().schema(sdl).mock(Mock::with(|call| Ok(call.args::<Args>()?.size))).test().await;
    api.query("{ a(old: 1, size: 2) b: a(old: 1) }").await.assert_data(json!({ "a": 2, "b": 1 }));
}
