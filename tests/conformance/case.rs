//! One `[[case]]` of a `cases.toml`.

use sealight::{Request, Sealight, SignedIn};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::essence::essence;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Case {
    pub name: String,
    query: String,
    variables: Option<String>,
    operation: Option<String>,
    user: Option<Json>,
    then: Option<FollowUps>,
    #[serde(default)]
    messages: bool,
    #[serde(default)]
    pub ordered: bool,
    pub expect: Option<String>,
    #[serde(rename = "why")]
    _why: Option<String>,
    pub databases: Option<Vec<Database>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum FollowUps {
    One(String),
    Several(Vec<String>),
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Database {
    Sqlite,
    Postgres,
    MySql,
}

impl Case {
    /// Sends the query and its follow-ups, and returns the list of the responses' essences.
    pub(super) async fn play(&self, api: &Sealight) -> Json {
        let variables: Json = serde_json::from_str(self.variables.as_deref().unwrap_or("{}")).unwrap();
        let first = json!({ "query": self.query, "variables": variables, "operationName": self.operation });
        let mut answers = Vec::new();
        for body in [first].into_iter().chain(self.follow_ups().iter().map(|query| json!({ "query": query }))) {
            let request = self.signed(serde_json::from_value(body).unwrap());
            // From the bytes, because `into_json` would turn malformed JSON into an error that a case may expect.
            let response = serde_json::from_slice(&api.execute(request).await.into_bytes());
            answers.push(essence(&response.unwrap_or_else(|error| panic!("{}: {error}", self.name)), self.messages));
        }
        answers.into()
    }

    pub(super) fn may_write(&self) -> bool {
        self.follow_ups().iter().chain([&self.query]).any(|query| query.contains("mutation"))
    }

    fn follow_ups(&self) -> &[String] {
        match &self.then {
            None => &[],
            Some(FollowUps::One(query)) => std::slice::from_ref(query),
            Some(FollowUps::Several(queries)) => queries,
        }
    }

    /// The key is text, as a token's `sub` is.
    fn signed(&self, request: Request) -> Request {
        let Some(user) = &self.user else { return request };
        let key = user.as_str().map_or_else(|| user.to_string(), str::to_owned);
        request.with(SignedIn::with_key(key))
    }
}
