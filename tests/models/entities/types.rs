//! The Rust types of an entity's fields, written through its `ActiveModel` and directly.

use sea_orm::{ColumnTrait, EntityTrait};
use sealight::{Builder, sql::Dialect};
use serde_json::json;

use super::create_table;
use crate::{
    models::samples::{Sample, assert_misfits_are_the_clients_fault, assert_round_trips, sample},
    support::Scratch,
};

mod common {
    use sea_orm::{FromJsonQueryResult, entity::prelude::*};

    #[derive(Clone, Debug, PartialEq, EnumIter, DeriveActiveEnum)]
    #[sea_orm(rs_type = "String", db_type = "String(StringLen::N(9))")]
    pub enum Rig {
        #[sea_orm(string_value = "ketch")]
        Ketch,
        #[sea_orm(string_value = "sloop")]
        Sloop,
    }

    #[derive(Clone, Debug, PartialEq, EnumIter, DeriveActiveEnum)]
    #[sea_orm(rs_type = "i32", db_type = "Integer")]
    pub enum Rank {
        Mate = 1,
        Master = 2,
    }

    #[derive(Clone, Debug, PartialEq, EnumIter, DeriveActiveEnum)]
    #[sea_orm(rs_type = "Enum", db_type = "Enum", enum_name = "tide")]
    pub enum Tide {
        #[sea_orm(string_value = "ebb")]
        Ebb,
        #[sea_orm(string_value = "flood")]
        Flood,
    }

    #[derive(Clone, Debug, PartialEq, EnumIter, DeriveActiveEnum)]
    #[sea_orm(rs_type = "String", db_type = "Enum", enum_name = "wind")]
    pub enum Wind {
        #[sea_orm(string_value = "calm")]
        Calm,
        #[sea_orm(string_value = "gale")]
        Gale,
    }

    #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, FromJsonQueryResult)]
    pub struct Fix {
        pub depth: i32,
    }

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "samples")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        pub flag: Option<bool>,
        pub small: Option<i16>,
        pub big: Option<i64>,
        pub single: Option<f32>,
        pub twice: Option<f64>,
        #[sea_orm(column_type = "Decimal(Some((12, 2)))")]
        pub price: Option<Decimal>,
        pub label: Option<String>,
        pub token: Option<Uuid>,
        pub born: Option<Date>,
        pub opens: Option<Time>,
        pub seen: Option<DateTime>,
        pub sent: Option<DateTimeUtc>,
        pub zoned: Option<DateTimeWithTimeZone>,
        pub time_born: Option<TimeDate>,
        pub time_opens: Option<TimeTime>,
        pub time_seen: Option<TimeDateTime>,
        pub time_sent: Option<TimeDateTimeWithTimeZone>,
        pub document: Option<Json>,
        pub fix: Option<Fix>,
        #[sea_orm(column_type = "Blob")]
        pub raw: Option<Vec<u8>>,
        pub rig: Option<Rig>,
        pub grade: Option<Rank>,
        pub tide: Option<Tide>,
        pub wind: Option<Wind>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

mod on_postgres {
    use sea_orm::entity::prelude::*;

