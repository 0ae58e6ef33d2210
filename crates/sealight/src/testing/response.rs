//! Assertions on a response.

use pretty_assertions::StrComparison;
use serde_json::Value as Json;

/// A response, and the SQL that it took. Each assertion returns the response, so that they can be chained.
#[derive(Clone, Debug)]
pub struct TestResponse {
    pub(super) json: Json,
    pub(super) statements: Vec<String>,
}

impl TestResponse {
    /// The whole response.
    pub fn json(&self) -> &Json {
        &self.json
    }

    /// The data, which is null if there is none.
    pub fn data(&self) -> &Json {
        &self.json["data"]
    }

    /// The errors.
    pub fn errors(&self) -> &[Json] {
        self.json["errors"].as_array().map_or(&[], Vec::as_slice)
    }

    /// The text of each SQL statement, except for those that begin and end a transaction.
    pub fn statements(&self) -> &[String] {
        &self.statements
    }

    /// There are no errors.
    #[track_caller]
    pub fn assert_ok(&self) -> &Self {
        assert!(self.errors().is_empty(), "the response has errors: {:#}", self.json["errors"]);
        self
    }

    /// There are no errors, and the data is exactly this.
    #[track_caller]
    pub fn assert_data(&self, expected: Json) -> &Self {
        self.assert_ok().assert_same("data", self.data(), &expected)
    }

    /// The data has at least these keys with these values, at any depth. A list must have just as many items. Errors
    /// are allowed.
    #[track_caller]
    pub fn assert_data_includes(&self, expected: Json) -> &Self {
        self.assert_same("data", &narrowed(self.data(), &expected), &expected)
    }

    /// There is an error with this `extensions.code`.
    #[track_caller]
    pub fn assert_error_code(&self, code: &str) -> &Self {
        let is_there = self.errors().iter().any(|error| error["extensions"]["code"] == code);
        assert!(is_there, "no error has the code {code}: {:#}", self.json);
        self
    }

    /// There is an error whose message contains this text.
    #[track_caller]
    pub fn assert_error(&self, text: &str) -> &Self {
        let is_there = self.errors().iter().any(|error| error["message"].as_str().is_some_and(|it| it.contains(text)));
        assert!(is_there, "no error says {text:?}: {:#}", self.json);
        self
    }

    /// Exactly these arguments have failed validation, in any order.
    #[track_caller]
    pub fn assert_validation_keys<'k>(&self, keys: impl IntoIterator<Item = &'k str>) -> &Self {
        let failures = self.errors().iter().filter_map(|error| error["extensions"]["validation"].as_object());
        let sorted = |keys: std::collections::BTreeSet<&str>| Json::from_iter(keys);
        let actual = sorted(failures.flat_map(|failures| failures.keys()).map(String::as_str).collect());
        self.assert_same("validation keys", &actual, &sorted(keys.into_iter().collect()))
    }

    /// The request ran exactly this many [`statements`](Self::statements).
    #[track_caller]
    pub fn assert_statements(&self, count: usize) -> &Self {
        let (actual, listed) = (self.statements.len(), self.statements.join("\n"));
        assert!(actual == count, "the request ran {actual} statements, not {count}:\n{listed}");
        self
    }

    #[track_caller]
    fn assert_same(&self, subject: &str, actual: &Json, expected: &Json) -> &Self {
        if actual != expected {
            let (actual, expected) = (format!("{actual:#}"), format!("{expected:#}"));
            let errors = self.json.get("errors").map(|errors| format!("\nerrors: {errors:#}")).unwrap_or_default();
            panic!("the {subject} (<) are not as expected (>)\n{}{errors}", StrComparison::new(&actual, &expected));
        }
        self
    }
}

/// `actual` without the keys that `expected` does not mention.
fn narrowed(actual: &Json, expected: &Json) -> Json {
    match (actual, expected) {
        (Json::Object(actual), Json::Object(expected)) => {
            expected.iter().filter_map(|(key, it)| Some((key.clone(), narrowed(actual.get(key)?, it)))).collect()
        }
        (Json::Array(actual), Json::Array(expected)) => {
            actual.iter().enumerate().map(|(at, item)| narrowed(item, expected.get(at).unwrap_or(item))).collect()
        }
        _ => actual.clone(),
    }
}
