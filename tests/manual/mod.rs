//! The parts of the manual that are generated or must build.

mod reference;
mod schemas;

use sealight::{BuildError, Builder};

/// The faults of an example, except that it lacks the code or the index that its page tells the reader to add.
async fn own_faults(builder: Builder) -> Vec<String> {
    match builder.build().await {
        Ok(_) => Vec::new(),
        Err(BuildError::Schema(error)) => {
            let is_readers = |code: &str| !code.starts_with("the directive") || code.ends_with("@upperCase");
            let others = error.faults().iter().filter(|fault| !fault.missing_code().is_some_and(is_readers));
            others
                .filter(|fault| !fault.message().contains("has no full-text index"))
                .map(ToString::to_string)
                .collect()
        }
        Err(error) => panic!("{error}"),
    }
}
