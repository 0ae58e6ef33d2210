//! The commands that print SDL.

use sealight::{BuildError, Sealight};

use crate::{database::Purpose, error::Failure, print, project::Project};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// Prints the schema as an Apollo Federation subgraph, for composition.
    #[arg(long)]
    federation: bool,
}

pub(crate) async fn schema(Options { project, federation }: Options) -> Result<(), Failure> {
    let sdl = |api: Sealight| if federation { api.subgraph_sdl().ok_or(Failure::NoSubgraph) } else { Ok(api.sdl()) };
    project.run(Purpose::Inspect, async |api, _| print(&sdl(api)?)).await
}

pub(crate) fn directives() -> Result<(), Failure> {
    print(&Sealight::builder(sea_orm::DatabaseConnection::default()).directives_sdl().map_err(BuildError::Schema)?)
}
