//! Reads a suite's folder and runs it.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use sealight::{Builder, Sealight, Settings};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::{
    case::{Case, Database},
    difference::difference,
    shape::shape,
};
use crate::support::Scratch;

pub(super) struct Suite {
    schema: PathBuf,
    cases: Vec<Case>,
    recorded: Recorded,
}

/// A `cases.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Cases {
    case: Vec<Case>,
}

/// An `answers.json`.
#[derive(Default, Deserialize)]
struct Recorded {
    shape: Option<Json>,
    cases: HashMap<String, Known>,
}

#[derive(Clone, Deserialize)]
struct Known {
    answers: Json,
    databases: Option<Vec<Database>>,
}

impl Suite {
    pub(super) fn read(name: &str) -> Self {
        let folder = folder(name);
        let cases: Cases = toml::from_str(&text(&folder.join("cases.toml"))).unwrap();
        let answers = Some(folder.join("answers.json")).filter(|file| file.exists());
        let recorded = answers.map(|file| serde_json::from_str(&text(&file)).unwrap()).unwrap_or_default();
        Self { schema: folder.join("schema.graphql"), cases: cases.case, recorded }
    }

    /// A line for the schema's shape, and for each case, that differs from what is expected.
    pub(super) async fn differences(&self) -> Vec<String> {
        let scratch = Scratch::with_fixture().await;
        let here = scratch.pick([Database::Sqlite, Database::Postgres, Database::MySql]);
        let api = builder(&scratch, &self.schema).build().await.unwrap();
        let mut found = Vec::new();
        if let Some(expected) = &self.recorded.shape {
            found.extend(difference(expected, &shape(&api).await, false).map(|it| format!("schema shape: {it}")));
        }
        for case in &self.cases {
            let known = self.known(case);
            if case.databases.as_ref().or(known.databases.as_ref()).is_some_and(|only| !only.contains(&here)) {
                continue;
            }
            let answers = case.play(&api).await;
            found.extend(difference(&known.answers, &answers, case.ordered).map(|it| format!("{}: {it}", case.name)));
            if case.may_write() {
                scratch.restore_rows().await;
            }
        }
        found
    }

    fn known(&self, case: &Case) -> Known {
        match &case.expect {
            Some(answers) => Known { answers: serde_json::from_str(answers).unwrap(), databases: None },
            None => self.recorded.cases.get(&case.name).unwrap_or_else(|| panic!("{}: no answer", case.name)).clone(),
        }
    }
}

/// Starts a schema with the settings beside it, or else with the common ones.
pub(super) fn builder(scratch: &Scratch, schema: &Path) -> Builder {
    let own = Some(schema.with_file_name("sealight.toml")).filter(|file| file.exists());
    let mut settings = Settings::from_file(own.unwrap_or_else(|| root().join("sealight.toml"))).unwrap();
    settings.hashing.rounds = 4;
    Sealight::builder(scratch.db.clone()).settings(settings).schema_file(schema)
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join("tests/conformance")
}

pub(super) fn folder(suite: &str) -> PathBuf {
    root().join("suites").join(suite)
}

pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into_owned()
}

pub(super) fn text(file: &Path) -> String {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

#[tokio::test]
async fn a_wrong_type_or_answer_is_reported_with_its_case_and_place() {
    let mut suite = Suite::read("core-tutorial");
    suite.recorded.shape.as_mut().unwrap()["Post"]["body"] = json!("String!");
    suite.recorded.cases.get_mut("one post by an Int key").unwrap().answers[0]["data"]["post"]["id"] = json!(4);
    assert_eq!(
        suite.differences().await,
        [
            r#"schema shape: /Post/body: expected "String!", got "String""#,
            r#"one post by an Int key: /0/data/post/id: expected 4, got "4""#,
        ]
    );
}
