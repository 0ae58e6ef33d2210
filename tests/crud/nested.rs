//! Which nested operations a relation has, and what they do to rows that are in the way.

use serde_json::json;

use super::{expect, members, refuse, with_tables};
use crate::support::Scratch;

#[tokio::test]
async fn a_required_relation_cannot_be_lost_from_either_side() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "
        type User @crud { id: ID! posts: [Post!]! @hasMany }
        type Post @crud { id: ID! title: String! author: User! @belongsTo }
        type Profile @crud { id: ID! address: Address @hasOne }
        type Address @crud { id: ID! city: String! }";
    let api = scratch.schema(sdl).test().await;
    assert_eq!(members(&api, "PostUpdateManyWithoutAuthorInput").await, "set create update upsert connect delete");
    assert_eq!(members(&api, "UserUpdateOneRequiredWithoutPostsInput").await, "connect");
    refuse(
        &api,
        [
            (
                "mutation { updateUser(where: {id: 1}, data: {posts: {set: [{id: 1}]}}) { id } }",
                "would disconnect some Post",
            ),
            (r#"mutation { createPost(data: {title: "A", author: {}}) { id } }"#, "either \"create\" or \"connect\""),
            (
                r#"mutation { updateProfile(where: {id: 1}, data: {address: {create: {city: "Oban"}}}) { id } }"#,
                "would disconnect",
            ),
            ("mutation { updateProfile(where: {id: 2}, data: {address: {delete: true}}) { id } }", "no such Address"),
        ],
    )
    .await;
    expect(&api, [(
        r#"mutation { updateProfile(where: {id: 1}, data: {address: {delete: true, create: {city: "Oban"}}}) { address { city } } }"#,
        json!({"updateProfile": {"address": {"city": "Oban"}}}),
    )]).await;
}

#[tokio::test]
async fn a_one_to_one_relation_stays_one_to_one() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type User @crud { id: ID! profile: Profile @hasOne } type Profile @crud { id: ID! bio: String user: User @belongsTo }";
    let api = scratch.schema(sdl).test().await;
    api.query(
        r#"mutation {
          updateProfile(where: {id: 4}, data: {user: {connect: {id: 1}}}) { id }
          updateUser(where: {id: 2}, data: {profile: {create: {bio: "New."}}}) { id }
        }"#,
    )
    .await
    .assert_ok();
    expect(&api, [("{ profiles(where: {user: null}) { id } }", json!({"profiles": [{"id": "1"}, {"id": "2"}]}))]).await;
}

#[tokio::test]
async fn many_to_many_operations_reach_only_attached_rows() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type User @crud { id: ID! roles: [Role!]! @belongsToMany } type Role @crud { id: ID! name: String! users: [User!]! }";
    let api = scratch.schema(sdl).test().await;
    let on_roles = |operations: &str| {
        format!("mutation {{ updateUser(where: {{id: 2}}, data: {{roles: {{{operations}}}}}) {{ roles {{ name }} }} }}")
    };
    let foreign = "no such Role that belongs to this User";
    refuse(
        &api,
        [
            (&on_roles(r#"update: {where: {id: 1}, data: {name: "x"}}"#), foreign),
            (&on_roles(r#"upsert: {where: {id: 1}, create: {name: "x"}, update: {name: "x"}}"#), foreign),
            (&on_roles("disconnect: {id: 1}"), foreign),
        ],
    )
    .await;
    let operations = r#"delete: [{id: 3}, {name: "reader"}] upsert: [
        {where: {id: 2}, create: {name: "x"}, update: {name: "chief"}} {where: {name: "new"}, create: {name: "new"}, update: {}}]"#;
    expect(&api, [(&on_roles(operations), json!({"updateUser": {"roles": [{"name": "chief"}, {"name": "new"}]}}))])
        .await;
}

#[tokio::test]
async fn two_relations_to_one_type_stay_apart() {
    let scratch = with_tables(
        "create table people (id KEY, name varchar(20) not null);
         create table letters (id KEY, sender_id bigint not null, reader_id bigint,
           foreign key (sender_id) references people (id), foreign key (reader_id) references people (id))",
    )
    .await;
    let sdl = r#"
        type Person @crud {
          id: ID! name: String!
          sent: [Letter!]! @hasMany(foreignKey: "sender_id") received: [Letter!]! @hasMany(foreignKey: "reader_id")
        }
        type Letter @crud { id: ID! senderId: ID! sender: Person! @belongsTo reader: Person @belongsTo }"#;
    let api = scratch.schema(sdl).test().await;
    assert_eq!(members(&api, "LetterCreateWithoutSenderInput").await, "reader");
    expect(&api, [
        (r#"mutation { createPerson(data: {name: "Ada", sent: {create: {reader: {create: {name: "Bram"}}}}}) { sent { id } received { id } } }"#,
            json!({"createPerson": {"sent": [{"id": "1"}], "received": []}})),
        ("mutation { createLetter(data: {senderId: 1}) { sender { name } } }", json!({"createLetter": {"sender": {"name": "Ada"}}})),
        ("{ people(where: {received_some: {}}) { name } }", json!({"people": [{"name": "Bram"}]})),
    ]).await;
}

#[tokio::test]
async fn a_type_nests_in_itself_as_deeply_as_a_write_may() {
    let scratch = Scratch::with_fixture().await;
    let sdl =
        "type Category @crud { id: ID! name: String! parent: Category @belongsTo children: [Category!]! @hasMany }";
    let api = scratch.schema(sdl).test().await;
    for field in ["children", "parent"] {
        let open = format!(r#"{{name: "x", {field}: {{create: "#).repeat(11);
        let operation =
            format!(r#"mutation {{ createCategory(data: {open}{{name: "x"}}{}) {{ id }} }}"#, "}}".repeat(11));
        api.query(operation.as_str()).await.assert_ok();
    }
    // The innermost row of the second chain is 18, and the outermost 29.
    let open = r#"{name: "y", parent: {update: "#.repeat(11);
    let operation = format!(
        r#"mutation {{ updateCategory(where: {{id: 29}}, data: {open}{{name: "y"}}{}) {{ id }} }}"#,
        "}}".repeat(11)
    );
    api.query(operation.as_str()).await.assert_ok();
    let count = json!({"categoriesConnection": {"aggregate": {"count": 12}}});
    expect(&api, [(r#"{ categoriesConnection(where: {name: "y"}) { aggregate { count } } }"#, count)]).await;
}
