//! A write rule is asked about each row that is written, and one refusal undoes the whole field.

use std::sync::{Arc, Mutex};

use sea_orm::{ColumnTrait, EntityName, EntityTrait, PaginatorTrait, QueryFilter};
use sealight::{Change, Context, Error};
use serde_json::json;

use super::{
    outcome,
    teams::{self, EVERYTHING, WRITES, comment, for_each_entity, post},
};

/// A write and what the rules are asked, in order: `+` creates, `~` updates and `-` deletes.
const CASES: &[(&str, &str)] = &[
    ("createPost(input: {})", "+posts"),
    ("createPosts(inputs: [{}, {}])", "+posts +posts"),
    (r#"updatePost(input: { id: 1, title: "x" })"#, "~posts"),
    ("updatePost(input: { id: 1 })", "~posts"),
    (r#"updatePosts(inputs: [{ id: 1, title: "x" }, { id: 3, title: "x" }])"#, "~posts ~posts"),
    (r#"upsertPosts(inputs: [{ id: 1, title: "x" }, { title: "x" }])"#, "~posts +posts"),
    ("deletePost(id: 1)", "-posts"),
    ("deletePosts(ids: [1, 3])", "-posts -posts"),
    ("forceDeletePost(id: 5)", "-posts"),
    ("restorePost(id: 5)", "~posts"),
    ("createLink(post_id: 3, tag_id: 1)", "+post_tag"),
    ("createPost(input: { user: { create: {} } })", "+users +posts"),
    (r#"createPost(input: { user: { update: { id: 1, title: "x" } } })"#, "~users +posts"),
    ("updatePost(input: { id: 1, user: { connect: 3 } })", "~posts"),
    ("updatePost(input: { id: 1, user: { delete: true } })", "~posts -users ~posts"),
    ("saveImage(id: 1, imageable: { delete: true })", "~images -posts ~images"),
    ("updateUser(input: { id: 1, profile: { connect: 3 } })", "~users ~profiles ~profiles"),
    ("updateUser(input: { id: 1, profile: { delete: 1 } })", "~users -profiles"),
    ("createPost(input: { comments: { create: [{}, {}] } })", "+posts +comments +comments"),
    ("createPosts(inputs: [{}, { comments: { create: [{}] } }])", "+posts +posts +comments"),
    (
        r#"updatePost(input: { id: 1, comments: { upsert: [{ id: 1, title: "x" }, {}] } })"#,
        "~posts ~comments +comments",
    ),
    ("updatePost(input: { id: 3, comments: { connect: [1, 2] } })", "~posts ~comments ~comments"),
    ("updatePost(input: { id: 3, comments: { sync: [1] } })", "~posts ~comments ~comments"),
    ("updatePost(input: { id: 1, comments: { disconnect: [1], delete: [2] } })", "~posts ~comments -comments"),
    (r#"updatePost(input: { id: 1, edits: [{ id: 1, title: "x" }], removals: [2] })"#, "~posts ~comments -comments"),
    ("updatePost(input: { id: 1, nested: { images: { create: [{}], delete: [1] } } })", "~posts +images -images"),
    ("updatePost(input: { id: 3, tags: { create: [{}] } })", "~posts +tags +post_tag"),
    ("updatePost(input: { id: 3, tags: { connect: [1, 2] } })", "~posts +post_tag +post_tag"),
    ("updatePost(input: { id: 2, tags: { sync: [4] } })", "~posts -post_tag +post_tag"),
    (r#"updatePost(input: { id: 1, tags: { syncWithoutDetaching: [{ id: 1, title: "x" }] } })"#, "~posts ~post_tag"),
    ("updatePost(input: { id: 1, tags: { disconnect: [1] } })", "~posts -post_tag"),
    ("updatePost(input: { id: 1, tags: { delete: [3] } })", "~posts -post_tag -tags"),
    (
        "createPost(input: { user: { create: { posts: { create: [{ tags: { create: [{}] } }] } } } })",
        "+users +posts +tags +post_tag +posts",
    ),
];

/// Notes each question, and refuses the one at a given place.
#[derive(Clone)]
struct Judge {
    asked: Arc<Mutex<Vec<String>>>,
    refuses: usize,
}

fn judge<M>(context: &Context, change: &Change<M>, table: &str) -> bool {
    let judge = context.get::<Judge>().unwrap();
    let sign = match change {
        Change::Create(_) => '+',
        Change::Update { .. } => '~',
        Change::Delete(_) => '-',
    };
    let mut asked = judge.asked.lock().unwrap();
    asked.push(format!("{sign}{table}"));
    asked.len() - 1 != judge.refuses
}

async fn run_cases(has_hooks: bool) {
    let scratch = teams::database().await;
    let builder = teams::schema_with(&scratch, WRITES, has_hooks);
    let builder = for_each_entity!(builder, it => {
        builder.write_rule(it::Entity, |context, change| judge(context, change, it::Entity.table_name()))
    });
    let api = builder.test().await;
    let stored = async || api.query(EVERYTHING).await.assert_ok().data().clone();
    let (untouched, mut wrong) = (stored().await, Vec::new());
    for (write, questions) in CASES {
        let count = questions.split(' ').count();
        for refuses in 0..=count {
            let judge = Judge { asked: Arc::default(), refuses };
            let response = api.query(format!("mutation {{ {write} {{ __typename }} }}")).with(judge.clone()).await;
            let asked = judge.asked.lock().unwrap().join(" ");
            let is_right = match refuses < count {
                true => outcome(&response) == "FORBIDDEN" && stored().await == untouched,
                false => outcome(&response) == "OK" && asked == *questions,
            };
            if !is_right {
                wrong.push(format!("{write}\n  refusing question {refuses} of `{asked}`: {}", response.json()));
            }
        }
        teams::reset(&scratch).await;
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[tokio::test]
async fn each_written_row_of_an_entity_with_hooks_is_judged() {
    run_cases(true).await;
}

#[tokio::test]
async fn each_written_row_of_an_entity_without_hooks_is_judged() {
    run_cases(false).await;
}

#[tokio::test]
async fn a_rule_sees_a_row_before_and_after_so_that_none_is_taken_or_given_away() {
    let scratch = teams::database().await;
    let api = teams::schema(&scratch, WRITES)
        .write_rule(post::Entity, |context, change| change.rows().all(|post| post.user_id == context.user_id()))
        .test()
        .await;
    for (input, expected) in [("id: 3, user_id: 1", "FORBIDDEN"), ("id: 1, user_id: 3", "FORBIDDEN"), ("id: 1", "OK")] {
        let update = format!(r#"mutation {{ updatePost(input: {{ {input}, title: "x" }}) {{ id }} }}"#);
        assert_eq!(outcome(&api.query(update).acting_as(1).await), expected, "{input}");
    }
}

#[tokio::test]
async fn an_async_rule_reads_the_transaction_and_the_client_gets_its_error() {
    let scratch = teams::database().await;
    let api = teams::schema(&scratch, WRITES)
        .async_write_rule(comment::Entity, |context, change| async move {
            let Change::Create(new) = change else { return Ok(()) };
            let siblings = comment::Entity::find().filter(comment::Column::PostId.eq(new.post_id));
            match siblings.count(context.db()).await? {
                ..=2 => Ok(()),
                _ => Err(Error::new("That is enough.").with_code("FULL")),
            }
        })
        .test()
        .await;
    let add = |comments| {
        api.query(format!("mutation {{ updatePost(input: {{ id: 3, comments: {{ create: {comments} }} }}) {{ id }} }}"))
    };
    add("[{}, {}]").await.assert_error("That is enough.").assert_error_code("FULL");
    add("[{}]").await.assert_data(json!({ "updatePost": { "id": "3" } }));
}
