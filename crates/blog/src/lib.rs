//! An example application: a blog served by Sealight. Its schema is in `graphql/`, at the repository's root.

mod api;
mod auth;
pub mod entities;
#[cfg(doctest)]
mod manual;
mod migrations;
pub mod samples;
mod upper_case;

use std::error::Error;

use axum::{Router, middleware::from_fn_with_state};
use sea_orm::DatabaseConnection;
use sea_orm_migration::MigratorTrait;

pub use self::upper_case::UpperCase;

/// Brings the database up to date, and gives the application: the API at `/graphql`, and GraphiQL at `/`.
pub async fn app(db: DatabaseConnection) -> Result<Router, Box<dyn Error + Send + Sync>> {
    // Sealight checks the schema against the tables, so they come first.
    migrations::Migrator::up(&db, None).await?;
    samples::insert_if_empty(&db).await?;

    let api = api::build(db.clone()).await?;
    Ok(api.router().layer(from_fn_with_state(db, auth::sign_in)).route("/", sealight::graphiql("/graphql")))
}
