//! Guards, policies, row rules and write rules.

mod guards;
mod hidden_reads;
mod hidden_writes;
mod misplaced;
mod policies;
mod policy_gaps;
mod replacing;
pub(crate) mod teams;
mod write_rules;

use sealight::testing::TestResponse;

/// The code of the first error, or `OK`.
pub(crate) fn outcome(response: &TestResponse) -> &str {
    response.errors().first().map_or("OK", |error| error["extensions"]["code"].as_str().unwrap_or("NO_CODE"))
}

#[track_caller]
pub(crate) fn assert_mentions<'t>(report: &str, texts: impl IntoIterator<Item = &'t str>) {
    for text in texts {
        assert!(report.contains(text), "the report does not say {text:?}:\n{report}");
    }
}
