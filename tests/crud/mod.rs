//! The API that `@crud` generates.

mod access;
mod columns;
mod faults;
mod keys;
mod lists;
mod neighbours;
mod nested;
mod prisma;
mod statements;

use sealight::testing::TestApi;
use serde_json::Value as Json;

use crate::support::Scratch;

/// A database with these tables. `KEY` stands for a numbered primary key.
async fn with_tables(sql: &str) -> Scratch {
    let scratch = Scratch::new().await;
    let key = ["integer primary key autoincrement", "bigserial primary key", "bigint auto_increment primary key"];
    scratch.run(&sql.replace("KEY", scratch.pick(key))).await;
    scratch
}

/// Runs each operation in turn, and expects exactly that data.
async fn expect<const N: usize>(api: &TestApi, steps: [(&str, Json); N]) {
    for (operation, data) in steps {
        let response = api.query(operation).await;
        assert_eq!((response.errors(), response.data()), (&[][..], &data), "{operation}");
    }
}

/// Runs each operation, and expects an error that says this.
async fn refuse<const N: usize>(api: &TestApi, steps: [(&str, &str); N]) {
    for (operation, text) in steps {
        let response = api.query(operation).await;
        let says = |error: &Json| error["message"].as_str().is_some_and(|message| message.contains(text));
        assert!(response.errors().iter().any(says), "{operation} does not say {text:?}: {:#}", response.json());
    }
}

/// The names of a type's fields, input fields or values.
async fn members(api: &TestApi, ty: &str) -> String {
    let query =
        format!(r#"{{ __type(name: "{ty}") {{ fields {{ name }} inputFields {{ name }} enumValues {{ name }} }} }}"#);
    let response = api.query(query.as_str()).await;
    let lists =
        response.assert_ok().data()["__type"].as_object().unwrap_or_else(|| panic!("there is no {ty}")).values();
    let names: Vec<_> = lists.filter_map(Json::as_array).flatten().map(|it| it["name"].as_str().unwrap()).collect();
    names.join(" ")
}
