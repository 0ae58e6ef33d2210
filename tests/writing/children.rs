//! `sync` on relations whose rows hold their parent's key.

use serde_json::json;

use super::count;
use crate::support::Scratch;

const SCHEMA: &str = "
    type Query { posts: [Post!]! @all }
    type Mutation { edit(id: ID!, comments: Comments, images: Images): Post @update }
    input Comments { sync: [ID!], syncWithoutDetaching: [ID!], create: [CommentInput!] }
    input CommentInput { reply: String! }
    input Images { sync: [ID!] }
    type Post { comments: [Comment!]! @hasMany images: [Image!]! @morphMany }
    type Comment { id: ID! }
    type Image { id: ID! }";

#[tokio::test]
async fn sync_makes_exactly_the_listed_rows_the_children() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    for (operations, ids) in [
        ("sync: [2, 10, 4, 2]", &["2", "4", "10"][..]),
        ("sync: null", &["2", "4", "10"]),
        ("syncWithoutDetaching: [1]", &["1", "2", "4", "10"]),
        (r#"create: [{ reply: "New" }], sync: [1]"#, &["1", "11"]),
        ("sync: []", &[]),
    ] {
        let comments: Vec<_> = ids.iter().map(|id| json!({ "id": id })).collect();
        let query = format!("mutation {{ edit(id: 1, comments: {{ {operations} }}) {{ comments {{ id }} }} }}");
        api.query(query).await.assert_data(json!({ "edit": { "comments": comments } }));
    }
    assert_eq!(count(&scratch, "comments").await, 11);

    api.query("mutation { edit(id: 4, comments: { sync: [5, 404] }) { __typename } }")
        .await
        .assert_error_code("NOT_FOUND");
    assert_eq!(count(&scratch, "comments where post_id = 4").await, 2);
}

#[tokio::test]
async fn sync_leaves_the_children_of_another_type_with_the_same_key_alone() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let response = api.query("mutation { edit(id: 1, images: { sync: [3, 6, 8] }) { images { id } } }").await;
    response.assert_data(json!({ "edit": { "images": [{ "id": "3" }, { "id": "6" }, { "id": "8" }] } }));
    assert_eq!(count(&scratch, "images where id in (1, 5) and imageable_id = 1").await, 2);
    assert_eq!(count(&scratch, "images where id = 2 and imageable_id is null").await, 1);
}
