//! The number of statements does not grow with the number of rows.

use crate::support::Scratch;

const SCHEMA: &str = "
    type User @crud { id: ID! name: String! posts: [Post!]! @hasMany roles: [Role!]! @belongsToMany }
    type Role @crud { id: ID! name: String! }
    type Post @crud { id: ID! title: String! views: Int! comments: [Comment!]! @hasMany }
    type Comment @crud { id: ID! }";

#[tokio::test]
async fn a_to_many_field_is_one_statement_for_all_parents() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    for (query, statements) in [
        (
            "{ users { posts(where: {comments_some: {}}, orderBy: views_DESC, last: 2) { comments(skip: 1) { id } } } }",
            3,
        ),
        (r#"{ users { roles(after: "1", first: 1) { id } } }"#, 2),
        // Under an order, the row that the cursor names is read first.
        (r#"{ users { posts(orderBy: views_ASC, after: "3") { id } } }"#, 3),
        ("{ users { postsConnection(first: 1) { edges { node { id } } aggregate { count } } } }", 3),
        ("{ users { postsConnection { aggregate { count } } } }", 2),
    ] {
        api.query(query).await.assert_ok().assert_statements(statements);
    }
    let response = api.query("{ postsConnection { edges { cursor node { views } } } }").await;
    assert!(!response.assert_statements(1).statements()[0].contains("title"));
}

#[tokio::test]
async fn a_write_takes_as_many_statements_for_several_rows_as_for_two() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let statements = async |user: u8, ids: &[u8]| {
        let rows: String = ids.iter().map(|id| format!("{{id: {id}}}")).collect();
        let operation = format!(
            "mutation {{
              updateUser(where: {{id: {user}}}, data: {{posts: {{connect: [{rows}]}}}}) {{ id }}
              updateManyPosts(where: {{id_in: {ids:?}}}, data: {{views: 1}}) {{ count }}
              deleteManyPosts(where: {{id_in: {ids:?}}}) {{ count }}
            }}"
        );
        api.query(operation.as_str()).await.assert_ok().statements().len()
    };
    assert_eq!(statements(4, &[1, 2]).await, statements(4, &[3, 4, 6, 7, 8]).await);
}
