//! Notices changes in the schema's files and in the settings.

use std::{path::PathBuf, time::Duration};

use sealight_sdl::{Faults, SchemaSource, Sources};

use crate::project::Project;

const PAUSE: Duration = Duration::from_millis(300);

/// Reads the files as a build does, and so follows every import and sees a new file that a pattern matches. That also
/// works where a file system sends no events, as in a container's mount.
pub(super) struct Watch {
    schema: PathBuf,
    settings: PathBuf,
    seen: Texts,
}

type Texts = (Sources, Option<Vec<u8>>);

impl Watch {
    pub(super) fn new(project: &Project) -> Self {
        let (schema, settings) = (project.schema.clone(), project.settings_file().to_owned());
        Self { seen: read(schema.clone(), settings.clone()), schema, settings }
    }

    pub(super) async fn changed(&mut self) {
        loop {
            tokio::time::sleep(PAUSE).await;
            let (schema, settings) = (self.schema.clone(), self.settings.clone());
            if let Ok(texts) = tokio::task::spawn_blocking(|| read(schema, settings)).await
                && texts != self.seen
            {
                self.seen = texts;
                return;
            }
        }
    }
}

fn read(schema: PathBuf, settings: PathBuf) -> Texts {
    let mut sources = Sources::default();
    sealight_sdl::load(&[SchemaSource::file(schema)], &mut sources, &mut Faults::default());
    (sources, std::fs::read(settings).ok())
}
