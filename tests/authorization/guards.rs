//! Named guards.

use std::time::SystemTime;

use sealight::{
    SignedIn,
    testing::{self, Mock},
};
use serde_json::json;

use super::{assert_mentions, teams};

#[tokio::test]
async fn a_field_admits_only_the_users_of_its_guards() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          usual: Int @mock @guard
          staff: Int @mock @guard(with: "staff")
          either: Int @mock @guard(with: ["api", "staff"])
          older: Int @mock @middleware(checks: ["auth:staff"])
          me: User @auth(guard: "staff")
          mine: [Post!]! @all @whereAuth(relation: "user", guards: ["staff"])
        }
        extend type Query @guard(with: ["staff"]) { extended: Int @mock both: Int @mock @guard }
        type User { id: Int }
        type Post { id: Int user: User @belongsTo }"#;
    let api = teams::schema(&scratch, sdl).settings(teams::settings("auth.guards = ['api', 'staff']"));
    let api = api.mock(Mock::value(1)).test().await;
    let all = || api.query("{ usual staff either older extended both me { id } mine { id } }");
    all().acting_as(3).await.assert_error("Unauthenticated.").assert_data_includes(json!({
        "usual": 1, "staff": null, "either": 1, "older": null, "extended": null, "both": null, "me": null, "mine": [],
    }));
    all().with(SignedIn::with_key(3).guard("staff")).await.assert_data_includes(json!({
        "usual": null, "staff": 1, "either": 1, "older": 1, "extended": 1, "both": null,
        "me": { "id": 3 }, "mine": [{ "id": 3 }],
    }));
    let expired = SignedIn::with_key(3).until(SystemTime::UNIX_EPOCH);
    for nobody in [SignedIn::with_key(3).guard("unlisted"), SignedIn::with_key(99), expired] {
        assert_eq!(all().with(nobody).await.errors().len(), 6);
    }
}

#[tokio::test]
async fn an_unknown_guard_fails_the_build() {
    let sdl = r#"type Query { a: Int @mock @guard(with: ["apj"]) b: Int @mock @middleware(checks: ["auth:web"]) }"#;
    let report = testing::without_database().schema(sdl).mock(Mock::never()).faults().await;
    assert_mentions(&report, ["there is no guard `apj`", "`api`", "there is no guard `web`"]);
}
