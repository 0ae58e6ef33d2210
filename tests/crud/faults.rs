//! Schemas with `@crud` that fail the build, and the advice that they get.

use crate::support::Scratch;

#[tokio::test]
async fn a_fault_is_reported_once_and_with_advice() {
    let scratch = Scratch::with_fixture().await;
    scratch.run("create table notes (body text)").await;
    let post = "type Post @crud { id: ID! title: String! }";
    for (sdl, mentions) in [
        (
            r#"type News @crud @model(class: "Post") { id: ID! }"#.into(),
            &["would both be `news`", "plural: \"allNews\""][..],
        ),
        (r#"type Post @crud(plural: "all posts") { id: ID! }"#.into(), &["cannot be the name of a field"]),
        (format!("{post} extend type Query {{ posts: [Post!]! @all }}"), &["`Query.posts`", "`plural:`"]),
        (format!(r#"{post} type Tag @crud(plural: "post") {{ id: ID! }}"#), &["`Query.post`", "`plural:`"]),
        (
            format!("{post} type Mutation {{ createPost(title: String!): Post @create }}"),
            &["`Mutation.createPost`", "`only:`"],
        ),
        (format!("{post} input PostWhereInput {{ id: ID }}"), &["the type `PostWhereInput`", "rename that type"]),
        (
            format!(
                "{post} type User @crud {{ id: ID! posts: [Post!]! postsConnection: Int @count(relation: \"posts\") }}"
            ),
            &["`User.postsConnection`"],
        ),
        ("type Note @crud { body: String }".into(), &["no primary key", "[models.Note]"]),
        (r#"type Post @crud @model(class: "Psot") { id: ID! }"#.into(), &["no table `psots`"]),
        (
            format!(r#"{post} extend type Post {{ user: User }} type User @crud @guard(with: "x") {{ id: ID! }}"#),
            &["no guard `x`"],
        ),
        ("type Psot @crud { id: ID! }".into(), &["no table `psots`"]),
        ("type Post @crud(only: [WRITE]) { id: ID! title: String @hash }".into(), &["WRITE"]),
        ("type User @crud { id: ID! pasword: String @hidden }".into(), &["no column `pasword`", "`password`"]),
        (r#"type User @crud { id: ID! name: String @rules(apply: ["mni:3"]) }"#.into(), &["mni"]),
        ("type User @crud { id: ID! name: String @rules }".into(), &["needs the argument `apply"]),
        (
            r#"type User @crud { id: ID! posts: Int @count(relation: "posts") @unique }"#.into(),
            &["`@unique` needs a column"],
        ),
        ("type User { id: ID! password: String @hidden }".into(), &["`@hidden` belongs on a field of a `@crud` type"]),
        (
            format!(r#"{post} type User @crud {{ id: ID! posts: [Post!]! @hasMany(foreignKey: "usr_id") }}"#),
            &["usr_id", "`user_id`"],
        ),
    ] {
        let sdl = format!(r#"{sdl} type Query {{ tagCount: Int! @count(model: "Tag") }}"#);
        let report = scratch.schema(&sdl).faults().await;
        assert!(mentions.iter().all(|it| report.contains(it)), "{sdl} lacks one of {mentions:?}:\n{report}");
        assert!(report.contains("the schema has 1 fault"), "{sdl}\n{report}");
    }
}
