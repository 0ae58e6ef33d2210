//! Faulty schemas, whose reports must name the cause.

use std::path::Path;

use sealight::BuildError;

use super::{assert_none, suite};
use crate::support::Scratch;

pub(super) const FOLDER: &str = "rejected";

#[tokio::test]
async fn each_faulty_schema_is_refused_with_a_report_that_names_the_cause() {
    let scratch = Scratch::with_fixture().await;
    let mut schemas = suite::entries(&suite::folder(FOLDER));
    schemas.retain(|file| file.extension().is_some_and(|it| it == "graphql"));
    assert!(!schemas.is_empty());
    let mut found = Vec::new();
    for schema in &schemas {
        found.extend(shortfall(&scratch, schema).await.map(|it| format!("{}: {it}", suite::file_name(schema))));
    }
    assert_none(&found);
}

async fn shortfall(scratch: &Scratch, schema: &Path) -> Option<String> {
    let text = suite::text(schema);
    let heading = text.lines().next().unwrap_or_default();
    let Some(mentions) = heading.strip_prefix("# mentions: ") else { return Some("no `# mentions:` line".into()) };
    let report = match suite::builder(scratch, schema).build().await {
        Err(BuildError::Schema(faults)) => faults.to_string(),
        Err(other) => return Some(other.to_string()),
        Ok(_) => return Some("it was accepted".into()),
    };
    // The report may quote the heading and the path; only its own words count.
    let said = report.replace(heading, "").replace(&*schema.parent().unwrap().to_string_lossy(), "");
    let missing: Vec<_> = mentions.split(" | ").filter(|word| !said.contains(word)).collect();
    (!missing.is_empty()).then(|| format!("the report does not mention {missing:?}:\n{report}"))
}
