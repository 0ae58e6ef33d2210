//! The `serve` command.

mod cors;
mod current;
mod health;
mod listen;
mod sign_in;
mod watch;

use std::convert::Infallible;

use axum::Router;
use sea_orm::DatabaseConnection;
use sealight::Sealight;

use self::{current::Current, listen::serve, watch::Watch};
use crate::{
    auth::{AuthOptions, Jwt, Tokens},
    database::Purpose,
    error::Failure,
    project::Project,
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
    #[arg(long, env = "SEALIGHT_GRAPHIQL", value_parser = clap::builder::BoolishValueParser::new())]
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
        _ if !options.graphiql => app,
        Some(assets) => app.route("/graphiql", sealight::graphiql_with_cdn("/graphql", assets)),
        None => app.route("/graphiql", sealight::graphiql("/graphql")),
    }
}
