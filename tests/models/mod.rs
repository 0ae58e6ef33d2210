//! Entities, and the column types of each database.

mod column_types;
#[allow(unreachable_pub, reason = "SeaORM derives public items from a model")]
mod entities;
mod identifiers;
mod keys;
mod legacy_relations;
mod odd_values;
mod postgres;
mod samples;
mod settings;
mod timestamps;

use sealight::{Builder, Settings};

use crate::support::Scratch;

/// A database with these tables and rows. `serial` is a numbered key, and names in double quotes work on MySQL too.
async fn database(sql: &str) -> Scratch {
    let scratch = Scratch::new().await;
    let key = scratch.pick(["integer primary key", "serial primary key", "integer auto_increment primary key"]);
    scratch.run(&sql.replace("serial", key).replace('"', scratch.pick(["\"", "\"", "`"]))).await;
    scratch
}

/// Starts a schema with these settings.
fn configured(scratch: &Scratch, settings: &str, sdl: &str) -> Builder {
    scratch.schema(sdl).settings(Settings::from_toml(&format!("debug = true\n{settings}")).unwrap())
}

#[track_caller]
fn assert_reports(report: &str, faults: &[&str]) {
    for fault in faults {
        assert!(report.contains(fault), "the report does not say {fault:?}:\n{report}");
    }
}
