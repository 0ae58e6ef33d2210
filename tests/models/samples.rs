//! Puts each column of a table `samples` through the same writes, filters and order.

use sealight::{Builder, testing::TestApi};
use serde_json::{Value as Json, json};

/// A column, the GraphQL type that shows it, and two values of which the first is the smaller.
pub(super) struct Sample {
    pub column: &'static str,
    ty: &'static str,
    values: [Json; 2],
}

pub(super) fn sample(column: &'static str, ty: &'static str, low: impl Into<Json>, high: impl Into<Json>) -> Sample {
    Sample { column, ty, values: [low.into(), high.into()] }
}

/// The schema for `samples`. Its arguments have each column's own type, or else `sent_as`.
fn schema(samples: &[Sample], sent_as: Option<&str>) -> String {
    let each = |field: &dyn Fn(&str, &str) -> String| -> String {
        samples.iter().map(|it| field(it.column, sent_as.unwrap_or(it.ty)) + "\n").collect()
    };
    let filters = each(&|column, ty| {
        format!(
            r#"{column}(is: {ty} @eq(key: "{column}"), among: [{ty}] @in(key: "{column}"),
                above: {ty} @where(key: "{column}", operator: ">"), like: String @like(key: "{column}")): [Sample!] @all
               {column}_sorted: [Sample!]! @all @orderBy(column: "{column}")"#
        )
    });
    let inputs = each(&|column, ty| format!("{column}: {ty}"));
    let fields: String = samples.iter().map(|it| format!("{}: {}\n", it.column, it.ty)).collect();
    format!(
        "scalar Date scalar DateTime scalar DateTimeTz scalar DateTimeUtc scalar Mixed
         type Query {{ {filters} }}
         type Mutation {{ save(input: Input! @spread): Sample @upsert }}
         input Input {{ id: ID {inputs} }}
         type Sample {{ id: ID! {fields} }}"
    )
}

/// Leaves row 1 with the greater values, and row 2 with the smaller ones.
pub(super) async fn assert_round_trips(start: impl Fn(&str) -> Builder, samples: &[Sample]) {
    let api = start(&schema(samples, None)).test().await;
    let row = |at: usize| Json::from_iter(samples.iter().map(|it| (it.column, it.values[at].clone())));
    let nulls = Json::from_iter(samples.iter().map(|it| (it.column, Json::Null)));
    for (id, row) in [(None, row(1)), (None, nulls.clone()), (Some(2), row(1)), (Some(2), nulls), (Some(2), row(0))] {
        let columns: Vec<_> = samples.iter().map(|it| it.column).collect();
        let mut input = row.clone();
        input["id"] = id.into();
        api.query(format!("mutation($input: Input!) {{ save(input: $input) {{ {} }} }}", columns.join(" ")))
            .variables(json!({ "input": input }))
            .await
            .assert_data(json!({ "save": row }));
    }
    for Sample { column, ty, values: [low, high] } in samples {
        let found = format!("{{ {column} }}");
        let (smaller, greater) = (json!({ *column: low }), json!({ *column: high }));
        api.query(format!(
            "query($low: {ty}, $high: {ty}) {{
               is: {column}(is: $low) {found}  among: {column}(among: [$low, $high]) {found}
               above: {column}(above: $low) {found}  sorted: {column}_sorted {found}
             }}"
        ))
        .variables(json!({ "low": low, "high": high }))
        .await
        .assert_data(
            json!({ "is": [smaller], "among": [greater, smaller], "above": [greater], "sorted": [smaller, greater] }),
        );
    }
}

/// Sends values of every kind to every column.
pub(super) async fn assert_misfits_are_the_clients_fault(start: impl Fn(&str) -> Builder, samples: &[Sample]) {
    let texts =
        ["", "x\0y", "🦭", "NaN", "-1", "1e400", "99999999999999999999", "0000-00-00", "0001-01-01", "10:00+23"];
    let others = [
        json!(true),
        json!(1.5),
        json!(1e300),
        json!(u64::MAX),
        json!({ "a": "\0" }),
        json!([1, [2]]),
        json!([1, null]),
    ];
    for (ty, values) in [("String", &texts.map(Json::from)[..]), ("Mixed", &others)] {
        let api = start(&schema(samples, Some(ty))).test().await;
        for value in values {
            for sample in samples {
                assert_no_internal_error(&api, sample.column, ty, value).await;
            }
        }
    }
}

async fn assert_no_internal_error(api: &TestApi, column: &str, ty: &str, value: &Json) {
    let read = format!(
        r#"query($it: {ty}) {{
             is: {column}(is: $it) {{ id }}  among: {column}(among: [$it, $it]) {{ id }}
             above: {column}(above: $it) {{ id }}  like: {column}(like: "1%") {{ id }}
           }}"#
    );
    for operation in [read, format!("mutation($it: {ty}) {{ save(input: {{ id: 1, {column}: $it }}) {{ id }} }}")] {
        let response = api.query(operation).variables(json!({ "it": value })).await;
        let is_sound = response.data().is_object() && !response.json().to_string().contains("INTERNAL_SERVER_ERROR");
        assert!(is_sound, "{value} for `{column}`: {:#}", response.json());
    }
}
