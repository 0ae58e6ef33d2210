//! The `check` command.

use sealight_db::naming::studly;
use sealight_sdl::{Faults, FieldDef, SchemaSource, Sources};

use crate::{database::Purpose, error::Failure, print, project::Project};

pub(crate) async fn run(project: Project) -> Result<(), Failure> {
    let outcome = project.run(Purpose::Inspect, async |_, _| print("The schema is sound.\n")).await;
    print(&subscription_classes(&project))?;
    outcome
}

/// Lighthouse finds a class for every subscription. Here one runs without any, so a forgotten class is no fault.
fn subscription_classes(project: &Project) -> String {
    let mut sources = Sources::default();
    let document = sealight_sdl::load(&[SchemaSource::file(&project.schema)], &mut sources, &mut Faults::default());
    let root = document.as_ref().and_then(|it| it.types.get(it.subscription_name()));
    let unnamed =
        root.iter().flat_map(|it| &it.fields).filter(|it| it.directives.iter().all(|it| it.name != "subscription"));
    let line = |field: &FieldDef| {
        let (file, line) = sources.locate(field.name.span())?;
        Some(format!("  {file}:{line}: the subscription {}\n", studly(&field.name)))
    };
    let list: String = unnamed.filter_map(line).collect();
    if list.is_empty() {
        return list;
    }
    format!("If these have a PHP class, its `authorize` and `filter` need a counterpart in Rust:\n{list}")
}