    use super::common::{Fix, Tide};

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(schema_name = "survey", table_name = "samples")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        pub numbers: Option<Vec<i32>>,
        pub words: Option<Vec<String>>,
        pub tides: Option<Vec<Tide>>,
        #[sea_orm(column_type = "JsonBinary")]
        pub track: Option<Vec<Fix>>,
        #[sea_orm(column_type = r#"custom("interval")"#, select_as = "text", save_as = "interval")]
        pub lasted: Option<String>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

fn samples() -> Vec<Sample> {
    let (day, time, plain) =
        (["1999-12-31", "2024-02-29"], ["00:00:00", "23:59:59"], ["1969-12-31 23:59:59", "2040-01-01 00:00:00"]);
    let zoned = ["2024-02-29T23:30:00+00:00", "2024-03-01T00:00:00+00:00"];
    vec![
        sample("flag", "Boolean", false, true),
        sample("small", "Int", -32768, 32767),
        sample("big", "ID", "9007199254740992", "9007199254740993"),
        sample("single", "Float", 0.1, 0.7),
        sample("twice", "Float", 0.1, 1e300),
        sample("price", "String", "9.99", "10.25"),
        sample("label", "String", "a", "z 🦭"),
        sample("token", "ID", "0b0e4d8e-5f3a-4c7e-9d55-000000000001", "fb0e4d8e-5f3a-4c7e-9d55-f00000000002"),
        sample("born", "Date", day[0], day[1]),
        sample("opens", "String", time[0], time[1]),
        sample("seen", "DateTime", plain[0], plain[1]),
        sample("sent", "DateTimeTz", zoned[0], zoned[1]),
        sample("zoned", "DateTimeTz", zoned[0], zoned[1]),
        sample("time_born", "Date", day[0], day[1]),
        sample("time_opens", "String", time[0], time[1]),
        sample("time_seen", "DateTime", plain[0], plain[1]),
        sample("time_sent", "DateTimeTz", zoned[0], zoned[1]),
        sample("document", "Mixed", json!({ "a": [1] }), json!({ "a": [2] })),
        sample("fix", "Mixed", json!({ "depth": 1 }), json!({ "depth": 2 })),
        sample("raw", "String", "a\0", "b"),
        sample("rig", "String", "ketch", "sloop"),
        sample("grade", "Int", 1, 2),
        sample("tide", "String", "ebb", "flood"),
        sample("wind", "String", "calm", "gale"),
    ]
}

/// Whatever is written, SeaORM must be able to read the rows.
async fn exercise(register: fn(Builder) -> Builder) {
    let scratch = Scratch::new().await;
    create_table(&scratch, common::Entity).await;
    assert_round_trips(|sdl| register(scratch.schema(sdl)), &samples()).await;

    let sdl = "type Query { samples(tide: Boolean @scope): [Sample!]! @all } type Sample { debug: String }";
    let api = register(scratch.schema(sdl))
        .scope(common::Entity, "tide", |_| common::Column::Tide.eq(common::Tide::Ebb))
        .resolver("Sample.debug", |call| async move { Ok(format!("{:?}", call.parent::<common::Model>()?)) });
    let by_seaorm = common::Entity::find_by_id(2).one(&scratch.db).await.unwrap().unwrap();
    api.test()
        .await
        .query("{ samples(tide: true) { debug } }")
        .await
        .assert_data(json!({ "samples": [{ "debug": format!("{by_seaorm:?}") }] }));

    assert_misfits_are_the_clients_fault(|sdl| register(scratch.schema(sdl)), &samples()).await;
    common::Entity::find().all(&scratch.db).await.unwrap();
}

#[tokio::test]
async fn every_type_is_written_through_the_active_model() {
    exercise(|builder| builder.entity(common::Entity)).await;
}

#[tokio::test]
async fn every_type_is_written_directly_as_seaorm_reads_it() {
    exercise(|builder| builder.entity_without_hooks(common::Entity)).await;
}

#[tokio::test]
async fn an_entity_may_have_the_arrays_casts_and_schemas_of_postgres() {
    let scratch = Scratch::new().await;
    if scratch.dialect != Dialect::Postgres {
        return;
    }
    scratch.run("create schema survey; create type tide as enum ('ebb', 'flood')").await;
    create_table(&scratch, on_postgres::Entity).await;
    let samples = [
        sample("numbers", "[Int]", json!([]), json!([2, 1])),
        sample("words", "[String]", json!(["a"]), json!(["b", "\""])),
        sample("tides", "[String]", json!(["ebb"]), json!(["flood", "ebb"])),
        sample("track", "Mixed", json!([{ "depth": 1 }]), json!([{ "depth": 2 }])),
    ];
    let start = |sdl: &str| scratch.schema(sdl).entity(on_postgres::Entity);
    assert_round_trips(start, &samples).await;
    assert_misfits_are_the_clients_fault(start, &samples).await;
}
