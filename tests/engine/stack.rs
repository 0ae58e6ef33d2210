//! The deepest requests that the limits allow fit the 2 MiB stack of a tokio worker, also in a debug build.

use serde_json::{Value as Json, json};

use super::settings;
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      category(where: _ @whereConditions(columns: ["id"])): Category @first
      take(tree: Tree): Int
    }
    type Mutation { add(input: NewCategory! @spread): Category @create }
    type Category { id: ID! parent: Category @belongsTo children: [Category!]! @hasMany(foreignKey: "parent_id") }
    input Tree { name: String @trim @rules(apply: ["min:1"]) @rename(attribute: "label") inner: Tree }
    input NewCategory { name: String! parent: NewCategory @create children: [NewCategory!] @create }"#;

async fn run_deepest_requests(nesting: usize) {
    let scratch = Scratch::with_fixture().await;
    scratch.run("update categories set parent_id = 1 where id = 1").await;
    let limits = settings(&format!("debug = true\nlimits = {{ nesting = {nesting}, depth = {nesting} }}"));
    let api = scratch.schema(SCHEMA).settings(limits).resolver("Query.take", |_| async { Ok(1) }).test().await;
    let nest =
        |open: &str, core: &str, close: &str, times| format!("{}{core}{}", open.repeat(times), close.repeat(times));
    let levels = nesting - 2;

    // The parser takes 64 selection sets inside one another, so it takes a fragment to go deeper.
    let [outer, inner] = ["...F", "id"].map(|core| nest("parent { ", core, " }", levels / 2 - 1));
    let query = format!("{{ category {{ parent {{ {outer} }} }} }} fragment F on Category {{ {inner} }}");
    let response = api.api().execute(query).await;
    assert_eq!(response.errors().next().map(ToString::to_string), None);
    api.query(format!("{{ {} }}", nest("... { ", "take", " }", 62))).await.assert_ok();
    api.query(format!("{{ __type(name: \"Query\") {{ {} }} }}", nest("ofType { ", "name", " }", 62))).await.assert_ok();

    // A variable at its own limit, inside a literal at the limit.
    let tree = (0..nesting).fold(Json::Null, |inner, _| json!({ "name": " a ", "inner": inner }));
    let query = format!("query($v: Tree) {{ take(tree: {}) }}", nest("{ inner: ", "$v", " }", levels));
    api.query(query).variables(json!({ "v": tree })).await.assert_ok();

    let conditions = (0..levels / 2).fold(json!({ "column": "ID", "value": 2 }), |inner, _| json!({ "AND": [inner] }));
    let query = format!(
        "query($v: QueryCategoryWhereWhereConditions!) {{ category(where: {}) {{ id }} }}",
        nest("{ OR: ", "[$v]", " }", levels - 1)
    );
    api.query(query).variables(json!({ "v": conditions })).await.assert_error("A filter can have at most");

    // With a directive on the input field, each object is a nested write of its own.
    for relation in ["parent", "children"] {
        let write = |objects| {
            let input = (1..objects).fold(json!({ "name": "a" }), |inner, _| json!({ "name": "a", relation: inner }));
            api.query("mutation($v: NewCategory!) { add(input: $v) { id } }").variables(json!({ "v": input }))
        };
        write(24).await.assert_ok();
        write(nesting).await.assert_error("A write can nest at most 24 input objects.");
    }
}

fn on_a_small_stack(nesting: usize) {
    let run = move || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(Box::pin(run_deepest_requests(nesting)));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn requests_at_the_default_nesting_limit_fit() {
    on_a_small_stack(64);
}

#[test]
fn requests_at_the_highest_nesting_limit_fit() {
    on_a_small_stack(128);
}
