//! On every path that writes, a row that a rule hides can be neither changed nor linked to.

use serde_json::json;

use super::{
    outcome,
    teams::{self, EVERYTHING, WRITES},
};

const LINK: &str = "FOREIGN_KEY_VIOLATION";
const MISSING: &str = "NOT_FOUND";
/// An upsert finds no row, and its insert meets the hidden row's key.
const TAKEN: &str = "UNIQUE_VIOLATION";

/// A write, its outcome with the hidden key 2 for `#`, and a key with which it changes something.
const CASES: &[(&str, &str, u8)] = &[
    (r#"updatePost(input: { id: #, title: "x" })"#, MISSING, 1),
    (r#"updatePosts(inputs: [{ id: 3, title: "x" }, { id: #, title: "x" }])"#, MISSING, 1),
    (r#"upsertPost(input: { id: #, title: "x" })"#, TAKEN, 1),
    (r#"upsertPosts(inputs: [{ id: 3, title: "x" }, { id: #, title: "x" }])"#, TAKEN, 1),
    ("deletePost(id: #)", "OK", 1),
    ("deletePosts(ids: [#])", "OK", 1),
    ("forceDeletePost(id: #)", "OK", 1),
    // Plain columns
    ("createPost(input: { user_id: # })", LINK, 1),
    ("createPosts(inputs: [{ user_id: 1 }, { user_id: # }])", LINK, 3),
    ("updatePost(input: { id: 1, user_id: # })", LINK, 3),
    ("updatePost(input: { id: 1, nested: { user_id: # } })", LINK, 3),
    ("upsertPost(input: { id: 1, user_id: # })", LINK, 3),
    ("createLink(post_id: 3, tag_id: #)", LINK, 1),
    ("createLink(post_id: #, tag_id: 4)", LINK, 1),
    ("createNote(about: #)", LINK, 1),
    (r#"saveImage(imageable_type: "Post", imageable_id: #)"#, LINK, 1),
    ("saveImage(id: 1, imageable_id: #)", LINK, 3),
    // MySQL takes each of these for `Post`.
    (r#"saveImage(imageable_type: "pOST", imageable_id: #)"#, LINK, 1),
    (r#"saveImage(imageable_type: "Post ", imageable_id: #)"#, LINK, 1),
    (r#"saveImage(imageable_type: "Pöst", imageable_id: #)"#, LINK, 1),
    // Belongs-to and morph-to
    ("createPost(input: { user: { connect: # } })", MISSING, 1),
    ("createPosts(inputs: [{ user: { connect: 1 } }, { user: { connect: # } }])", MISSING, 3),
    (r#"updatePost(input: { id: 1, user: { update: { id: #, title: "x" } } })"#, MISSING, 1),
    (r#"updatePost(input: { id: 1, user: { upsert: { id: #, title: "x" } } })"#, TAKEN, 1),
    (r#"saveImage(imageable: { connect: { type: "Post", id: # } })"#, MISSING, 1),
    // Has-one, has-many and morph-many
    ("updateUser(input: { id: 1, profile: { connect: # } })", MISSING, 3),
    (r#"updatePost(input: { id: 1, comments: { update: [{ id: #, title: "x" }] } })"#, MISSING, 1),
    (r#"updatePost(input: { id: 1, comments: { upsert: [{ id: #, title: "x" }] } })"#, TAKEN, 1),
    ("updatePost(input: { id: 3, comments: { connect: [#] } })", "OK", 1),
    ("updatePost(input: { id: 3, comments: { sync: [#] } })", MISSING, 1),
    ("updatePost(input: { id: 1, comments: { disconnect: [#] } })", "OK", 1),
    ("updatePost(input: { id: 1, comments: { delete: [#] } })", "OK", 1),
    (r#"updatePost(input: { id: 1, edits: [{ id: #, title: "x" }] })"#, MISSING, 1),
    ("updatePost(input: { id: 1, removals: [#] })", "OK", 1),
    ("updatePost(input: { id: 3, images: { connect: [#] } })", "OK", 1),
    ("updatePost(input: { id: 1, images: { delete: [#] } })", "OK", 1),
    // Many-to-many
    ("updatePost(input: { id: 3, tags: { connect: [#] } })", MISSING, 1),
    ("updatePost(input: { id: 3, tags: { sync: [#] } })", MISSING, 1),
    ("updatePost(input: { id: 3, tags: { syncWithoutDetaching: [{ id: # }] } })", MISSING, 1),
    (r#"updatePost(input: { id: 1, tags: { syncWithoutDetaching: [{ id: #, title: "x" }] } })"#, MISSING, 1),
    (r#"updatePost(input: { id: 1, tags: { update: [{ id: #, title: "x" }] } })"#, MISSING, 1),
    (r#"updatePost(input: { id: 1, tags: { upsert: [{ id: #, title: "x" }] } })"#, TAKEN, 1),
    ("updatePost(input: { id: 1, tags: { disconnect: [#] } })", "OK", 1),
    ("updatePost(input: { id: 1, tags: { delete: [#] } })", "OK", 1),
    ("updateUser(input: { id: 3, tags: { connect: [#] } })", MISSING, 1),
    // At depth
    ("updateUser(input: { id: 1, posts: { create: [{ tags: { connect: [#] } }] } })", MISSING, 1),
    (
        r#"updatePost(input: { id: 3, user: { update: { id: 1, posts: { update: [
             { id: 1, comments: { update: [{ id: #, title: "x" }] } }] } } } })"#,
        MISSING,
        1,
    ),
];

async fn run_cases(has_hooks: bool) {
    let scratch = teams::database().await;
    let open = teams::schema_with(&scratch, WRITES, has_hooks);
    let (ruled, open) = (teams::with_row_rules(open.clone()).test().await, open.test().await);
    let stored = async || open.query(EVERYTHING).await.assert_ok().data().clone();
    let (untouched, mut wrong) = (stored().await, Vec::new());
    for &(write, refusal, visible) in CASES {
        for (key, expected) in [(2, (refusal, false)), (visible, ("OK", true))] {
            let write = write.replace('#', &key.to_string());
            let response = ruled.query(format!("mutation {{ {write} {{ __typename }} }}")).acting_as(1).await;
            let has_changed = stored().await != untouched;
            if (outcome(&response), has_changed) != expected {
                wrong.push(format!("{write}\n  changed: {has_changed}, {}", response.json()));
            }
            if has_changed {
                teams::reset(&scratch).await;
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[tokio::test]
async fn no_write_reaches_a_hidden_row_of_an_entity_with_hooks() {
    run_cases(true).await;
}

#[tokio::test]
async fn no_write_reaches_a_hidden_row_of_an_entity_without_hooks() {
    run_cases(false).await;
}

#[tokio::test]
async fn writes_that_name_no_key_leave_hidden_rows_and_their_links_alone() {
    let scratch = teams::database().await;
    let open = teams::schema(&scratch, WRITES);
    let (ruled, open) = (teams::with_row_rules(open.clone()).test().await, open.test().await);
    let writes = r#"mutation {
        emptied: updatePost(input: { id: 1, comments: { sync: [] }, tags: { sync: [] } }) { id }
        keepsItsOwner: updatePost(input: { id: 4, title: "x" }) { user_id }
        deletesItsOwner: updatePost(input: { id: 4, user: { delete: true } }) { user_id }
        hidden: restorePost(id: 6) { id }
        own: restorePost(id: 5) { id }
    }"#;
    ruled.query(writes).acting_as(1).await.assert_data(json!({
        "emptied": { "id": "1" },
        "keepsItsOwner": { "user_id": "2" },
        "deletesItsOwner": { "user_id": null },
        "hidden": null,
        "own": { "id": "5" },
    }));
    open.query("{ users { id } comments { post_id } links { title } posts(trashed: ONLY) { id } }").await.assert_data(
        json!({
            "users": [{ "id": "1" }, { "id": "2" }, { "id": "3" }],
            "comments": [{ "post_id": null }, { "post_id": "1" }, { "post_id": "2" }, { "post_id": "3" }],
            "links": [{ "title": "b" }, { "title": "c" }, { "title": "d" }],
            "posts": [{ "id": "6" }],
        }),
    );
}

#[tokio::test]
async fn a_link_to_a_hidden_row_fails_just_like_one_to_no_row() {
    let scratch = teams::database().await;
    let api = teams::with_row_rules(teams::schema(&scratch, WRITES)).test().await;
    for write in [
        "createNote(about: $id)",
        "createPost(input: { user_id: $id })",
        "createPost(input: { user: { connect: $id } })",
    ] {
        let link = |id| {
            api.query(format!("mutation ($id: ID!) {{ {write} {{ __typename }} }}"))
                .variables(json!({ "id": id }))
                .acting_as(1)
        };
        let (hidden, absent) = (link(2).await, link(99).await);
        assert_ne!(outcome(&hidden), "OK");
        assert_eq!(hidden.json(), absent.json());
    }
}
