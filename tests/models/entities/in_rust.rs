//! Entities in the application's own code: resolvers, the signed-in user and scopes.

use sea_orm::{ColumnTrait, Condition, EntityTrait};
use sealight::SignedIn;
use serde_json::json;

use super::fleet::{self, sailor, ship};

#[tokio::test]
async fn a_resolver_gets_its_parent_as_a_model_and_may_answer_with_one() {
    let scratch = fleet::database().await;
    let sdl = "type Query { ship: Ship @first }
        type Ship { helm: Sailor  wrong: String }
        type Sailor { fullName: String superior: Sailor @belongsTo }";
    let api = fleet::schema(&scratch, sdl)
        .resolver("Ship.helm", |call| async move {
            let pilot = call.parent::<ship::Model>()?.steered_by.unwrap();
            Ok(sailor::Entity::find_by_id(pilot).one(call.db()).await?)
        })
        .resolver("Ship.wrong", |call| async move { Ok(call.parent::<sailor::Model>()?.name) })
        .test()
        .await;
    api.query("{ ship { helm { fullName superior { fullName } } } }")
        .await
        .assert_data(json!({ "ship": { "helm": { "fullName": "Bo", "superior": { "fullName": "Ada" } } } }));
    api.query("{ ship { wrong } }").await.assert_error_code("INTERNAL_SERVER_ERROR");
}

#[tokio::test]
async fn a_user_that_is_signed_in_as_a_model_is_not_read_again() {
    let scratch = fleet::database().await;
    let sdl = "type Query { me: Sailor @auth  greeting: String @guard }
        type Sailor { commands: [Ship!]! @hasMany } type Ship { sign: ID }";
    let settings = sealight::Settings::from_toml("debug = true\nauth.model = 'Sailor'").unwrap();
    let api = fleet::schema(&scratch, sdl)
        .settings(settings)
        .resolver("Query.greeting", |call| async move {
            Ok(call.user().unwrap().row().unwrap().to_entity::<sailor::Model>()?.name)
        })
        .test()
        .await;
    let user = SignedIn::as_entity(sailor::Model { id: 2, name: "As given".into(), reports_to: None });
    api.query("{ greeting }")
        .with(user.clone())
        .await
        .assert_data(json!({ "greeting": "As given" }))
        .assert_statements(0);
    api.query("{ me { commands { sign } } }")
        .with(user)
        .await
        .assert_data(json!({ "me": { "commands": [{ "sign": "SB" }] } }));
}

#[tokio::test]
async fn scopes_are_seaorm_conditions_that_may_take_the_arguments_value() {
    let scratch = fleet::database().await;
    let sdl = r#"
        type Query { ships(heavier: Mixed @scope): [Ship!]! @all  piloted: [Ship!]! @all(scopes: ["piloted"]) }
        scalar Mixed  type Ship { sign: ID }"#;
    let api = fleet::schema(&scratch, sdl)
        .scope(ship::Entity, "piloted", |_| Condition::all().add(ship::Column::SteeredBy.is_not_null()))
        .scope_with(ship::Entity, "heavier", |_, tons: u64| ship::Column::Tons.gt(tons))
        .test()
        .await;
    api.query(
        "{ piloted { sign } some: ships(heavier: 10) { sign } none: ships(heavier: 18446744073709551615) { sign } }",
    )
    .await
    .assert_data(json!({ "piloted": [{ "sign": "LA" }], "some": [{ "sign": "LA" }], "none": [] }));
    api.query(r#"{ ships(heavier: "much") { sign } }"#).await.assert_error_code("BAD_USER_INPUT");
}

#[tokio::test]
async fn a_global_scope_sees_the_request_and_holds_in_relations_conditions_and_writes() {
    #[derive(Clone)]
    struct Hidden(&'static str);

    let scratch = fleet::database().await;
    let sdl = r#"
        type Query { sailors(subordinates: _ @whereHasConditions): [Sailor!]! @all }
        type Mutation { rename(id: ID!, fullName: String): Sailor @update }
        type Sailor { fullName: String subordinates: [Sailor!]! @hasMany }"#;
    let api = fleet::schema(&scratch, sdl)
        .global_scope(sailor::Entity, "shown", |context| sailor::Column::Name.ne(context.get::<Hidden>().unwrap().0))
        .test()
        .await;
    let bosses = r#"{ sailors(subordinates: { column: "nr", value: 2 }) { subordinates { fullName } } }"#;
    api.query(bosses)
        .with(Hidden("Cy"))
        .await
        .assert_data(json!({ "sailors": [{ "subordinates": [{ "fullName": "Bo" }] }] }));
    api.query(bosses).with(Hidden("Bo")).await.assert_data(json!({ "sailors": [] }));
    api.query(r#"mutation { rename(id: 2, fullName: "Bob") { fullName } }"#)
        .with(Hidden("Bo"))
        .await
        .assert_error_code("NOT_FOUND");
}
