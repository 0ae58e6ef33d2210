//! The `serve` command.

use std::sync::Arc;

use axum::{middleware::map_request, serve::ListenerExt};
use tokio::net::TcpListener;

use crate::{auth::Tokens, error::Failure, project::Project};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// The address to listen on.
    #[arg(long, value_name = "ADDRESS", env = "SEALIGHT_LISTEN", default_value = "127.0.0.1:4000")]
    listen: String,
}

pub(crate) async fn run(Options { project, listen }: Options) -> Result<(), Failure> {
    let tokens = Tokens::from_environment()?;
    let mut app = project.build().await?.router();
    if let Some(tokens) = tokens.map(Arc::new) {
        app = app.layer(map_request(move |request| std::future::ready(tokens.sign_in(request))));
    }
    let failure = |error| Failure::Listen(listen.clone(), error);
    let listener = TcpListener::bind(&listen).await.map_err(failure)?;
    eprintln!("Serving http://{}/graphql", listener.local_addr().map_err(failure)?);
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    axum::serve(listener, app)
        .with_graceful_shutdown(async { drop(tokio::signal::ctrl_c().await) })
        .await
        .map_err(failure)
}
