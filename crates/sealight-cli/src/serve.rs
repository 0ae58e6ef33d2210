//! The `serve` command.

use std::sync::Arc;

use axum::{Router, middleware::map_request, serve::ListenerExt};
use sealight::Sealight;
use tokio::{net::TcpListener, sync::oneshot};

use crate::{auth::Tokens, database::Purpose, error::Failure, project::Project, signals::StopSignals};

#[derive(clap::Args)]
#[command(after_help = "With SEALIGHT_JWT_SECRET set, an HS256 bearer token signs in the user whose key is its `sub`.")]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// The address to listen on, as HOST:PORT. Port 0 takes any free one.
    #[arg(long, value_name = "ADDRESS", env = "SEALIGHT_LISTEN", default_value = "127.0.0.1:4000")]
    listen: String,
}

pub(crate) async fn run(Options { project, listen }: Options) -> Result<(), Failure> {
    let tokens = Tokens::from_environment()?;
    project.run(Purpose::Serve, async |api| serve(app(&api, tokens), &listen).await).await
}

fn app(api: &Sealight, tokens: Option<Tokens>) -> Router {
    let Some(tokens) = tokens.map(Arc::new) else { return api.router() };
    api.router().layer(map_request(move |request| std::future::ready(tokens.sign_in(request))))
}

/// The first signal lets the requests under way finish, and a second does not wait for them.
async fn serve(app: Router, address: &str) -> Result<(), Failure> {
    let mut signals = StopSignals::catch().map_err(Failure::Signals)?;
    let failure = |error| Failure::Listen(address.into(), error);
    let listener = TcpListener::bind(address).await.map_err(failure)?;
    eprintln!("Serving http://{}/graphql", listener.local_addr().map_err(failure)?);
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let (stop, stopping) = oneshot::channel::<()>();
    let server = axum::serve(listener, app).with_graceful_shutdown(async { drop(stopping.await) });
    let second_signal = async {
        signals.next().await;
        eprintln!("Stopping after the requests under way. Press Ctrl-C to stop at once.");
        drop(stop);
        signals.next().await;
    };
    tokio::select! {
        outcome = server => outcome.map_err(failure),
        () = second_signal => Ok(()),
    }
}
