//! Filters, search, order, pagination and relations.

mod bad_input;
mod builders;
mod corners;
mod entities;
mod keyset;
mod large;
mod order;
mod preloading;
mod relation_statements;
mod resolvers;
mod search;
mod search_engine;
mod search_indexes;
mod secrets;
mod walking;

use sealight::{Settings, testing::TestResponse};
use serde_json::Value as Json;

use crate::support::Scratch;

/// Every `id` in `data`, at any depth, in order.
fn ids(data: &Json) -> Vec<i64> {
    match data {
        Json::Array(items) => items.iter().flat_map(ids).collect(),
        Json::Object(fields) => fields
            .iter()
            .flat_map(|(name, it)| if name == "id" { vec![it.as_i64().unwrap()] } else { ids(it) })
            .collect(),
        _ => Vec::new(),
    }
}

trait AssertIds {
    /// There are no errors, and the data has just these [`ids`].
    fn assert_ids(&self, expected: &[i64]) -> &Self;
}

impl AssertIds for TestResponse {
    #[track_caller]
    fn assert_ids(&self, expected: &[i64]) -> &Self {
        assert_eq!(ids(self.assert_ok().data()), expected, "{:#?}", self.statements());
        self
    }
}

/// The usual settings, with more lines of TOML.
fn settings(more: &str) -> Settings {
    let mut settings = Settings::from_toml(more).unwrap();
    (settings.debug, settings.morph_prefix) = (true, Scratch::settings().morph_prefix);
    settings
}

/// A table `numbers` whose column `n` runs from 1 to `count`, as it stands after FROM.
fn numbers(scratch: &Scratch, count: u32) -> String {
    let digit = "(select 0 as d union all select 1 union all select 2 union all select 3 union all select 4 \
                 union all select 5 union all select 6 union all select 7 union all select 8 union all select 9)";
    let places = 0..=(count - 1).ilog10();
    let sum: String = places.clone().map(|place| format!(" + p{place}.d * {}", 10_u32.pow(place))).collect();
    let digits: Vec<_> = places.map(|place| format!("{digit} p{place}")).collect();
    let by_digits = format!("(select 1 {sum} as n from {} where 1 {sum} <= {count}) numbers", digits.join(", "));
    scratch.pick([by_digits.clone(), format!("generate_series(1, {count}) numbers (n)"), by_digits])
}
