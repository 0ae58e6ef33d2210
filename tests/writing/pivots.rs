//! Pivot tables that differ from the usual two-column key.

use serde_json::json;

use super::{count, with_tables};

const SCHEMA: &str = r#"
    type Query { users: [User!]! @all }
    type Mutation { edit(id: ID!, follows: Links, followers: Links): User @update }
    input Links { sync: [Link!], syncWithoutDetaching: [Link!], connect: [Link!], disconnect: [ID!], delete: [ID!] }
    input Link { id: ID!, note: String }
    type User {
      id: ID!
      follows: [User!]! @belongsToMany(pivot: "follows", foreignPivotKey: "follower_id", relatedPivotKey: "followed_id")
      followers: [User!]! @belongsToMany(pivot: "follows", foreignPivotKey: "followed_id", relatedPivotKey: "follower_id")
    }"#;

/// The pivot links users to users, has timestamps, and has these columns besides.
async fn links_are_written_with(key: &str) {
    let scratch = with_tables(&format!(
        "create table users (id KEY, name varchar(20));
         create table follows ({key} follower_id bigint not null, followed_id bigint not null, note varchar(20),
           created_at timestamp null, updated_at timestamp null);
         insert into users (name) values ('a'), ('b'), ('c'), ('d');
         insert into follows (follower_id, followed_id, note) values (1, 2, 'old'), (1, 3, 'old'), (2, 1, 'old'), (3, 2, 'old')"
    ))
    .await;
    let api = scratch.schema(SCHEMA).test().await;
    let edit = async |arguments: &str, follows: &[&str], followers: &[&str]| {
        let ids = |ids: &[&str]| Vec::from_iter(ids.iter().map(|id| json!({ "id": id })));
        let query = format!("mutation {{ edit(id: 1, {arguments}) {{ follows {{ id }} followers {{ id }} }} }}");
        api.query(query).await.assert_data(json!({ "edit": { "follows": ids(follows), "followers": ids(followers) } }));
    };

    edit(r#"follows: { sync: [{ id: 2, note: "new" }, { id: 4 }] }"#, &["2", "4"], &["2"]).await;
    assert_eq!(
        count(&scratch, "follows where note = 'new' and created_at is null and updated_at is not null").await,
        1
    );
    assert_eq!(count(&scratch, "follows where followed_id = 4 and created_at = updated_at").await, 1);

    edit(r#"followers: { syncWithoutDetaching: [{ id: 2, note: "old" }, { id: 3 }] }"#, &["2", "4"], &["2", "3"]).await;
    assert_eq!(count(&scratch, "follows where note = 'old' and updated_at is null").await, 2);

    edit("follows: { connect: [{ id: 1 }], disconnect: [2], delete: [4] }", &["1"], &["1", "2", "3"]).await;
    edit("followers: { sync: [] }", &[], &[]).await;
    assert_eq!((count(&scratch, "follows").await, count(&scratch, "users").await), (1, 3));
}

#[tokio::test]
async fn a_self_referencing_pivot_with_timestamps_needs_no_primary_key() {
    links_are_written_with("").await;
}

#[tokio::test]
async fn a_pivot_may_have_a_key_of_its_own() {
    links_are_written_with("id KEY,").await;
}
