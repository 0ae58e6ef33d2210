//! A schema as an Apollo Federation subgraph.

mod access;
mod entity_resolvers;
mod external;
mod faults;
mod keys;
mod sdl;

use sealight::testing::{TestApi, TestRequest, TestResponse};
use serde_json::{Value as Json, json};

/// The operation that a router sends.
fn entities(api: &TestApi, selection: &str, representations: Json) -> TestRequest {
    let query = format!("query($all: [_Any!]!) {{ _entities(representations: $all) {{ {selection} }} }}");
    api.query(query.as_str()).variables(json!({ "all": representations }))
}

/// The entities, with the message of its error in the place of each that failed as a whole.
#[track_caller]
fn outcomes(response: &TestResponse) -> Json {
    let mut items = response.data()["_entities"].clone();
    assert!(items.is_array(), "{}", response.json());
    for error in response.errors() {
        let item = &mut items[error["path"][1].as_u64().unwrap() as usize];
        assert!(item.is_null(), "{}", response.json());
        *item = error["message"].clone();
    }
    items
}
