//! Faults in the inputs and the rules of a write, which fail the build.

use sealight::validation::RuleTable;

use super::assert_mentions;
use crate::support::Scratch;

const TYPES: &str = "
    type Query { posts: [Post!]! @all }
    type Post { user: User @belongsTo comments: [Comment!]! @hasMany tags: [Tag!]! @morphToMany }
    type User { id: ID! } type Comment { id: ID! } type Tag { id: ID! }
    input PostInput { title: String, lines: [Line!] @drop }
    input Line { text: String }
    input Comments { create: [CommentInput!] }
    input CommentInput { reply: String }";

#[tokio::test]
async fn a_fault_in_the_input_of_a_write_is_named() {
    let scratch = Scratch::with_fixture().await;
    let inject = |name: &str| format!(r#"@inject(context: "user.id", name: "{name}")"#);
    for (field, input, mentions) in [
        ("(titel: String): Post @create".into(), "", &["titel", "`title`"][..]),
        ("(comments: [ID!]): Post @create".into(), "", &["`comments` is a relation of `Post`"]),
        ("(comments: X): Post @create".into(), "conect: [ID!]", &["no operation `conect`", "`connect`"]),
        ("(user: X): Post @create".into(), "sync: ID", &["no operation `sync`"]),
        ("(user: X): Post @create".into(), "connect: [ID!]", &["`connect` takes no list"]),
        ("(comments: X): Post @create".into(), "create: [ID!]", &["`create` must be an input object"]),
        ("(comments: X): Post @create".into(), "create: [Line!]", &["`text`", "comments"]),
        ("(tags: X): Post @create".into(), "connect: [Line!]", &["`text`", "taggables"]),
        ("(more: X @nest): Post @create".into(), "bodi: String", &["bodi", "`body`"]),
        ("(title: String): [Post!] @createMany".into(), "", &["a list of input objects"]),
        (r#"(title: String): Post @upsert(identifyingColumns: ["slugg"])"#.into(), "", &["slugg", "`slug`"]),
        (format!(": Post @create {}", inject("usr_id")), "", &["`user_id`"]),
        (format!("(inputs: [PostInput!]): [Post!] @createMany {}", inject("inputs.*.usr_id")), "", &["`user_id`"]),
        (format!("(comments: Comments): Post @create {}", inject("comments.create.*.usr_id")), "", &["`user_id`"]),
        (format!(": Post @create {}", inject("user.conect")), "", &["no operation `conect`"]),
        ("(input: PostInput @bcrypt @spread): Post @create".into(), "", &["`@bcrypt` belongs on the field"]),
    ] {
        let input = if input.is_empty() { String::new() } else { format!("input X {{ {input} }}") };
        let report = scratch.schema(&format!("{TYPES}\ntype Mutation {{ write{field} }}\n{input}")).faults().await;
        assert_mentions(&report, mentions.iter().copied());
    }
}

#[tokio::test]
async fn a_faulty_rule_is_named_in_the_schema_and_in_a_table_of_rules() {
    let scratch = Scratch::with_fixture().await;
    let with_table = |table| {
        let sdl = format!(r#"{TYPES} type Mutation {{ write(input: PostInput @spread @validator): Post @create }}"#);
        scratch.schema(&sdl).validator_rules("PostInputValidator", table).faults()
    };
    for (rule, mention) in [
        ("requird", "`required`"),
        ("regex:/(/", "regex"),
        ("min:few", "few"),
        ("unique:postss", "`posts`"),
        ("exists:posts,slugg", "`slug`"),
        ("unique:posts,slug,[idd]", "needs `idd`"),
    ] {
        let sdl =
            format!(r#"{TYPES} type Mutation {{ write(title: String @rules(apply: ["{rule}"])): Post @create }}"#);
        assert_mentions(&scratch.schema(&sdl).faults().await, [mention]);
        assert_mentions(&with_table(RuleTable::new().field("title", [rule])).await, [mention]);
    }
    for (table, mention) in [
        (RuleTable::new().field("titel", ["min:1"]), "there is no `titel`"),
        (RuleTable::new().field("lines.text", ["min:1"]), "`lines` is a list"),
        (RuleTable::new().field("title.*", ["min:1"]), "`title` is not a list"),
        (RuleTable::new().field("title", ["min:1"]).message("titel", "min", "Short."), "a message for `titel`"),
    ] {
        assert_mentions(&with_table(table).await, [mention]);
    }
}
