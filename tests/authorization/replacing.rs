//! Rules hold whichever built-in directives an application replaces.

use sealight::directive::Directive;
use serde_json::json;

use crate::support::Scratch;

struct Replacement;

impl Directive for Replacement {
    fn definition(&self) -> &str {
        "directive @withoutGlobalScopes on ARGUMENT_DEFINITION"
    }
}

#[tokio::test]
async fn a_global_scope_outlives_the_directive_that_lifts_it() {
    let scratch = Scratch::with_fixture().await;
    let settings = sealight::Settings::from_toml("models.Video.global_scopes.own = { column = 'id', value = 2 }");
    let builder = scratch.schema("type Query { videos: [Video!]! @all } type Video { id: Int }");
    let api = builder.settings(settings.unwrap()).directive(Replacement).test().await;
    api.query("{ videos { id } }").await.assert_data(json!({ "videos": [{ "id": 2 }] }));
}
