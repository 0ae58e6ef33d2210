//! `ActiveModelBehavior` sees each row that is written.

use sealight::{Builder, testing::TestApi};
use serde_json::json;

use super::create_table;
use crate::support::Scratch;

/// Its hooks make the key, keep a journal, and refuse a crate whose label says at which step.
mod cargo {
    use sea_orm::{ActiveValue::Set, entity::prelude::*};

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "cargo")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: Uuid,
        pub label: String,
        pub created_at: DateTimeUtc,
        pub deleted_at: Option<DateTimeUtc>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    async fn note(db: &impl ConnectionTrait, step: &str, label: &str) -> Result<(), DbErr> {
        let visible = Entity::find().filter(Column::DeletedAt.is_null()).count(db).await?;
        db.execute_unprepared(&format!("insert into steps (text) values ('{step} {label}: {visible}')")).await?;
        if label == format!("no {step}") { Err(DbErr::Custom("refused".into())) } else { Ok(()) }
    }

    #[async_trait::async_trait]
    impl ActiveModelBehavior for ActiveModel {
        async fn before_save<C: ConnectionTrait>(mut self, _: &C, is_new: bool) -> Result<Self, DbErr> {
            if is_new && self.id.is_not_set() {
                self.id = Set(Uuid::from_u128(self.label.as_ref().len() as u128));
            }
            if self.label.as_ref().is_empty() {
                return Err(sealight::Error::new("Label it.").with_code("UNLABELLED").into());
            }
            self.label = Set(self.label.as_ref().to_lowercase());
            Ok(self)
        }

        async fn after_save<C: ConnectionTrait>(model: Model, db: &C, is_new: bool) -> Result<Model, DbErr> {
            note(db, if is_new { "created" } else { "updated" }, &model.label).await.map(|()| model)
        }

        async fn before_delete<C: ConnectionTrait>(self, db: &C) -> Result<Self, DbErr> {
            note(db, "deleting", self.label.as_ref()).await.map(|()| self)
        }

        async fn after_delete<C: ConnectionTrait>(self, db: &C) -> Result<Self, DbErr> {
            note(db, "deleted", self.label.as_ref()).await.map(|()| self)
        }
    }
}

const SCHEMA: &str = "
    type Query { cargo: [Cargo!]! @all  steps: [Step!]! @all }
    type Mutation {
      load(id: ID, label: String): Cargo @create
      loadAll(inputs: [NewCargo!]!): [Cargo!] @createMany
      relabel(id: ID!, label: String): Cargo @update
      trash(label: String! @eq): Cargo @delete
      restore(label: String! @eq): Cargo @restore
      sink(label: String! @eq): Cargo @forceDelete
    }
    input NewCargo { id: ID label: String }
    type Cargo { id: ID! label: String! }
    type Step { text: String! }";

/// The key that the hook gives a label of three letters.
const THREE: &str = "00000000-0000-0000-0000-000000000003";

async fn start(register: impl FnOnce(Builder) -> Builder) -> (Scratch, TestApi) {
    let scratch = crate::models::database("create table steps (id serial, text text)").await;
    create_table(&scratch, cargo::Entity).await;
    let api = register(scratch.schema(SCHEMA)).test().await;
    (scratch, api)
}

async fn assert_state(api: &TestApi, labels: &[&str], steps: &[&str]) {
    let labels: Vec<_> = labels.iter().map(|label| json!({ "label": label })).collect();
    let steps: Vec<_> = steps.iter().map(|text| json!({ "text": text })).collect();
    api.query("{ cargo { label } steps { text } }").await.assert_data(json!({ "cargo": labels, "steps": steps }));
}

#[tokio::test]
async fn hooks_run_inside_the_transaction_for_every_kind_of_write() {
    let (_scratch, api) = start(|builder| builder.entity(cargo::Entity)).await;
    api.query(r#"mutation { load(id: null, label: "TEA") { id label } }"#)
        .await
        .assert_data(json!({ "load": { "id": THREE, "label": "tea" } }));
    api.query(format!(r#"mutation {{ relabel(id: "{THREE}", label: "RUM") {{ label }} }}"#))
        .await
        .assert_data(json!({ "relabel": { "label": "rum" } }));
    api.query(
        r#"mutation {
             trash(label: "rum") { id }  restore(label: "rum") { id }  sink(label: "rum") { id }
             loadAll(inputs: [{ label: "Salt" }, { label: "Sugar" }]) { id }
           }"#,
    )
    .await
    .assert_ok();
    let soft_delete = ["deleting rum: 1", "deleted rum: 0", "updated rum: 1"];
    let rest = ["deleting rum: 1", "deleted rum: 0", "created salt: 1", "created sugar: 2"];
    assert_state(&api, &["salt", "sugar"], &[&["created tea: 1", "updated rum: 1"][..], &soft_delete, &rest].concat())
        .await;
}

#[tokio::test]
async fn the_error_of_a_hook_undoes_the_write_and_what_the_hooks_wrote() {
    let (_scratch, api) = start(|builder| builder.entity(cargo::Entity)).await;
    api.query(r#"mutation { loadAll(inputs: [{ label: "tea" }, { label: "no deleted" }]) { id } }"#).await.assert_ok();
    for write in [
        r#"loadAll(inputs: [{ label: "salt" }, { id: "00000000-0000-0000-0000-000000000000", label: "no created" }])"#,
        &format!(r#"relabel(id: "{THREE}", label: "no updated")"#),
        r#"trash(label: "no deleted")"#,
        r#"sink(label: "no deleted")"#,
    ] {
        let response = api.query(format!("mutation {{ {write} {{ id }} }}")).await;
        assert_eq!(response.errors()[0]["extensions"]["debugMessage"], "Custom Error: refused");
        assert_state(&api, &["tea", "no deleted"], &["created tea: 1", "created no deleted: 2"]).await;
    }
}

#[tokio::test]
async fn an_entity_without_hooks_writes_many_rows_in_one_statement() {
    let (_scratch, api) = start(|builder| builder.entity_without_hooks(cargo::Entity)).await;
    let inputs =
        format!(r#"[{{ id: "{THREE}", label: "TEA" }}, {{ id: "{}", label: "RUM" }}]"#, THREE.replace('3', "4"));
    let response =
        api.query(format!(r#"mutation {{ loadAll(inputs: {inputs}) {{ id }} trash(label: "RUM") {{ id }} }}"#)).await;
    assert_eq!(response.assert_ok().statements().iter().filter(|sql| sql.starts_with("INSERT")).count(), 1);
    assert_state(&api, &["TEA"], &[]).await;
}

#[tokio::test]
async fn a_hook_can_refuse_with_a_message_for_the_client() {
    let (_scratch, api) = start(|builder| builder.entity(cargo::Entity)).await;
    api.query(r#"mutation { load(label: "") { id } }"#).await.assert_error("Label it.").assert_error_code("UNLABELLED");
    assert_state(&api, &[], &[]).await;
}
