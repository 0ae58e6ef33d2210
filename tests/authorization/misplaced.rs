//! A check that would do nothing where it stands is a fault.

use sealight::testing::Mock;
use serde_json::json;

use super::assert_mentions;
use crate::support::Scratch;

#[tokio::test]
async fn a_filter_needs_a_query_and_an_interface_guards_nothing() {
    let sdl = r#"
        type Query {
          mine: [Post!] @mock @whereAuth(relation: "user")
          read(title: String @eq): [Post!] @mock
          crud: [Post!] @crudField(action: LIST, of: "Post")
        }
        type Mutation { add(title: String): Post @create @whereAuth(relation: "user") }
        interface Titled { id: ID @guard  title: String @guard }
        type Post implements Titled { id: ID @guard  title: String  views(above: Int @eq): Int }"#;
    let report = Scratch::with_fixture().await.schema(sdl).mock(Mock::value(json!([]))).faults().await;
    assert_mentions(
        &report,
        [
            "`@whereAuth` filters rows, but `mine` runs no query",
            "`@eq` filters rows, but `views` runs no query",
            "put it on `Post.title`",
            "`@crudField` is only for other directives",
            "`@whereAuth` filters rows, but `add` runs no query",
            "has 5 faults",
        ],
    );
}

#[tokio::test]
async fn the_model_of_the_users_must_exist() {
    let scratch = Scratch::new().await;
    scratch.run("create table members (id integer primary key)").await;
    let schema = || scratch.schema("type Query { me: Member @auth } type Member { id: ID }");
    assert_mentions(&schema().faults().await, [r#"set `auth.model = "Member"`"#]);
    let misspelt = sealight::Settings::from_toml("auth.model = 'Membr'").unwrap();
    assert_mentions(&schema().settings(misspelt).faults().await, ["did you mean `members`?", "see `auth.model`"]);
}
