//! Seaography over the benchmark's tables, with Sealight's allocator and pool. Arguments: database URL, port.

#[path = "../../servers/src/entities.rs"]
mod entities;

use std::sync::LazyLock;

use axum::{Json, Router, routing::post, serve::ListenerExt};
use sea_orm::{ConnectOptions, Database};
use seaography::{Builder, BuilderContext};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
static CONTEXT: LazyLock<BuilderContext> = LazyLock::new(BuilderContext::default);

macro_rules! with_related {
    ($module:ident: $($variant:ident = $entity:literal),*) => {
        mod $module {
            pub use crate::entities::$module::*;

            #[derive(Clone, Copy, Debug, sea_orm::EnumIter, sea_orm::DeriveRelatedEntity)]
            pub enum RelatedEntity {
                $(#[sea_orm(entity = $entity)] $variant),*
            }
        }
    };
}

with_related!(users: Posts = "super::posts::Entity", Comments = "super::comments::Entity");
with_related!(posts: Users = "super::users::Entity", Comments = "super::comments::Entity");
with_related!(comments: Posts = "super::posts::Entity", Users = "super::users::Entity");

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, url, port] = &std::env::args().collect::<Vec<_>>()[..] else { return Err("usage: URL PORT".into()) };
    let mut options = ConnectOptions::new(url);
    options.max_connections(16).test_before_acquire(false).sqlx_logging(false);
    let db = Database::connect(options).await?;

    let mut builder = Builder::new(&CONTEXT, db.clone());
    seaography::register_entities!(builder, [users, posts, comments]);
    let schema = builder.schema_builder().data(db).finish()?;

    let answer = |Json(request): Json<async_graphql::Request>| async move { Json(schema.execute(request).await) };
    let listener = tokio::net::TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    Ok(axum::serve(listener, Router::new().route("/graphql", post(answer))).await?)
}
