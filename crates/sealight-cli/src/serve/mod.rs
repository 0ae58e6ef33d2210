//! The `serve` command.

mod cors;
mod current;
mod health;
mod sign_in;
mod watch;

use std::{convert::Infallible, net::SocketAddr, time::Duration};

use axum::{Router, serve::ListenerExt};
use sea_orm::DatabaseConnection;
use sealight::Sealight;
use tokio::net::{TcpListener, TcpStream};

use self::{current::Current, watch::Watch};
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
    /// Builds the schema again when its files or the settings change.
    #[arg(long)]
    watch: bool,
    /// Serves GraphiQL, an editor for operations, at /graphiql.
    #[arg(long, env = "SEALIGHT_GRAPHIQL")]
    graphiql: bool,
    /// Where browsers get GraphiQL's files, in place of unpkg.com.
    #[arg(long, value_name = "URL", env = "SEALIGHT_GRAPHIQL_ASSETS", requires = "graphiql")]
    graphiql_assets: Option<String>,
    /// How long the requests under way have to finish when the server stops.
    #[arg(long, value_name = "SECONDS", env = "SEALIGHT_SHUTDOWN_SECONDS", default_value_t = 30)]
    shutdown_seconds: u32,
    #[command(flatten)]
    auth: AuthOptions,
}

pub(crate) async fn run(options: Options) -> Result<(), Failure> {
    let watch = options.watch.then(|| Watch::new(&options.project));
    let work = async |db: &_| {
        let current = Current::new(build(db, &options).await?);
        let Some(watch) = watch else { return serve(&current, current.router(), &options).await };
        tokio::select! {
            outcome = serve(&current, current.following(), &options) => outcome,
            never = reload(watch, &current, db, &options) => match never {},
        }
    };
    options.project.with_database(Purpose::Serve, work).await
}

async fn build(db: &DatabaseConnection, options: &Options) -> Result<(Sealight, Router), Failure> {
    let jwt = Jwt::new(&options.auth)?;
    let api = options.project.build(db, options.project.settings()?).await?;
    let app = app(&api, db, Tokens::new(jwt, &options.auth, db, api.settings()).await?, options);
    Ok((api, app))
}

async fn reload(mut watch: Watch, current: &Current, db: &DatabaseConnection, options: &Options) -> Infallible {
    loop {
        watch.changed().await;
        match build(db, options).await {
            Ok(served) => {
                current.replace(served);
                eprintln!("Reloaded the schema.");
            }
            Err(failure) => eprintln!(
                "{}
Still serving the last good schema.",
                failure.report()
            ),
        }
    }
}

fn app(api: &Sealight, db: &DatabaseConnection, tokens: Tokens, options: &Options) -> Router {
    let mut app = if tokens.are_accepted() { sign_in::router(api, tokens) } else { api.router() };
    if let Some(cors) = cors::layer(&api.settings().http) {
        app = app.layer(cors);
    }
    app = app.route("/health", health::route(db.clone()));
    match &options.graphiql_assets {
        Some(assets) => app.route("/graphiql", sealight::graphiql_with_cdn("/graphql", assets)),
        None if options.graphiql => app.route("/graphiql", sealight::graphiql("/graphql")),
        None => app,
    }
}

/// The first signal lets the work under way finish, and a second does not wait for it.
async fn serve(current: &Current, app: Router, options: &Options) -> Result<(), Failure> {
    let mut signals = StopSignals::catch().map_err(Failure::Signals)?;
    let failure = |error| Failure::Listen(options.listen.clone(), error);
    let listener = TcpListener::bind(&options.listen).await.map_err(failure)?;
    eprintln!("Serving http://{}/graphql", listener.local_addr().map_err(failure)?);
    let stall = Duration::from_secs_f64(current.api().settings().http.stall_seconds);
    let listener = listener.tap_io(move |stream| tune(stream, stall));

    let (stop, stopping) = tokio::sync::watch::channel(());
    let stopped = || {
        let mut stopping = stopping.clone();
        async move { drop(stopping.changed().await) }
    };
    let server = axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>());
    let in_order = async {
        let patience = async {
            stopped().await;
            tokio::time::sleep(Duration::from_secs(options.shutdown_seconds.into())).await;
        };
        tokio::select! {
            outcome = server.with_graceful_shutdown(stopped()) => outcome.map_err(failure)?,
            () = patience => eprintln!("Giving up on the connections that are still open."),
        }
        current.api().shut_down().await;
        Ok(())
    };
    let second_signal = async {
        signals.next().await;
        eprintln!("Stopping after the requests under way. Press Ctrl-C to stop at once.");
        drop(stop);
        current.api().end_subscriptions();
        signals.next().await;
    };
    tokio::select! {
        outcome = in_order => outcome,
        () = second_signal => Ok(()),
    }
}

#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn tune(stream: &TcpStream, stall: Duration) {
    drop(stream.set_nodelay(true));
    // A handler cannot close a connection whose client has stopped reading the body, but the kernel can.
    #[cfg(target_os = "linux")]
    drop(socket2::SockRef::from(stream).set_tcp_user_timeout(Some(stall)));
}
