//! The global sanitizing settings, and password hashes.

use sealight::{
    Settings,
    testing::{self, Mock},
};
use serde_json::json;

use crate::support::Scratch;

#[tokio::test]
async fn the_global_settings_reach_every_string() {
    let schema = "
        type Query { other: Int @mock }
        extend type Query { it(blank: String, needed: String!, lines: [Line!]): Int @mock }
        input Line { empty: String, words: [String] }";
    let arguments = |blank, needed, empty, word| json!({ "blank": blank, "needed": needed, "lines": [{ "empty": empty, "words": [word, empty] }] });
    for (settings, expected) in [
        ("", arguments(Some(" "), " ", Some(""), " a\n")),
        ("trim_strings = true", arguments(Some(""), "", Some(""), "a")),
        ("empty_strings_to_null = true", arguments(Some(" "), " ", None, " a\n")),
        ("trim_strings = true\nempty_strings_to_null = true", arguments(None, "", None, "a")),
    ] {
        let builder = testing::without_database().schema(schema).settings(Settings::from_toml(settings).unwrap());
        let api = builder.mock(Mock::value(1).expect_args(expected).times(1)).test().await;
        api.query(r#"{ it(blank: " ", needed: " ", lines: [{ empty: "", words: [" a\n", ""] }]) }"#).await.assert_ok();
    }
}

#[tokio::test]
async fn both_names_make_a_hash_in_laravels_form_that_verifies() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type Query { check(password: String! @rules(apply: ["current_password"])): [User!] @all }
        type Mutation {
          hash(id: ID!, password: String! @hash): User @update
          bcrypt(id: ID!, password: String! @bcrypt): User @update
        }
        type User { password: String }"#;
    let api = scratch.schema(schema).test().await;
    for name in ["hash", "bcrypt"] {
        let response =
            api.query(format!(r#"mutation {{ it: {name}(id: 1, password: "{name} é") {{ password }} }}"#)).await;
        let hash = response.assert_ok().data()["it"]["password"].as_str().unwrap();
        assert!(hash.starts_with("$2y$04$") && hash.len() == 60, "{hash}");
        api.query(format!(r#"{{ check(password: "{name} é") {{ __typename }} }}"#)).acting_as(1).await.assert_ok();
    }
    api.query(r#"{ check(password: "hash é") { __typename } }"#)
        .acting_as(1)
        .await
        .assert_validation_keys(["password"]);
    api.query(r#"mutation { hash(id: 1, password: "a\u0000b") { password } }"#)
        .await
        .assert_error_code("BAD_USER_INPUT");
}
