//! The `serve` command.

use std::sync::Arc;

use axum::{
    Router,
    extract::{Request, State},
    http::{StatusCode, header},
    middleware::map_request_with_state,
    response::IntoResponse,
    serve::ListenerExt,
};
use sealight::{Response, Sealight};
use tokio::{net::TcpListener, sync::oneshot};

use crate::{
    auth::{AuthOptions, Jwt, Tokens},
    database::Purpose,
    error::Failure,
    project::Project,
    signals::StopSignals,
};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// The address to listen on, as HOST:PORT. Port 0 takes any free one.
    #[arg(long, value_name = "ADDRESS", env = "SEALIGHT_LISTEN", default_value = "127.0.0.1:4000")]
    listen: String,
    #[command(flatten)]
    auth: AuthOptions,
}

pub(crate) async fn run(Options { project, listen, auth }: Options) -> Result<(), Failure> {
    let jwt = Jwt::new(&auth)?;
    let work = async |api: Sealight, db: &_| {
        serve(app(&api, Tokens::new(jwt, &auth, db, api.settings()).await?), &listen).await
    };
    project.run(Purpose::Serve, work).await
}

fn app(api: &Sealight, tokens: Tokens) -> Router {
    if tokens.are_accepted() {
        api.router().layer(map_request_with_state(Arc::new(tokens), sign_in))
    } else {
        api.router()
    }
}

async fn sign_in(State(tokens): State<Arc<Tokens>>, mut request: Request) -> Result<Request, impl IntoResponse> {
    let authorization = request.headers().get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
    match tokens.user(authorization.unwrap_or_default()).await {
        Ok(user) => user.into_iter().for_each(|user| _ = request.extensions_mut().insert(user)),
        Err(error) => {
            let body = Response::refusal(&error).into_bytes();
            return Err((StatusCode::SERVICE_UNAVAILABLE, [(header::CONTENT_TYPE, "application/json")], body));
        }
    }
    Ok(request)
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
